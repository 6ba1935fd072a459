// Who the plan says is eligible.
#pragma once

#include <optional>
#include <string>

#include "engine/journal/people/people.h"
#include "engine/support/json_fields.h"

namespace caravan {

// Whether the age or the sex that is recorded puts the person outside the survey.
bool IsRuledIneligible(const v1::Plan& plan, const v1::Person& person);

struct EligibilityView {
  std::optional<uint32_t> min_age, max_age;
  std::optional<Word<kSexNames>> sex;
  std::string condition;
  CARAVAN_JSON_FIELDS(EligibilityView, min_age, max_age, sex, condition)
};
// Nothing where the plan has no rule.
std::optional<EligibilityView> ViewEligibility(const v1::Plan& plan);

// Such as "females aged 15 to 49 (resident for two weeks)".
std::string EligibilityText(const EligibilityView& rule);

}  // namespace caravan
