#include "server/planning/plan_summary.h"
#include "server/report/design_methods.h"
#include "server/report/methods_text.h"
#include "server/report/sections.h"

namespace caravan {
namespace {

std::vector<std::string> SampleSentences(const Findings& findings, const DesignSummary& design) {
  std::vector<std::string> text = {DesignMethods(findings.plan, findings.language)};
  if (design.spatial_balance) {
    text.push_back(findings.Say(
        "The sample’s spatial balance is {balance}; 0 is perfectly even, and a sample that ignores "
        "the map has about 0.3.",
        {{"balance", findings.language.Number(*design.spatial_balance, 3)}}));
  }
  if (findings.plan.roads().has_straight_hours()) {
    text.push_back(findings.Say("The routes were planned by driving time on a road map."));
  } else if (design.route) {
    text.push_back(findings.Say("The routes were planned to be short in straight lines."));
  }
  return text;
}

void AddRuledOutTable(const Findings& findings, const std::vector<RuledOutSummary>& groups,
                      ReportPage& page) {
  constexpr size_t kMostReasons = 20;
  TextRows rows = {{findings.Say("Reason"), findings.Say("PSUs"), findings.Say("Population")}};
  RuledOutSummary rest;
  for (const RuledOutSummary& group : groups) {
    if (rows.size() <= kMostReasons) {
      rows.push_back({group.reason.empty() ? findings.Say("Not recorded") : group.reason,
                      findings.Whole(group.psus), findings.Whole(group.population)});
    } else {
      rest.psus += group.psus;
      rest.population += group.population;
    }
  }
  if (rest.psus > 0) {
    rows.push_back({findings.Say("Other reasons"), findings.Whole(rest.psus),
                    findings.Whole(rest.population)});
  }
  page.Table(findings.Say("PSUs that were ruled out before the survey"), rows);
}

}  // namespace

void AddMethodsSection(const Findings& findings, ReportPage& page) {
  const DesignSummary design = SummariseDesign(findings.plan);
  page.Heading(findings.Say("Methods"));
  if (!findings.estimate.complete)
    page.Lead(
        findings.Say("Field work is not over. The text below is worded for the final report."));
  page.Paragraph(SampleSentences(findings, design));
  if (design.ruled_out) AddRuledOutTable(findings, *design.ruled_out, page);
  page.Paragraph(FieldMethods(findings));
  if (findings.estimate.headline) {
    page.Paragraph(AnalysisMethods(findings));
    page.Paragraph(DepartureMethods(findings));
  }
  page.Lead(findings.Say(
      "The sampling plan was fixed before field work, and every selection made in the field was "
      "replayed centrally, with Caravan {version}. The plan’s hash, below, is a fingerprint of the "
      "frame, the route, the probabilities, the seed and the planned estimator: any change to them "
      "would change it.",
      {{"version", CARAVAN_VERSION}}));
  page.Code(findings.estimate.plan_hash);
}

}  // namespace caravan
