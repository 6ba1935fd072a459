#include "server/output/report.h"

#include "engine/support/status.h"
#include "server/output/estimate_text.h"
#include "server/output/figures.h"
#include "server/output/json_words.h"
#include "server/output/methods_paragraph.h"
#include "server/survey/discretion.h"
#include "server/survey/progress.h"
#include "server/survey/verify.h"

namespace caravan {
namespace {

constexpr char kReportStyle[] = R"css(
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #111; overflow-wrap: anywhere; }
h1, h2 { color: #00286b; line-height: 1.2; break-after: avoid; }
h2 { margin-top: 1.8rem; border-bottom: 1px solid #999; }
.headline { font-size: 1.25rem; }
.wide { overflow-x: auto; }
table { width: 100%; margin: 0.8rem 0; border-collapse: collapse; font-size: 0.87rem; overflow-wrap: normal; font-variant-numeric: tabular-nums; }
td:first-child { min-width: 4em; }
th, td { padding: 0.2rem 0.4rem; text-align: right; border-bottom: 1px solid #ddd; }
tr > :first-child { text-align: left; }
table, tr, svg, li { break-inside: avoid; }
svg { display: block; width: 100%; margin: 0.8rem 0; }
@page { margin: 18mm; }
@media print { body { margin: 0; max-width: none; font-size: 10.5pt; } }
)css";

// The first row is the heading.
std::string HtmlTable(const TextRows& rows) {
  std::string html = R"(<div class="wide" tabindex="0"><table><thead>)";
  for (const std::vector<std::string>& row : rows) {
    const bool heading = &row == rows.data();
    html += "<tr>";
    for (const std::string& cell : row)
      absl::StrAppend(&html, heading ? "<th>" : "<td>", HtmlText(cell),
                      heading ? "</th>" : "</td>");
    html += heading ? "</tr></thead><tbody>" : "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string Section(const char* title, absl::string_view content) {
  return content.empty() ? "" : absl::StrCat("<h2>", title, "</h2>\n", content);
}

std::string Paragraph(absl::string_view text) {
  return absl::StrCat("<p>", HtmlText(text), "</p>\n");
}

std::string ResultSection(const Json& estimate) {
  const Json& primary = estimate["estimates"][estimate["primary"].get<std::string>()];
  if (primary["total"].is_null()) return Paragraph("No PSU has a result yet.");
  std::vector<std::pair<std::string, Json>> plotted;
  for (const auto& [name, one] : estimate["estimates"].items()) plotted.emplace_back(name, one);
  return absl::StrCat(R"(<p class="headline"><strong>)", PerHundredThousand(primary["prevalence"]),
                      " cases per 100,000</strong> (95% limits ", LimitsText(primary), ")</p>\n",
                      Paragraph(FieldWorkText(estimate)), HtmlTable(EstimatorRows(estimate)),
                      IntervalFigure(plotted));
}

std::string GroupsSection(const Json& estimate) {
  if (estimate.contains("domains"))
    return HtmlTable(DomainRows(estimate)) + Paragraph(DomainKeyText(estimate));
  if (!estimate.contains("analysis")) return "";
  const std::vector<std::pair<std::string, Json>> groups = NamedGroups(estimate["analysis"]);
  return Paragraph(AdjustmentsText(estimate["analysis"]) + ".") +
         HtmlTable(GroupRows(estimate["analysis"])) +
         (groups.size() > 1 ? IntervalFigure(groups) : "");
}

std::string FunnelSection(const Json& estimate) {
  if (estimate.contains("funnel")) return HtmlTable(FunnelRows(estimate["funnel"]));
  return HtmlTable({{"Stage", "People"},
                    {"examined", Shown(estimate["examined"])},
                    {"pending", Shown(estimate["pending"])},
                    {"confirmed", Shown(estimate["cases"])}});
}

std::string DesignSection(const v1::Plan& plan, const Json& status) {
  TextRows rows = {{"Team", "PSUs in frame", "Planned", "Visited", "Brought in", "Unreachable",
                    "Examined", "Cases"}};
  for (const Json& team : status["teams"]) {
    rows.push_back({Shown(team["team"]), Shown(team["psus"]), Shown(team["size"]),
                    Shown(team["visited"]),
                    Shown(team[plan.design() == v1::DESIGN_ACS ? "added" : "forced"]),
                    Shown(team["unreachable"]), Shown(team["examined"]), Shown(team["cases"])});
  }
  return Paragraph(absl::StrCat("The planned size is ", plan.size(), ". The plan is to adapt when ",
                                HotRuleText(plan), ".")) +
         HtmlTable(rows);
}

std::string WarningsSection(const Json& estimate, const Json& status) {
  std::vector<std::string> warnings = estimate["warnings"];
  for (const Json& warning : status["warnings"]) {
    if (std::count(warnings.begin(), warnings.end(), warning.get<std::string>()) == 0)
      warnings.push_back(warning);
  }
  warnings.emplace_back(
      "where cases are strongly clustered, limits from any design cover the truth less often than "
      "95% of the time");
  std::string html = "<ul>\n";
  for (const std::string& warning : warnings)
    absl::StrAppend(&html, "<li>", HtmlText(warning), "</li>\n");
  return html + "</ul>\n";
}

}  // namespace

absl::StatusOr<std::string> MakeReport(Survey& survey, const EstimateOptions& options) {
  std::string html;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    RETURN_IF_ERROR(CheckHashes(teams));
    ASSIGN_OR_RETURN(Json estimate, EstimateTeams(survey, teams, options));
    ASSIGN_OR_RETURN(Json status, StatusOfTeams(survey, teams));
    LeaveOutPeople(estimate, survey.plan(), teams);
    LeaveOutPeople(status, survey.plan(), teams);
    const std::string title = HtmlText(Heading(estimate));
    html = absl::StrCat(
        kReportStart,
        R"(<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">)",
        R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">)",
        "<title>", title, "</title><style>", kReportStyle, "</style></head><body><main>\n<h1>",
        title, "</h1>\n",
        Paragraph(absl::StrCat(StandingText(estimate), ". Written ",
                               UtcText(survey.environment().Now().unix_ms).substr(0, 10), ".")),
        Section("Result", ResultSection(estimate)),
        Section("Warnings", WarningsSection(estimate, status)),
        Section("Design", DesignSection(survey.plan(), status)),
        Section("Route", survey.plan().clusters().people() ? "" : MapFigure(MapOf(teams))),
        Section("Share positive at each stop",
                estimate["visited"] == 0 || survey.plan().clusters().people() ? ""
                                                                              : StopsFigure(teams)),
        Section("From enumerated to confirmed", FunnelSection(estimate)),
        Section("By group", GroupsSection(estimate)),
        Section("Methods", Paragraph(MethodsParagraph(survey.plan(), teams, estimate))),
        Section("The plan's hash",
                absl::StrCat("<p><code>", Shown(estimate["plan_hash"]), "</code></p>\n",
                             Paragraph("It covers the frame, the route, the probabilities, the "
                                       "seed and the primary estimator. "
                                       "`caravan verify` replays every draw under it."))),
        "</main></body></html>\n");
    return absl::OkStatus();
  }));
  return html;
}

}  // namespace caravan
