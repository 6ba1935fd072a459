#include <algorithm>

#include "server/report/sections.h"

namespace caravan {

std::vector<std::string> WarningSentences(const Findings& findings) {
  std::vector<std::string> sentences;
  for (const Warnings* warnings : {&findings.estimate.warnings, &findings.status.warnings}) {
    for (const Warning& warning : *warnings) {
      // The methods tell of each departure.
      if (absl::string_view(warning.kind->code) == "departure_from_plan") continue;
      std::string sentence = WarningAsSentence(findings.language, warning);
      if (std::find(sentences.begin(), sentences.end(), sentence) == sentences.end())
        sentences.push_back(std::move(sentence));
    }
  }
  const std::optional<Headline>& headline = findings.estimate.headline;
  if (headline && std::any_of(headline->departures.begin(), headline->departures.end(),
                              [](const PlanDeparture& one) { return one.planned.has_value(); }))
    sentences.push_back(findings.Say("The analysis departed from the plan. The methods say how."));
  if (findings.hiding.warnings > 0) {
    sentences.push_back(findings.language.Plural(
        static_cast<int64_t>(findings.hiding.warnings),
        "{count} warning is left out, because it could give away a small count. The full report "
        "has it.",
        "{count} warnings are left out, because they could give away a small count. The full "
        "report has them."));
  }
  return sentences;
}

void AddWarningsSection(const Findings& findings, ReportPage& page) {
  std::vector<std::string> sentences = WarningSentences(findings);
  if (findings.estimate.headline) {
    sentences.push_back(
        findings.Say("Where cases are strongly clustered, limits from any design may cover the "
                     "truth less often than 95% of the time."));
  }
  if (sentences.empty()) return;
  page.Heading(findings.Say("Warnings"));
  page.List(sentences);
}

}  // namespace caravan
