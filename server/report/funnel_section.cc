// The flow of people through the survey, as boxes and arrows.
#include <algorithm>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "server/output/html.h"
#include "server/report/funnel_stages.h"
#include "server/report/sections.h"
#include "server/report/suppression.h"

namespace caravan {
namespace {

constexpr double kFlowLine = 17;
constexpr double kFlowBoxWidth = 290;

struct FlowBox {
  std::vector<std::pair<std::string, std::string>> lines;  // A label and its count.

  double height() const { return kFlowLine * static_cast<double>(lines.size()) + 12; }

  std::string Draw(double x, double y, const char* fill) const {
    std::string svg = absl::StrFormat(
        R"(<rect x="%.0f" y="%.1f" width="%.0f" height="%.0f" rx="3" fill="%s" stroke="#00286b"/>)",
        x, y, kFlowBoxWidth, height(), fill);
    for (const auto& [label, count] : lines) {
      y += kFlowLine;
      absl::StrAppend(&svg, Label(x + 10, y + 2, "start", label), R"(<g font-weight="bold">)",
                      Label(x + kFlowBoxWidth - 10, y + 2, "end", count), "</g>");
    }
    return svg;
  }
};

struct FlowStep {
  FlowBox stage, exits;
};

// Under a rule of hiding, the funnel's cases are shown only if they are the number that the rest
// of the report gives. Those with a result are hidden where few of them are no cases.
std::string StageCount(const Findings& findings, const std::vector<FunnelStage>& stages,
                       const FunnelStage& stage) {
  const Hiding& hiding = findings.hiding;
  const uint64_t cases = stages.back().people;
  const bool hides_cases =
      hiding.cases || (hiding.active() && cases != findings.estimate.tally.cases);
  if (stage.of_cases) return hides_cases ? kHiddenMark : findings.Whole(cases);
  const bool has_results = &stage == &stages[stages.size() - 2];
  if (has_results && IsSmallCount(static_cast<double>(stage.people - cases), hiding.below))
    return kHiddenMark;
  return findings.Count(stage.people);
}

std::vector<FlowStep> FlowSteps(const Findings& findings) {
  const std::vector<FunnelStage> stages = FunnelStagesOf(findings.estimate);
  std::vector<FlowStep> steps;
  for (const FunnelStage& stage : stages) {
    FlowStep& step = steps.emplace_back();
    step.stage.lines.emplace_back(findings.Say(stage.label), StageCount(findings, stages, stage));
    if (stage.part) {
      step.stage.lines.emplace_back(findings.Say(stage.part->label),
                                    findings.Count(stage.part->people));
    }
    for (const FunnelCount& exit : stage.exits)
      step.exits.lines.emplace_back(findings.Say(exit.label), findings.Count(exit.people));
  }
  // Hidden cases could be had by subtraction from those who are not cases.
  if (steps.back().stage.lines[0].second == kHiddenMark) {
    for (auto& [label, count] : steps[steps.size() - 2].exits.lines) count = kHiddenMark;
  }
  return steps;
}

std::string FlowArrow(double x, double y, double right, double down) {
  return absl::StrFormat(R"(<path d="M%.1f %.1f%s" fill="#00286b"/>)", x + right, y + down,
                         down > 0 ? "l-4-7h8z" : "l-7-4v8z") +
         Line(x, y, x + std::max(right - 6, 0.0), y + std::max(down - 6, 0.0), "#00286b");
}

std::string FlowFigure(const std::vector<FlowStep>& steps) {
  constexpr double kStageX = 20;
  constexpr double kExitX = kFigureWidth - kFlowBoxWidth - 20;
  constexpr double kSpineX = kStageX + kFlowBoxWidth / 2;
  std::string svg;
  std::vector<std::string> spoken;
  double y = 2;
  for (const auto& [stage, exits] : steps) {
    for (const FlowBox* box : {&stage, &exits}) {
      for (const auto& [label, count] : box->lines)
        spoken.push_back(absl::StrCat(label, " ", count));
    }
    svg += stage.Draw(kStageX, y, "#eef2f8");
    y += stage.height();
    if (&stage == &steps.back().stage) break;
    const double gap = exits.lines.empty() ? 20 : std::max(exits.height() - 4, 30.0);
    svg += FlowArrow(kSpineX, y, 0, gap);
    if (!exits.lines.empty()) {
      absl::StrAppend(&svg, FlowArrow(kSpineX, y + gap / 2 - 3, kExitX - kSpineX, 0),
                      exits.Draw(kExitX, y + (gap - exits.height()) / 2 - 3, "#fff"));
    }
    y += gap;
  }
  return Svg(y + 2, absl::StrJoin(spoken, "; "), svg);
}

}  // namespace

void AddFunnelSection(const Findings& findings, ReportPage& page) {
  const EstimateResult& estimate = findings.estimate;
  if (estimate.tally.visited == 0) return;
  page.Heading(estimate.funnel ? findings.Say("From enumeration to confirmed cases")
                               : findings.Say("From examination to confirmed cases"));
  const bool partial = estimate.funnel && estimate.funnel->took_part < estimate.tally.examined;
  page.Figure(findings.Say("The number of people at each stage, and those who went no further"),
              FlowFigure(FlowSteps(findings)),
              partial ? findings.Say("The figure covers only the PSUs where each person was "
                                     "recorded.")
                      : "");
}

}  // namespace caravan
