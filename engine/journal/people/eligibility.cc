#include "engine/journal/people/eligibility.h"

#include "absl/strings/str_cat.h"

namespace caravan {

bool IsRuledIneligible(const v1::Plan& plan, const v1::Person& person) {
  if (!plan.has_eligibility()) return false;
  const v1::Eligibility& rule = plan.eligibility();
  const auto sex = static_cast<uint32_t>(person.sex());
  if (rule.sex() != 0 && sex != 0 && sex != rule.sex()) return true;
  return person.has_age() &&
         (person.age() < plan.min_age() || (rule.has_max_age() && person.age() > rule.max_age()));
}

std::optional<EligibilityView> ViewEligibility(const v1::Plan& plan) {
  if (!plan.has_eligibility()) return std::nullopt;
  const v1::Eligibility& rule = plan.eligibility();
  EligibilityView view;
  if (plan.min_age() > 0) view.min_age = plan.min_age();
  if (rule.has_max_age()) view.max_age = rule.max_age();
  if (rule.sex() != 0) view.sex = static_cast<v1::Sex>(rule.sex());
  view.condition = rule.condition();
  return view;
}

std::string EligibilityText(const EligibilityView& rule) {
  std::string text = rule.sex ? absl::StrCat(rule.sex->text(), "s") : "people";
  if (rule.max_age) {
    absl::StrAppend(&text, " aged ", rule.min_age.value_or(0), " to ", *rule.max_age);
  } else if (rule.min_age) {
    absl::StrAppend(&text, " aged ", *rule.min_age, " and over");
  }
  return rule.condition.empty() ? text : absl::StrCat(text, " (", rule.condition, ")");
}

}  // namespace caravan
