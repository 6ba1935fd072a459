#include "server/report/methods_text.h"

namespace caravan {

std::vector<std::string> DepartureMethods(const Findings& findings) {
  const Language& language = findings.language;
  const std::vector<PlanDeparture>& departures = findings.estimate.headline->departures;
  std::vector<std::string> text;
  std::string unplanned;
  for (const PlanDeparture& departure : departures) {
    const std::string used = language.Word(departure.used_notice);
    if (departure.planned) {
      text.push_back(
          language.Say("The plan specified {planned}; the analysis departed from it, with {used}.",
                       {{"planned", language.Word(departure.planned_notice)}, {"used", used}}));
    } else {
      unplanned = unplanned.empty()
                      ? used
                      : language.Say("{first}; {next}", {{"first", unplanned}, {"next", used}});
    }
  }
  if (!unplanned.empty()) {
    text.push_back(
        language.Say("The plan did not specify the following, chosen at analysis: {choices}.",
                     {{"choices", unplanned}}));
  }
  if (findings.plan.has_analysis() && departures.empty())
    text.push_back(language.Say("The analysis followed the plan."));
  return text;
}

}  // namespace caravan
