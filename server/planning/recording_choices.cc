#include "server/planning/recording_choices.h"

#include <algorithm>

#include "engine/journal/people/people.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

// The fewest that show how segments differ.
constexpr uint32_t kUsualSegments = 2;

absl::Status SetHouseholdStages(const PlanOptions& options, v1::Plan& plan) {
  const RecordingOptions& given = options.recording;
  if (options.take > 0 || options.gls.people || options.gls.precision) {
    return MakeError(messages::kHouseholdsWithTake);
  }
  if (given.segments == 0U || given.segments > kMaxAreaSegments)
    return MakeError(messages::kBadSegments, {{"most", kMaxAreaSegments}});
  v1::HouseholdPlan& stages = *plan.mutable_households();
  stages.set_segments(given.segments.value_or(kUsualSegments));
  stages.set_take(given.households.value_or(0));
  stages.set_one_person(given.one_person);
  if (given.households && *given.households < 2 * stages.segments()) {
    return MakeError(messages::kTooFewHouseholds, {{"least", 2 * stages.segments()}});
  }
  // The lists estimate a PSU's people, and only then is its total unbiased.
  plan.mutable_analysis()->set_listed_weights(true);
  return absl::OkStatus();
}

absl::Status SetEligibility(const PlanOptions& options, v1::Plan& plan) {
  const RecordingOptions& given = options.recording;
  if (!given.max_age && given.sex.empty() && given.condition.empty() &&
      (!options.min_age || plan.recording() == v1::RECORDING_ANY))
    return absl::OkStatus();
  if (given.max_age && (*given.max_age > kMaxAge || *given.max_age < plan.min_age()))
    return MakeError(messages::kBadMaxAge, {{"least", plan.min_age()}, {"most", kMaxAge}});
  if (!IsUtf8(given.condition) || given.condition.size() > kMaxNameBytes)
    return MakeError(messages::kBadCondition, {{"most", kMaxNameBytes}});
  plan.set_min_age(options.min_age.value_or(0));
  v1::Eligibility& rule = *plan.mutable_eligibility();
  if (given.max_age) rule.set_max_age(*given.max_age);
  if (!given.sex.empty()) rule.set_sex(given.sex == "female" ? v1::SEX_FEMALE : v1::SEX_MALE);
  rule.set_condition(given.condition);
  return absl::OkStatus();
}

}  // namespace

absl::Status SetRecording(const PlanOptions& options, v1::Plan& plan) {
  const RecordingOptions& given = options.recording;
  const bool staged = given.segments || given.households || given.one_person;
  const std::string record = given.record.empty() ? (staged ? "households" : "any") : given.record;
  const auto* const name = std::find(kRecordingNames.begin(), kRecordingNames.end(), record);
  if (name == kRecordingNames.end()) return MakeError(messages::kBadRecording);
  plan.set_recording(static_cast<v1::Recording>(name - kRecordingNames.begin()));
  if (staged && plan.recording() != v1::RECORDING_HOUSEHOLDS)
    return MakeError(messages::kStagesNeedHouseholds);
  if (plan.clusters().people() && plan.recording() != v1::RECORDING_ANY)
    return MakeError(messages::kRecordingOfPersonUnits);
  if (plan.recording() == v1::RECORDING_HOUSEHOLDS)
    RETURN_IF_ERROR(SetHouseholdStages(options, plan));
  return SetEligibility(options, plan);
}

}  // namespace caravan
