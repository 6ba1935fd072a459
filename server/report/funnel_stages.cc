#include "server/report/funnel_stages.h"

#include <algorithm>

#include "server/language/language.h"

namespace caravan {
namespace {

std::vector<FunnelCount> ReasonsForNotTakingPart(const Funnel& funnel) {
  std::vector<FunnelCount> reasons;
  for (const auto& [name, label] : {std::pair("absent", Translatable("Absent##people")),
                                    {"refused", Translatable("Refused##people")},
                                    {"too_ill", Translatable("Too ill to take part")},
                                    {"other", Translatable("Another reason")},
                                    {"not_yet", Translatable("Not seen by the team")}})
    reasons.push_back({label, *funnel.did_not_take_part.Find(name)});
  return reasons;
}

std::vector<FunnelCount> MissingResults(uint64_t pending, uint64_t not_collected) {
  return {{Translatable("Result pending"), pending},
          {Translatable("No specimen or no usable result"), not_collected}};
}

std::vector<FunnelStage> StagesOfPeople(const Funnel& funnel) {
  const uint64_t needed = funnel.tested + funnel.pending + funnel.not_collected;
  FunnelStage to_test = {Translatable("Needed a test"), needed,
                         MissingResults(funnel.pending, funnel.not_collected)};
  if (funnel.screened_positive > 0)
    to_test.part = {Translatable("of whom screened positive"), funnel.screened_positive};
  return {{Translatable("Enumerated##people"),
           funnel.enumerated,
           {{Translatable("Not eligible##people"), funnel.enumerated - funnel.eligible}}},
          {Translatable("Eligible##people"),
           funnel.eligible,
           {{Translatable("Not drawn for the sample"), funnel.eligible - funnel.invited}}},
          {Translatable("Invited##people"), funnel.invited, ReasonsForNotTakingPart(funnel)},
          {Translatable("Participants"),
           funnel.took_part,
           {{Translatable("Screened negative, so not tested"), funnel.took_part - needed}}},
          to_test,
          {Translatable("Have a test result"),
           funnel.tested,
           {{Translatable("Not confirmed as cases"), funnel.tested - funnel.confirmed}}},
          {Translatable("Confirmed cases"), funnel.confirmed}};
}

std::vector<FunnelStage> StagesOfCounts(const Tally& tally) {
  const uint64_t known =
      tally.examined - std::min(tally.examined, tally.pending + tally.not_collected);
  return {{Translatable("Examined##people"), tally.examined,
           MissingResults(tally.pending, tally.not_collected)},
          {Translatable("Have a known result"),
           known,
           {{Translatable("Not confirmed as cases"), known - std::min(known, tally.cases)}}},
          {Translatable("Confirmed cases"), tally.cases}};
}

}  // namespace

std::vector<FunnelStage> FunnelStagesOf(const EstimateResult& estimate) {
  std::vector<FunnelStage> stages =
      estimate.funnel ? StagesOfPeople(*estimate.funnel) : StagesOfCounts(estimate.tally);
  for (FunnelStage& stage : stages)
    std::erase_if(stage.exits, [](const FunnelCount& exit) { return exit.people == 0; });
  stages.back().of_cases = true;
  return stages;
}

}  // namespace caravan
