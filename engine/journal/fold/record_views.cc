#include "engine/journal/fold/record_views.h"

#include "engine/support/text.h"

namespace caravan {

CountsView ViewCounts(const v1::Counts* counts) {
  if (counts == nullptr) return {};
  return {counts->examined(), counts->positive(), counts->pending(),
          counts->has_eligible() ? std::optional(counts->eligible()) : std::nullopt};
}

PsuView ViewPsu(const TeamPlan& plan, PsuIndex at) {
  const TeamLeg& leg = plan.legs[at.leg];
  PsuView view;
  view.psu = std::string(leg.id(at.psu));
  view.name = std::string(leg.name(at.psu));
  view.leg = leg.index + 1;
  view.stratum = plan.StratumOf(at.leg);
  view.population = leg.population(at.psu);
  if (const uint32_t take = plan.TakeAt(at); take > 0) view.take = take;
  if (plan.plan->coordinates() != v1::COORDINATES_NONE) {
    const bool degrees = plan.plan->coordinates() == v1::COORDINATES_DEGREES;
    (degrees ? view.lat : view.y) = leg.y(at.psu);
    (degrees ? view.lon : view.x) = leg.x(at.psu);
  }
  return view;
}

StopView ViewStop(const TeamPlan& plan, const Stop& stop) {
  StopView view = {
      {ViewPsu(plan, {stop.leg, stop.psu})}, stop.chance.probability, stop.chance.reason};
  if (plan.plan->has_waves()) view.wave = plan.legs[stop.leg].wave + 1;
  return view;
}

UncountedView ViewUncounted(const Uncounted& item) {
  const v1::Event& event = item.record.event;
  UncountedView view;
  view.record = ShortName(item.record.id.hash());
  view.device = ShortName(item.record.id.writer());
  view.sequence = item.record.id.sequence();
  view.time = UtcText(event.unix_ms());
  view.kind = event.has_correction() ? "correction" : "unknown";
  if (event.has_person()) view.kind = "person";
  if (event.has_household()) view.kind = "household";
  if (event.has_second_stage()) view.kind = "sample";
  if (event.has_answers()) view.kind = "answers";
  if (event.has_decision()) view.kind = event.decision().has_close() ? "close" : "unreachable";
  view.psu = item.record.psu();
  view.counts = ViewCounts(item.record.counts());
  if (event.has_person()) view.person = event.person().id();
  if (event.has_answers()) view.person = event.answers().subject();
  view.cause = item.cause;
  view.detail = item.detail;
  view.state = item.fate;
  view.ruling = item.ruling;
  return view;
}

NetworkView ViewNetwork(const ClusterRoute& route, size_t leg, const Network& network) {
  const NetworkState unfinished =
      route.expansion(leg).cut_short() ? NetworkState::kCutShort : NetworkState::kOpen;
  return {std::string(route.plan().legs[leg].id(network.units.front())),
          route.plan().StratumOf(leg), network.units.size(),
          network.open ? unfinished : NetworkState::kComplete};
}

IngestedView ViewIngested(const Ingested& ingested) {
  IngestedView view = {ingested.records, ingested.added, {}};
  for (const Gap& gap : ingested.gaps) view.missing.push_back(gap.Text());
  return view;
}

RouteTraits TraitsOf(const Route& route) {
  return {route.adapts(), route.any_order(), route.has_networks()};
}

}  // namespace caravan
