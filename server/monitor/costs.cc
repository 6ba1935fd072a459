#include "server/monitor/costs.h"

#include "engine/support/status.h"
#include "server/comparison/messages.h"

namespace caravan {
namespace {

absl::StatusOr<SurveyRates> StoredRates(Survey& survey) {
  ASSIGN_OR_RETURN(const auto stored, GetSetting(survey.database(), "costs"));
  const Json kept = Json::parse(stored.value_or(""), nullptr, false);
  if (!kept.is_object()) return SurveyRates();
  return SurveyRates{kept.value("fixed", 0.0), kept.value("per_psu", 0.0),
                     kept.value("per_person", 0.0), kept.value("budget", 0.0)};
}

}  // namespace

absl::Status SetCosts(Survey& survey, absl::string_view actor, const CostChange& change) {
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const SurveyRates before, StoredRates(survey));
    SurveyRates rates = before;
    for (const auto& [rate, value] : {std::pair(&rates.fixed, change.fixed),
                                      {&rates.per_psu, change.per_psu},
                                      {&rates.per_person, change.per_person},
                                      {&rates.budget, change.budget}}) {
      if (value && !(*value >= 0 && *value <= 1e15)) return MakeError(messages::kBadCost);
      if (value) *rate = *value;
    }
    if (rates == before) return absl::OkStatus();
    const std::string text = JsonText(ToJson(rates));
    RETURN_IF_ERROR(PutSetting(survey.database(), "costs", text));
    return survey.Audit(actor, "costs", text);
  });
}

absl::StatusOr<Spend> SpendSoFar(Survey& survey, const Tally& tally) {
  ASSIGN_OR_RETURN(const SurveyRates rates, StoredRates(survey));
  return Spend{{rates},
               rates.fixed + rates.per_psu * static_cast<double>(tally.visited) +
                   rates.per_person * static_cast<double>(tally.examined)};
}

}  // namespace caravan
