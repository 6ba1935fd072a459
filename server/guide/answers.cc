#include "server/guide/answers.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/support/status.h"
#include "server/comparison/messages.h"
#include "server/guide/messages.h"
#include "server/planning/frame_order.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

constexpr uint32_t kMostGuidedPsus = 2000;

absl::Status CheckAnswers(const GuideAnswers& answers) {
  if (!(answers.prevalence >= 1e-9 && answers.prevalence < 1))
    return MakeError(messages::kGuideNeedsPrevalence);
  if (!(answers.precision >= 0.01 && answers.precision <= 1))
    return MakeError(messages::kGuideBadPrecision);
  if (!(answers.participation >= 0.01 && answers.participation <= 1))
    return MakeError(messages::kGuideBadParticipation);
  if (answers.invited == 0U) return MakeError(messages::kGuideBadInvited);
  if (answers.clustering && !(*answers.clustering >= 0 && *answers.clustering <= 100))
    return MakeError(messages::kBadClustering);
  if (answers.funds && !(*answers.funds > 0)) return MakeError(messages::kGuideNeedsFunds);
  for (const double rate : {answers.costs.fixed, answers.costs.per_psu, answers.costs.per_person}) {
    if (!(rate >= 0 && rate <= 1e15)) return MakeError(messages::kBadCost);
  }
  return absl::OkStatus();
}

// In the mean PSU of a sample drawn by population. A small PSU has fewer than `take`.
double PeopleInDrawnPsu(const std::vector<double>& populations, uint32_t take) {
  double people = 0;
  double weights = 0;
  for (const double population : populations) {
    people += population * (take == 0 ? population : std::min<double>(take, population));
    weights += population;
  }
  return people / weights;
}

absl::StatusOr<double> PsusForPrecision(const std::vector<double>& populations,
                                        const GuideAnswers& answers) {
  const SizeInputs inputs = {
      answers.prevalence, answers.precision,
      std::clamp(PeopleInDrawnPsu(populations, answers.invited.value_or(0)), 1.0, 1e9),
      answers.clustering.value_or(SizeInputs().clustering), answers.participation};
  ASSIGN_OR_RETURN(const SampleSize who, WhoSampleSize(inputs));
  return PsusForDefaultLimits(inputs, who);
}

absl::StatusOr<double> PsusForFunds(const std::vector<double>& populations,
                                    const GuideAnswers& answers, double funds, uint32_t least) {
  const CostRates& costs = answers.costs;
  const double each =
      costs.per_psu + costs.per_person * PeopleInDrawnPsu(populations, answers.Examined());
  if (each == 0) return MakeError(messages::kGuideNeedsCosts);
  const double psus = std::floor((funds - costs.fixed) / each + 1e-9);
  if (psus >= least) return psus;
  return MakeError(messages::kGuideFundsTooSmall,
                   {{"psus", least}, {"least", std::ceil(costs.fixed + least * each)}});
}

}  // namespace

uint32_t GuideAnswers::Examined() const {
  return invited ? static_cast<uint32_t>(std::max(1.0, std::round(*invited * participation))) : 0;
}

absl::StatusOr<SizeRange> SizeFromAnswers(const Frame& frame, const GuideAnswers& answers) {
  RETURN_IF_ERROR(CheckAnswers(answers));
  const FrameOrder order(frame);
  if (order.rows.empty()) return MakeError(messages::kNobodyInFrame);
  SizeRange range;
  for (const uint32_t length : order.stratum_lengths) range.least += std::min(length, 2U);
  range.least = std::max(range.least, answers.teams);
  range.most = static_cast<uint32_t>(order.rows.size());
  if (range.least > range.most)
    return MakeError(messages::kGuideTooManyTeams, {{"psus", range.most}});
  const std::vector<double> populations = order.Of(frame.population);
  ASSIGN_OR_RETURN(const double wanted,
                   answers.funds ? PsusForFunds(populations, answers, *answers.funds, range.least)
                                 : PsusForPrecision(populations, answers));
  const double psus = std::clamp<double>(wanted, range.least, range.most);
  if (psus > kMostGuidedPsus)
    return MakeError(messages::kGuideTooManyPsus, {{"psus", psus}, {"most", kMostGuidedPsus}});
  range.first = static_cast<uint32_t>(psus);
  range.most = std::min(range.most, kMostGuidedPsus);
  return range;
}

}  // namespace caravan
