#include "server/planning/plan_form.h"

#include "server/designs/designs.h"
#include "server/planning/plan_options.h"

namespace caravan {
namespace {

FormField FieldOf(const PlanOption& option) {
  // By the alternatives of OptionTarget.
  constexpr std::array<const char*, 10> kKinds = {"text",   "text", "count", "count", "count",
                                                  "number", "flag", "text",  "file",  "files"};
  static_assert(kKinds.size() == std::variant_size_v<OptionTarget>);
  const char* beside_design = option.stage == PlanOption::Stage::kColumn ? "column" : "file";
  PlanRequest request;
  FormField field = {option.key,
                     option.stage > PlanOption::Stage::kFile ? "design" : beside_design,
                     kKinds[option.In(request).index()],
                     option.label,
                     option.help,
                     option.usual,
                     {}};
  if (option.stage == PlanOption::Stage::kAnalysis) field.section = "analysis";
  for (const PlanOption::Choice& choice : option.choices)
    field.choices.push_back({choice.value, choice.label});
  return field;
}

FormVariant VariantOf(const PlanOptions& options) {
  FormVariant variant;
  for (const PlanOption& option : PlanOptionTable()) {
    if (TakesGroup(options, option.group)) variant.fields.emplace_back(option.key);
  }
  for (const EstimatorName& estimator : EstimatorsOf(options))
    variant.estimators.emplace_back(estimator.name);
  return variant;
}

}  // namespace

PlanForm MakePlanForm() {
  PlanForm form;
  for (const PlanOption& option : PlanOptionTable()) form.fields.push_back(FieldOf(option));
  for (const DesignInfo* info : OfferedDesigns()) {
    PlanOptions options;
    options.design = DesignName(info->design);
    form.designs.push_back({options.design, info->description});
    form.variants.emplace_back(options.design, VariantOf(options));
    for (const DesignInfo* initial : OfferedDesigns()) {
      if (!initial->fixed || !TakesGroup(options, OptionGroup::kClusters)) continue;
      options.clusters.initial = DesignName(initial->design);
      form.variants.emplace_back(options.design + ":" + options.clusters.initial,
                                 VariantOf(options));
    }
  }
  return form;
}

}  // namespace caravan
