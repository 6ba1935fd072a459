#include "server/report/group_names.h"
#include "server/report/sections.h"

namespace caravan {
namespace {

TextRows ParticipationRows(const Findings& findings) {
  const TurnoutRow& all = findings.turnout.rows.front();
  const bool sampled = all.invited < all.eligible;
  TextRows rows = {{findings.Say("Group"), findings.Say("Invited##people"),
                    findings.Say("Participants"), findings.Say("Participation")}};
  if (sampled) rows[0].insert(rows[0].begin() + 1, findings.Say("Eligible##people"));
  AddGroupedRows(
      findings, findings.turnout.rows,
      [&](const TurnoutRow& row) {
        std::vector<std::string> cells = {findings.Count(row.invited),
                                          findings.Count(row.took_part),
                                          findings.Share(row.took_part, row.invited)};
        if (sampled) cells.insert(cells.begin(), findings.Count(row.eligible));
        return cells;
      },
      rows);
  return rows;
}

TextRows HouseholdResponseRows(const Findings& findings, const HouseholdTally& homes) {
  TextRows rows = {{findings.Say("Households"), findings.Say("Number##of households")}};
  for (const auto& [label, count] : {std::pair(Translatable("Listed##households"), homes.listed),
                                     {Translatable("Drawn for the sample"), homes.drawn},
                                     {Translatable("Visit completed"), homes.done},
                                     {Translatable("Someone was away"), homes.revisit},
                                     {Translatable("Visit not finished"), homes.left},
                                     {Translatable("Household refused"), homes.refused},
                                     {Translatable("Vacant dwelling"), homes.vacant}})
    rows.push_back({findings.Say(label), findings.Count(count)});
  return rows;
}

}  // namespace

void AddParticipationSection(const Findings& findings, ReportPage& page) {
  const EstimateResult& estimate = findings.estimate;
  if (estimate.tally.visited == 0 || findings.units_are_people()) return;
  page.Heading(findings.Say("Participation"));
  if (!estimate.funnel) {
    page.Lead(findings.Say(
        "The teams recorded totals for each PSU, and not each person. So there is no population "
        "pyramid, and there are no results by sex or age."));
  }
  if (findings.turnout.rows.empty()) {
    page.Paragraph(
        findings.Say("The number of people invited is not known, so neither is participation."));
    return;
  }
  page.Lead(findings.Say(
      "Participation is the share of those invited who were examined. Where it is low, the "
      "estimate assumes that the others are like those who came."));
  const bool partial =
      findings.turnout.rows.front().took_part < static_cast<double>(estimate.tally.examined);
  page.Table(findings.Say("Participation in the survey"), ParticipationRows(findings),
             partial ? findings.Say("The table leaves out some PSUs, for which these figures were "
                                    "not recorded.")
                     : "");
  if (estimate.households) {
    page.Table(findings.Say("The households’ response"),
               HouseholdResponseRows(findings, *estimate.households));
  }
}

}  // namespace caravan
