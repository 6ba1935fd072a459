#include "server/report/report.h"

#include <utility>

#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/field/survey_forms.h"
#include "server/monitor/progress.h"
#include "server/monitor/redaction.h"
#include "server/report/messages.h"
#include "server/report/sections.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

constexpr uint64_t kLeastHideBelow = 3;
constexpr uint64_t kMostHideBelow = 1000;

absl::Status GatherFindings(Survey& survey, const EstimateOptions& options, Findings& findings) {
  ASSIGN_OR_RETURN(findings.estimate, EstimateTeams(survey, findings.teams, options));
  ASSIGN_OR_RETURN(findings.status, StatusOfTeams(survey, findings.teams));
  ASSIGN_OR_RETURN(const v1::Analysis choices,
                   ChoicesInForce(findings.plan, FormsOf(findings.teams), options.analysis));
  Redact(findings.plan, findings.estimate);
  Redact(findings.plan, findings.status);
  findings.turnout = CountTurnout(findings.teams, choices);
  return absl::OkStatus();
}

absl::StatusOr<std::string> WriteReport(Survey& survey, const Findings& findings) {
  ReportPage page(findings.language, findings.plan);
  AddFrontMatter(findings, UtcText(survey.environment().Now().unix_ms), page);
  AddSummarySection(findings, page);
  AddPyramidSection(findings, page);
  AddParticipationSection(findings, page);
  AddFunnelSection(findings, page);
  AddPrevalenceSection(findings, page);
  AddGroupsSection(findings, page);
  RETURN_IF_ERROR(AddMapsSection(findings, page));
  AddPsusSection(findings, page);
  AddMethodsSection(findings, page);
  AddWarningsSection(findings, page);
  return page.Html();
}

}  // namespace

absl::StatusOr<std::string> MakeReport(Survey& survey, const EstimateOptions& analysis,
                                       const ReportOptions& options) {
  ASSIGN_OR_RETURN(const Language* language, Language::Find(options.language));
  const std::optional<uint64_t> below = options.hide_below;
  if (below && (*below < kLeastHideBelow || *below > kMostHideBelow)) {
    return MakeError(messages::kBadHideBelow,
                     {{"least", kLeastHideBelow}, {"most", kMostHideBelow}});
  }
  std::string html;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    RETURN_IF_ERROR(CheckHashes(teams));
    Findings findings = {survey.plan(), teams, *language};
    RETURN_IF_ERROR(GatherFindings(survey, analysis, findings));
    if (below) HideSmallCounts(static_cast<double>(*below), findings);
    ASSIGN_OR_RETURN(html, WriteReport(survey, findings));
    return absl::OkStatus();
  }));
  return html;
}

}  // namespace caravan
