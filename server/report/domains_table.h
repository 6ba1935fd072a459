#pragma once

#include "server/report/findings.h"
#include "server/report/report_page.h"

namespace caravan {

// The networks and the estimate of each domain. Requires adaptive cluster sampling.
void AddDomainsTable(const Findings& findings, ReportPage& page);

}  // namespace caravan
