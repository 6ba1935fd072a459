// Prevalence by sex, age, stratum and any further groups, and the further outcomes.
#include <algorithm>

#include "server/report/domains_table.h"
#include "server/report/group_names.h"
#include "server/report/interval_figure.h"
#include "server/report/sections.h"

namespace caravan {
namespace {

std::vector<std::string> GroupCells(const Findings& findings, const GroupRow& row) {
  const bool exact = !findings.hiding.active();
  std::vector<std::string> cells = {findings.Count(row.examined)};
  if (findings.hiding.Hides(row)) {
    cells.insert(cells.end(), 5, kHiddenMark);
    return cells;
  }
  cells.insert(cells.end(),
               {findings.Whole(row.cases), findings.Rate(row.prevalence), findings.Limits(row),
                findings.Total(row.total),
                findings.Range(findings.Total(row.total_lower), findings.Total(row.total_upper))});
  if (exact)
    cells.emplace_back(row.design_effect ? findings.language.Number(*row.design_effect, 2)
                                         : kNoFigure);
  return cells;
}

std::string GroupsNote(const Findings& findings, const std::vector<GroupRow>& groups) {
  std::string note = findings.Say(
      "Cases are those found; the columns after them are weighted estimates for the "
      "whole population.");
  const auto add = [&](const char* sentence) {
    absl::StrAppend(&note, " ", findings.Say(sentence));
  };
  if (!findings.hiding.active()) {
    add(
        Translatable("The design effect is the variance over that of a simple random sample of as "
                     "many people."));
  }
  if (std::any_of(groups.begin(), groups.end(), [&](const GroupRow& row) {
        return row.too_little_data && !findings.hiding.Hides(row);
      }))
    add(Translatable("A group with too little data has no limits."));
  if (std::any_of(groups.begin(), groups.end(),
                  [&](const GroupRow& row) { return findings.hiding.Hides(row); }))
    add(Translatable("* Hidden: a small count, or one from which a small count could be found."));
  return note;
}

void AddGroupsTable(const Findings& findings, const std::string& caption,
                    const std::vector<GroupRow>& groups, ReportPage& page) {
  TextRows rows = {{findings.Say("Group"), findings.Say("Examined##people"), findings.Say("Cases"),
                    findings.Say("Cases per 100,000"), findings.Say("95% limits"),
                    findings.Say("Total cases"), findings.Say("95% limits")}};
  if (!findings.hiding.active()) rows[0].push_back(findings.Say("Design effect"));
  AddGroupedRows(
      findings, groups, [&](const GroupRow& row) { return GroupCells(findings, row); }, rows);
  page.Table(caption, rows, GroupsNote(findings, groups));
}

void AddContrastsTable(const Findings& findings, ReportPage& page) {
  std::vector<GroupRow> compared = findings.estimate.groups;
  std::erase_if(compared, [](const GroupRow& row) { return !row.reference; });
  if (compared.empty()) return;
  const auto times = [&](double ratio) { return findings.language.Number(ratio, 2); };
  TextRows rows = {{findings.Say("Group"), findings.Say("Compared with"),
                    findings.Say("Difference per 100,000"), findings.Say("95% limits"),
                    findings.Say("Prevalence ratio"), findings.Say("95% limits")}};
  AddGroupedRows(
      findings, compared,
      [&](const GroupRow& row) -> std::vector<std::string> {
        const auto& difference = row.difference;
        const auto& ratio = row.ratio;
        return {GroupLabel(findings, row.by, *row.reference),
                difference ? findings.Rate(difference->estimate) : kNoFigure,
                difference ? findings.Limits(*difference) : kNoFigure,
                ratio ? times(ratio->estimate) : kNoFigure,
                ratio ? findings.Range(times(ratio->lower), times(ratio->upper)) : kNoFigure};
      },
      rows);
  page.Table(findings.Say("Differences between groups"), rows,
             findings.Say("Where the limits of a difference include 0, it could be due to chance."),
             2);
}

void AddOutcome(const Findings& findings, const FurtherOutcome& outcome, ReportPage& page) {
  page.Subheading(findings.Say("Further outcome: {outcome}", {{"outcome", outcome.outcome}}));
  if (const double missing = outcome.groups.front().missing; missing > 0) {
    const Json values = {{"people", findings.People(static_cast<uint64_t>(missing))}};
    page.Lead(
        outcome.imputed
            ? findings.Say("The answer is missing for {people}, and was imputed.", values)
            : findings.Say("The answer is missing for {people}, and counts as negative.", values));
  }
  AddGroupsTable(findings, outcome.label.empty() ? outcome.outcome : outcome.label, outcome.groups,
                 page);
}

}  // namespace

void AddGroupsSection(const Findings& findings, ReportPage& page) {
  const EstimateResult& estimate = findings.estimate;
  if (!estimate.headline || findings.hiding.cases) return;
  if (estimate.groups.size() > 1) page.Heading(findings.Say("Prevalence by group"));
  AddGroupsTable(findings, findings.Say("Cases found, prevalence and total cases"), estimate.groups,
                 page);
  if (findings.hiding.further_groups) {
    page.Note(
        findings.Say("Further groups and outcomes are left out where they could give away a "
                     "small count."));
  }
  AddIntervalFigures(findings, page);
  AddContrastsTable(findings, page);
  if (estimate.totals.domains) AddDomainsTable(findings, page);
  for (const FurtherOutcome& outcome : estimate.outcomes) AddOutcome(findings, outcome, page);
}

}  // namespace caravan
