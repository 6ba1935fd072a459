#include "server/report/sections.h"

namespace caravan {
namespace {

std::string FinalitySentence(const Findings& findings) {
  const EstimateResult& estimate = findings.estimate;
  if (!estimate.headline) return findings.Say("There is no estimate yet.");
  if (estimate.headline->final) return findings.Say("Final estimate.");
  if (estimate.complete) {
    return findings.Say("PROVISIONAL estimate: results are still pending for {people}.",
                        {{"people", findings.People(estimate.tally.pending)}});
  }
  if (estimate.population_share > 0.9995)
    return findings.Say("INTERIM estimate: field work is not over.");
  return findings.Say("INTERIM estimate, for the {share} of the population covered so far.",
                      {{"share", findings.language.Percent(estimate.population_share, 1)}});
}

std::string HidingNote(const Findings& findings) {
  const Json values = {{"limit", findings.Whole(findings.hiding.below)}};
  std::string note = findings.Say(
      "To protect those who took part, this report hides counts under {limit}, and leaves out the "
      "tables, figures and maps from which they could be worked out. Estimates are rounded to two "
      "significant digits.",
      values);
  if (!findings.hiding.rounds) return note;
  return absl::StrCat(note, " ",
                      findings.Say("Counts of people, other than cases, are rounded to the nearest "
                                   "{limit}, so they may not add up.",
                                   values));
}

}  // namespace

void AddFrontMatter(const Findings& findings, const std::string& now_utc, ReportPage& page) {
  page.Paragraph(std::vector{findings.Say("Report of a prevalence survey, written on {day}.",
                                          {{"day", findings.language.Date(now_utc)}}),
                             FinalitySentence(findings)});
  if (findings.hiding.active()) page.Note(HidingNote(findings));
}

}  // namespace caravan
