// What was frozen, and why: for the dashboard, and as an annex to the survey's protocol.
#pragma once

#include <string>
#include <vector>

#include "server/guide/plan_settings.h"
#include "server/store/survey.h"

namespace caravan {

// In the reader's language.
struct Protocol {
  std::string frozen;  // When, in UTC.
  std::string plan_hash;
  std::vector<SettingsSection> settings;
  std::vector<std::string> reasons;  // Empty unless guided planning recommended this plan.
  bool in_degrees = false;           // Its routes can be given to a GPS.
  CARAVAN_JSON_FIELDS(Protocol, frozen, plan_hash, settings, reasons, in_degrees)
};
absl::StatusOr<Protocol> ProtocolOf(Survey& survey, const Language& language);

// A page of HTML that stands alone.
absl::StatusOr<std::string> ProtocolAnnex(Survey& survey, const Language& language);

}  // namespace caravan
