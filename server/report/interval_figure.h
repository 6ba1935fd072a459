#pragma once

#include "server/report/findings.h"
#include "server/report/report_page.h"

namespace caravan {

// Each group's prevalence with its limits, in as many figures as fit a page each.
void AddIntervalFigures(const Findings& findings, ReportPage& page);

}  // namespace caravan
