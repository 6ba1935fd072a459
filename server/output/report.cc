#include "server/output/report.h"

#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/designs/hot_rules.h"
#include "server/monitor/progress.h"
#include "server/monitor/redaction.h"
#include "server/output/design_text.h"
#include "server/output/estimate_text.h"
#include "server/output/figures.h"
#include "server/output/headline_text.h"
#include "server/output/html.h"
#include "server/output/map_report.h"
#include "server/output/methods_paragraph.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

std::string TableIfAny(const TextRows& rows) { return rows.empty() ? "" : HtmlTable(rows); }

std::string ResultSection(const EstimateResult& estimate) {
  if (!estimate.headline) return Paragraph("No PSU has a result yet.");
  const Headline& headline = *estimate.headline;
  return absl::StrCat(R"(<p class="headline"><strong>)", PrevalenceText(headline), "</strong> ",
                      PrevalenceLimitsText(headline), "</p>\n", Paragraph(TotalText(headline)),
                      Paragraph(FieldWorkText(estimate)), HtmlTable(LadderRows(headline)),
                      TableIfAny(ModelRows(headline)),
                      Paragraph(absl::StrCat(kEstimatorsCaption, ":")),
                      HtmlTable(EstimatorRows(estimate)));
}

// As two tables, since one is too wide for a page.
std::string GroupTables(const std::vector<GroupRow>& groups) {
  TextRows rates = GroupRows(groups);
  TextRows totals;
  for (std::vector<std::string>& row : rates) {
    totals.push_back({row[0], row[5], row[6]});
    row.erase(row.begin() + 5, row.begin() + 7);
  }
  return HtmlTable(rates) + HtmlTable(totals);
}

std::string GroupsSection(const EstimateResult& estimate) {
  std::vector<PlottedInterval> plotted;
  for (const GroupRow& row : estimate.groups) {
    if (!row.too_little_data)
      plotted.push_back({GroupName(row.by, row.group), row.prevalence, *row.lower, *row.upper});
  }
  return absl::StrCat(estimate.headline ? GroupTables(estimate.groups) : "",
                      plotted.size() > 1 ? IntervalFigure(plotted) : "",
                      TableIfAny(ContrastRows(estimate.groups)),
                      estimate.totals.domains
                          ? Paragraph("Each domain by the primary estimator, on confirmed cases:") +
                                HtmlTable(DomainRows(estimate)) + Paragraph(DomainKeyText(estimate))
                          : "");
}

std::string OutcomesSection(const EstimateResult& estimate) {
  std::string html;
  for (const FurtherOutcome& outcome : estimate.outcomes)
    absl::StrAppend(&html, Paragraph(OutcomeText(outcome)), GroupTables(outcome.groups));
  return html;
}

std::string FunnelSection(const EstimateResult& estimate) {
  if (estimate.funnel) return HtmlTable(FunnelRows(*estimate.funnel));
  return HtmlTable({{"Stage", "People"},
                    {"examined", Shown(estimate.tally.examined)},
                    {"pending", Shown(estimate.tally.pending)},
                    {"confirmed", Shown(estimate.tally.cases)}});
}

std::string DesignSection(const v1::Plan& plan, const SurveyProgress& status) {
  TextRows rows = {{"Team", "PSUs in frame", "Planned", "Visited", "Brought in", "Unreachable",
                    "Examined", "Cases"}};
  for (const TeamProgress& team : status.teams) {
    const Tally& tally = team.tally;
    rows.push_back({team.team, Shown(team.psus), Shown(team.size), Shown(tally.visited),
                    Shown(tally.added + tally.forced), Shown(tally.unreachable),
                    Shown(tally.examined), Shown(tally.cases)});
  }
  const DesignSummary design = SummariseDesign(plan);
  return Paragraph(absl::StrCat(
             "The planned size is ", plan.size(), ". ",
             Adapts(plan.design()) ? "The plan is to adapt when " + HotRuleText(plan) + ". " : "",
             absl::StrJoin(DesignSentences(design), " "))) +
         HtmlTable(rows) + (design.balance ? HtmlTable(BalanceRows(design)) : "");
}

// Empty where there is nothing to model, or where each PSU is a person.
std::string ModelledSection(const std::vector<TeamState>& teams) {
  if (teams.front().plan().clusters().people()) return "";
  const absl::StatusOr<PrevalenceMap> map = MapPrevalence(teams, std::nullopt);
  return map.ok() ? ModelledHtml(*map) : "";
}

std::string WarningsSection(const EstimateResult& estimate, const SurveyProgress& status) {
  std::vector<std::string> warnings = WarningTexts(estimate.warnings);
  for (const std::string& warning : WarningTexts(status.warnings)) {
    if (std::count(warnings.begin(), warnings.end(), warning) == 0) warnings.push_back(warning);
  }
  warnings.emplace_back(
      "where cases are strongly clustered, limits from any design may cover the truth less often "
      "than 95% of the time");
  return HtmlList(warnings);
}

}  // namespace

absl::StatusOr<std::string> MakeReport(Survey& survey, const EstimateOptions& options) {
  std::string html;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    RETURN_IF_ERROR(CheckHashes(teams));
    ASSIGN_OR_RETURN(EstimateResult estimate, EstimateTeams(survey, teams, options));
    ASSIGN_OR_RETURN(SurveyProgress status, StatusOfTeams(survey, teams));
    Redact(survey.plan(), estimate);
    Redact(survey.plan(), status);
    html = HtmlPage(
        Heading(status.survey, status.design),
        absl::StrCat(
            Paragraph(absl::StrCat(FinalityText(estimate), ". Written ",
                                   UtcText(survey.environment().Now().unix_ms).substr(0, 10), ".")),
            Section("Result", ResultSection(estimate)),
            Section("Warnings", WarningsSection(estimate, status)),
            Section("Design", DesignSection(survey.plan(), status)),
            Section("Route", survey.plan().clusters().people() ? "" : MapFigure(MapOf(teams))),
            Section("Share positive at each stop",
                    estimate.tally.visited == 0 || survey.plan().clusters().people()
                        ? ""
                        : StopsFigure(teams)),
            Section("Households",
                    estimate.households ? HtmlTable(HouseholdRows(*estimate.households)) : ""),
            Section("From enumerated to confirmed", FunnelSection(estimate)),
            Section("By group", GroupsSection(estimate)),
            Section("Modelled prevalence", ModelledSection(teams)),
            Section("Further outcomes", OutcomesSection(estimate)),
            Section("Methods", Paragraph(MethodsParagraph(survey.plan(), teams, estimate))),
            Section("The plan's hash",
                    absl::StrCat("<p><code>", estimate.plan_hash, "</code></p>\n",
                                 Paragraph("It covers the frame, the route, the probabilities, the "
                                           "seed and the primary estimator. "
                                           "`caravan verify` replays every draw under it.")))));
    return absl::OkStatus();
  }));
  return html;
}

}  // namespace caravan
