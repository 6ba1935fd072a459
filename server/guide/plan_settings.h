// A plan's settings in the reader's words, from the plan alone. They tell nothing of its draws.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "engine/support/json_fields.h"
#include "server/language/language.h"

namespace caravan {

struct PlanSetting {
  std::string label, value;
  CARAVAN_JSON_FIELDS(PlanSetting, label, value)
};

struct SettingsSection {
  std::string title;
  std::vector<PlanSetting> settings;
  CARAVAN_JSON_FIELDS(SettingsSection, title, settings)
};

// The PSUs to select in each stratum, by its name, over all waves.
std::map<std::string, uint32_t> StratumSizesOf(const v1::Plan& plan);

std::vector<SettingsSection> DescribeSettings(const v1::Plan& plan, const Language& language);

}  // namespace caravan
