#include "device/core/views.h"

#include <algorithm>
#include <vector>

#include "device/core/approach_view.h"
#include "device/core/field_work.h"
#include "device/core/form_work.h"
#include "device/core/next_ids.h"
#include "engine/journal/fold/plausibility.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {

absl::StatusOr<NextStop> NextView(TabletStore& store) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  RETURN_IF_ERROR(Writer(store, *journal).status());
  const Route& route = journal->route();
  const std::optional<Stop> current = route.current();
  Omittable<size_t> open;
  if (route.any_order()) open = route.open_count();
  if (!current) return NextStop(RouteEnded{.done = {}, .open = open, .waiting = route.waiting()});
  const TeamPlan& plan = journal->plan();
  CurrentStop view;
  view.at = ViewStop(plan, *current);
  view.approach = ViewApproach(route, *current);
  view.open = open;
  view.stop = route.visits().size() + 1;
  const HotRule rule = plan.HotRuleAt(plan.legs[current->leg], current->psu);
  if (rule.min_cases == 0) {
    view.threshold = rule.threshold;
  } else if (route.adapts()) {
    view.min_cases.emplace(rule.min_cases);
  }
  if (!route.visits().empty()) {
    const Visit& last = route.visits().back();
    view.previous = PreviousStop{{ViewStop(plan, last.stop)}, last.hot};
  }
  return NextStop(std::move(view));
}

absl::StatusOr<TabletStatus> StatusView(TabletStore& store) {
  ASSIGN_OR_RETURN(const LastContact contact, store.Contact());
  if (!contact.synced_ms) {
    ASSIGN_OR_RETURN(const auto enrolment, store.Enrolment());
    return TabletStatus(NotJoinedStatus{{}, enrolment.has_value()});
  }
  ASSIGN_OR_RETURN(const TeamJournal* const journal, store.Journal());
  ASSIGN_OR_RETURN(const v1::Access access, AccessOf(store, *journal));
  ASSIGN_OR_RETURN(const SigningKey key, store.Key());
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  ASSIGN_OR_RETURN(const std::vector<Gap> gaps, FindGaps(journal->store()));
  const v1::Plan& plan = *journal->plan().plan;
  const Member* self = journal->membership().Find(key.public_key());
  JoinedStatus view;
  view.survey = plan.name();
  view.design = DesignName(plan.design());
  view.traits = TraitsOf(journal->route());
  view.team = journal->team();
  view.device = ShortName(key.public_key());
  view.role = self == nullptr ? v1::ROLE_HELPER : self->enrolment.role();
  view.access = access;
  view.screening_triggers = plan.screening_triggers();
  view.take = plan.take();
  view.rehearsal = plan.rehearsal();
  view.done = journal->route().done();
  view.waiting = journal->route().waiting();
  view.people_units = plan.clusters().people();
  view.reported = plan.clusters().reported();
  view.conflicts = results.conflicts;
  view.conflict_notices = {results.warnings};
  for (const TeamLeg& leg : journal->plan().legs) view.size += leg.rule.size;
  view.unsynced = CountUnsynced(journal->store());
  view.quarantined = results.quarantined();
  view.last_sync = UtcText(*contact.synced_ms);
  view.clock_skew_ms = contact.clock_skew_ms;
  view.clock_is_wrong = std::abs(contact.clock_skew_ms) > kNotableSkewMs;
  for (const Gap& gap : gaps) view.missing.push_back(gap.Text());
  view.person_fields = ViewPersonFields();
  if (!plan.has_households())
    std::erase_if(view.person_fields,
                  [](const PersonFieldView& field) { return field.key == "household"; });
  if (self != nullptr) view.letter = TabletLetter(*self);
  view.recording = plan.recording();
  view.eligibility = ViewEligibility(plan);
  view.forms = ViewForms(results.forms);
  view.names = NamesOf(*journal);
  view.queries = OpenQueries(journal->membership());
  view.tally.Add(journal->route(), results);
  view.warnings = DoubtResults(*journal, results, fold->index());
  return TabletStatus(std::move(view));
}

absl::StatusOr<TeamHistory> HistoryView(TabletStore& store) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  TeamHistory view;
  for (size_t i = 0; i < results.stops.size(); ++i) {
    const Visit& visit = journal->route().visits()[i];
    const StopResult& result = results.stops[i];
    PastStop& stop = view.stops.emplace_back();
    stop.at = ViewStop(journal->plan(), visit.stop);
    stop.counts = ViewCounts(result.counts());
    stop.stop = i + 1;
    stop.hot = visit.hot;
    stop.time = UtcText(result.decision.event.unix_ms());
    stop.corrections = result.corrections;
    stop.source = result.source;
    stop.why = result.why();
    if (!result.tests.empty()) stop.tests.emplace();
    for (const UnitTest& test : result.tests) stop.tests->emplace_back(test.result);
  }
  for (const Uncounted& item : results.uncounted) view.uncounted.push_back(ViewUncounted(item));
  return view;
}

absl::StatusOr<LegFacts> MapView(TabletStore& store, const std::optional<std::string>& chosen,
                                 std::string& points) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  const TeamPlan& plan = journal->plan();
  LegFacts view;
  view.degrees = plan.plan->coordinates() == v1::COORDINATES_DEGREES;
  if (plan.plan->coordinates() == v1::COORDINATES_NONE) return view;
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  const Route& route = journal->route();
  std::optional<Stop> current = chosen ? route.OpenStop(*chosen) : std::nullopt;
  if (!current) current = route.current();
  size_t shown = route.visits().empty() ? 0 : route.visits().back().stop.leg;
  if (current) shown = current->leg;
  const TeamLeg& leg = plan.legs[shown];
  view.leg = shown;

  if (route.has_networks()) view.links.emplace();
  if (!route.adapts())
    view.path.emplace(leg.psus.initial_sample().begin(), leg.psus.initial_sample().end());
  std::vector<MapState> states(leg.size(), MapState::kAhead);
  for (uint32_t psu = 0; psu < leg.size(); ++psu) {
    if (!current || !route.adapts() || (!route.any_order() && psu < current->psu))
      states[psu] = MapState::kSkipped;
  }
  for (const Stop& stop : route.ToVisit(SIZE_MAX)) {
    if (stop.leg == shown) states[stop.psu] = MapState::kToVisit;
  }
  if (current) states[current->psu] = MapState::kCurrent;
  for (size_t i = 0; i < results.stops.size(); ++i) {
    const Visit& visit = journal->route().visits()[i];
    if (visit.stop.leg != shown) continue;
    states[visit.stop.psu] = visit.hot ? MapState::kHot : MapState::kVisited;
    if (results.stops[i].counts() == nullptr) states[visit.stop.psu] = MapState::kUnreachable;
    if (!view.links || !visit.hot) continue;
    for (const uint32_t neighbour : route.NeighboursOf(visit.stop))
      view.links->emplace_back(visit.stop.psu, neighbour);
  }
  const bool planar = plan.plan->coordinates() == v1::COORDINATES_PLANAR;
  std::vector<float> floats;
  floats.reserve(3 * leg.size());
  for (size_t psu = 0; psu < leg.size(); ++psu) {
    floats.push_back(static_cast<float>(leg.x(psu) - (planar ? leg.x(0) : 0)));
    floats.push_back(static_cast<float>(leg.y(psu) - (planar ? leg.y(0) : 0)));
    floats.push_back(static_cast<float>(states[psu]));
  }
  points.assign(reinterpret_cast<const char*>(floats.data()), floats.size() * sizeof(float));
  return view;
}

}  // namespace caravan
