#include "engine/journal/route.h"

#include "engine/journal/crypto.h"
#include "engine/journal/field_checks.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

absl::Status CheckOutcome(const v1::Decision& decision) {
  if (decision.has_position()) RETURN_IF_ERROR(CheckPosition(decision.position()));
  if (decision.has_unreachable()) return CheckNote(decision.unreachable().why());
  if (!decision.has_close()) return Invalid("the record has no result");
  const v1::Close& close = decision.close();
  RETURN_IF_ERROR(CheckCounts(close.counts()));
  if (close.trigger() > close.counts().examined()) {
    return Because("trigger_over_examined",
                   Invalid("a trigger count of ", close.trigger(), " is more than the ",
                           close.counts().examined(), " examined; check both counts"));
  }
  return absl::OkStatus();
}

}  // namespace

Route::Route(const TeamPlan* plan) : plan_(plan) { DrawNextStop(); }

void Route::DrawNextStop() {
  for (; leg_ < plan_->legs.size(); ++leg_, walk_.reset()) {
    const TeamLeg& leg = plan_->legs[leg_];
    if (!walk_) walk_.emplace(leg.rule, leg.initial());
    for (; !walk_->done(); walk_->Step(Outcome::kSkipped)) {
      const Chance chance = walk_->Next();
      if (chance.Selects(DrawUniform(leg.key, leg.id(walk_->position())))) {
        current_ = Stop{leg_, walk_->position(), chance};
        return;
      }
    }
  }
  current_.reset();
}

std::optional<size_t> Route::FindVisit(absl::string_view psu) const {
  const auto found = visit_of_.find(psu);
  return found == visit_of_.end() ? std::nullopt : std::optional(found->second);
}

void Route::Complete(v1::Decision& decision) const {
  if (!current_) return;
  const TeamLeg& leg = plan_->legs[current_->leg];
  decision.set_leg(leg.index);
  decision.set_probability(current_->chance.probability);
  if (!decision.has_close()) return;
  v1::Close& close = *decision.mutable_close();
  close.set_hot(
      plan_->HotRuleAt(leg, current_->psu).IsHot(close.trigger(), close.counts().examined()));
}

absl::Status Route::Check(const v1::Decision& decision) const {
  const std::string& psu = decision.psu();
  if (FindVisit(psu)) {
    return Because("already_closed", Refused("PSU ", psu,
                                             " is already closed, and its result has driven the "
                                             "next draw; use `correct` to change its counts"));
  }
  if (!current_) {
    return Because("route_ended", Refused("the route has ended, and PSU ", psu, " was not a stop"));
  }
  if (psu != IdOf(*current_)) {
    return Because("wrong_psu",
                   Refused("PSU ", psu, " is not the current stop; that is PSU ", IdOf(*current_)));
  }
  RETURN_IF_ERROR(CheckOutcome(decision));
  v1::Decision expected = decision;
  Complete(expected);
  if (expected.leg() != decision.leg() || expected.probability() != decision.probability() ||
      expected.close().hot() != decision.close().hot()) {
    return Refused("the draw of PSU ", psu, " does not replay: the plan gives leg ",
                   expected.leg() + 1, ", probability ", expected.probability(), " and ",
                   expected.close().hot() ? "hot" : "not hot");
  }
  return absl::OkStatus();
}

absl::Status Route::Apply(const v1::Decision& decision, Place event) {
  RETURN_IF_ERROR(Check(decision));
  const bool hot = decision.close().hot();
  visit_of_[IdOf(*current_)] = visits_.size();
  visits_.push_back({*current_, hot, event});
  walk_->Step(hot ? Outcome::kHot : Outcome::kCold);
  DrawNextStop();
  return absl::OkStatus();
}

void Route::ForEachDraw(absl::FunctionRef<void(const Draw&, const SequentialWalk&)> visit) const {
  size_t next = 0;
  for (size_t leg = 0; leg < plan_->legs.size() && leg <= leg_; ++leg) {
    SequentialWalk walk(plan_->legs[leg].rule, plan_->legs[leg].initial());
    while (!walk.done() && (leg < leg_ || next < visits_.size())) {
      Draw draw = {{leg, walk.position(), walk.Next()}, Outcome::kSkipped, std::nullopt};
      if (next < visits_.size() && visits_[next].stop.leg == leg &&
          visits_[next].stop.psu == walk.position()) {
        draw.outcome = visits_[next].hot ? Outcome::kHot : Outcome::kCold;
        draw.visit = next++;
      }
      visit(draw, walk);
      walk.Step(draw.outcome);
    }
  }
}

}  // namespace caravan
