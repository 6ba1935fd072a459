#include "engine/journal/routes/route.h"

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/messages.h"
#include "engine/journal/routes/cluster_route.h"
#include "engine/journal/routes/fixed_route.h"
#include "engine/journal/routes/sequential_route.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

absl::Status CheckOutcome(const v1::Decision& decision, const v1::Plan& plan) {
  if (decision.has_position()) RETURN_IF_ERROR(CheckPosition(decision.position()));
  if (decision.has_unreachable()) return CheckNote(decision.unreachable().why());
  if (!decision.has_close()) return Invalid("the record has no result");
  const v1::Close& close = decision.close();
  RETURN_IF_ERROR(CheckCounts(close.counts(), plan));
  if (close.trigger() > close.counts().examined()) {
    return MakeError(messages::kTriggerOverExamined,
                     {{"trigger", close.trigger()}, {"examined", close.counts().examined()}});
  }
  return CheckContacts(close.contacts(), plan);
}

}  // namespace

std::unique_ptr<Route> Route::For(const TeamPlan* plan, const std::vector<std::string>& confirmed) {
  switch (RouteKindOf(plan->plan->design())) {
    case RouteKind::kFixed:
      return std::make_unique<FixedRoute>(plan);
    case RouteKind::kClusters:
      return std::make_unique<ClusterRoute>(plan, confirmed);
    case RouteKind::kSequential:
    case RouteKind::kNone:  // ParsePlan() refuses such a plan.
      break;
  }
  return std::make_unique<SequentialRoute>(plan);
}

std::optional<size_t> Route::FindVisit(absl::string_view psu) const {
  const auto found = visit_of_.find(psu);
  return found == visit_of_.end() ? std::nullopt : std::optional(found->second);
}

Prospect Route::ProspectOf(absl::string_view psu) const {
  if (FindVisit(psu) || OpenStop(psu)) return Prospect::kStop;
  const std::optional<PsuIndex> at = done() ? std::nullopt : plan_->Locate(psu);
  return at && MayBecomeStop(*at) ? Prospect::kPossible : Prospect::kNever;
}

void Route::Complete(v1::Decision& decision) const {
  const std::optional<Stop> stop = OpenStop(decision.psu());
  if (!stop) return;
  const TeamLeg& leg = plan_->legs[stop->leg];
  decision.set_leg(leg.index);
  decision.set_probability(stop->chance.probability);
  if (!decision.has_close()) return;
  v1::Close& close = *decision.mutable_close();
  close.set_hot(plan_->HotRuleAt(leg, stop->psu).IsHot(close.trigger(), close.counts().examined()));
}

absl::Status Route::CheckOpen(const std::string& psu) const {
  if (OpenStop(psu)) return absl::OkStatus();
  if (FindVisit(psu)) {
    return MakeError(messages::kAlreadyClosed, {{"psu", psu}});
  }
  if (done()) return MakeError(messages::kRouteEnded, {{"psu", psu}});
  if (any_order()) {
    return MakeError(messages::kUnitNotListed, {{"psu", psu}});
  }
  return MakeError(messages::kWrongPsu, {{"psu", psu}, {"current", IdOf(*current())}});
}

absl::Status Route::Check(const v1::Decision& decision) const {
  RETURN_IF_ERROR(CheckOpen(decision.psu()));
  RETURN_IF_ERROR(CheckOutcome(decision, *plan_->plan));
  v1::Decision expected = decision;
  Complete(expected);
  if (expected.leg() != decision.leg() || expected.probability() != decision.probability() ||
      expected.close().hot() != decision.close().hot()) {
    return Refused("the draw of PSU ", decision.psu(), " does not replay: the plan gives leg ",
                   expected.leg() + 1, ", probability ", expected.probability(), " and ",
                   expected.close().hot() ? "hot" : "not hot");
  }
  return absl::OkStatus();
}

absl::Status Route::Apply(const v1::Decision& decision, Place event) {
  RETURN_IF_ERROR(Check(decision));
  const Stop stop = *OpenStop(decision.psu());
  visit_of_[IdOf(stop)] = visits_.size();
  visits_.push_back({stop, decision.close().hot(), event, false});
  Advance(decision);
  return absl::OkStatus();
}

}  // namespace caravan
