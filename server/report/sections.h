// The report's sections, in their order. One with nothing to say adds nothing.
#pragma once

#include <string>
#include <vector>

#include "server/report/findings.h"
#include "server/report/report_page.h"

namespace caravan {

// Under the title: the design, the day, whether the estimate is final, and what is hidden.
void AddFrontMatter(const Findings& findings, const std::string& now_utc, ReportPage& page);
void AddSummarySection(const Findings& findings, ReportPage& page);
void AddPyramidSection(const Findings& findings, ReportPage& page);
void AddParticipationSection(const Findings& findings, ReportPage& page);
void AddFunnelSection(const Findings& findings, ReportPage& page);
void AddPrevalenceSection(const Findings& findings, ReportPage& page);
void AddGroupsSection(const Findings& findings, ReportPage& page);
absl::Status AddMapsSection(const Findings& findings, ReportPage& page);
void AddPsusSection(const Findings& findings, ReportPage& page);
void AddMethodsSection(const Findings& findings, ReportPage& page);
void AddWarningsSection(const Findings& findings, ReportPage& page);

// The warnings of the estimate and of field work, each once, as sentences.
std::vector<std::string> WarningSentences(const Findings& findings);

}  // namespace caravan
