// The table of plan options, as the dashboard's form needs it.
#pragma once

#include <string>
#include <vector>

#include "engine/support/json_fields.h"

namespace caravan {

struct FormChoice {
  std::string value, label;
  CARAVAN_JSON_FIELDS(FormChoice, value, label)
};

struct FormField {
  std::string key;
  std::string section;  // "column", "file" or "design".
  std::string kind;     // "text", "count", "number", "flag", "file" or "files".
  std::string label, hint, usual;
  std::vector<FormChoice> choices;
  CARAVAN_JSON_FIELDS(FormField, key, section, kind, label, hint, usual, choices)
};

// A design, or one with an initial design, as "acs:lpm".
struct FormVariant {
  std::vector<std::string> fields;  // Those that it uses.
  std::vector<std::string> estimators;
  CARAVAN_JSON_FIELDS(FormVariant, fields, estimators)
};

struct PlanForm {
  std::vector<FormChoice> designs;
  std::vector<FormField> fields;
  Named<FormVariant> variants;
  CARAVAN_JSON_FIELDS(PlanForm, designs, fields, variants)
};
PlanForm MakePlanForm();

}  // namespace caravan
