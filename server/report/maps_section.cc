#include "engine/support/status.h"
#include "server/output/map_figures.h"
#include "server/output/map_report.h"
#include "server/report/sections.h"

namespace caravan {
namespace {

// A hot PSU has cases, and so has the one before a PSU that was brought in.
void ClearTracesOfCases(SurveyMap& map) {
  for (PsuState& state : map.states) {
    if (state == PsuState::kHot || state == PsuState::kForced) state = PsuState::kVisited;
    if (state == PsuState::kCurrent || state == PsuState::kToVisit) state = PsuState::kAhead;
  }
  map.routes.clear();
  map.links.clear();
}

}  // namespace

absl::Status AddMapsSection(const Findings& findings, ReportPage& page) {
  if (findings.units_are_people() || findings.hides_places()) return absl::OkStatus();
  SurveyMap map = MapOf(findings.teams);
  const bool adapts = Adapts(findings.plan.design());
  if (findings.hiding.active() && adapts) ClearTracesOfCases(map);
  ASSIGN_OR_RETURN(const std::string svg, RouteMapFigure(findings.teams, map, findings.language));
  if (svg.empty()) return absl::OkStatus();
  page.Heading(findings.Say("Maps"));
  page.Figure(findings.Say("The PSUs of the frame and of the sample"), svg,
              adapts && !findings.hiding.active()
                  ? findings.Say("A hot PSU met the plan’s rule for adding further PSUs, which the "
                                 "methods give.")
                  : "");
  // The model's value at a visited PSU follows that PSU's cases.
  if (findings.hiding.active()) return absl::OkStatus();
  if (const absl::StatusOr<PrevalenceMap> modelled = MapPrevalence(findings.teams, std::nullopt);
      modelled.ok()) {
    page.Subheading(findings.Say("Modelled prevalence"));
    AddModelled(*modelled, findings.language, page);
  }
  return absl::OkStatus();
}

}  // namespace caravan
