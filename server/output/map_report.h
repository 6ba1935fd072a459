// The modelled map as tables, as text, and as HTML.
#pragma once

#include <string>

#include "server/analysis/prevalence_map.h"
#include "server/output/sheet.h"
#include "server/report/report_page.h"

namespace caravan {

// Both point into the map.
Sheet ModelledPsusSheet(const PrevalenceMap& map);
Sheet ModelledDistrictsSheet(const PrevalenceMap& map);

std::string ModelledText(const ModelledSummary& summary);

// What goes under a heading: the caution, the pictures, the districts and the places to search.
void AddModelled(const PrevalenceMap& map, const Language& language, ReportPage& page);
std::string ModelledPage(const PrevalenceMap& map);

}  // namespace caravan
