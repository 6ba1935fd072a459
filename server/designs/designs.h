// Every design, and its family.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/journal/routes/designs.h"
#include "server/designs/family.h"

namespace caravan {

// How a fixed-size design draws.
struct FixedRecipe {
  FixedMethod method;
  bool equal;            // Its probabilities are equal, whatever is asked.
  const char* drawn_by;  // For a methods paragraph, as is the next.
  const char* variance;
};

struct DesignInfo {
  v1::Design design;
  const DesignFamily& (*family)();
  const char* title;        // As it is written in a sentence.
  const char* description;  // In a menu. Empty for one that follows from another's options.
  std::optional<FixedRecipe> fixed = {};
};

// Both require a design other than DESIGN_UNSPECIFIED.
const DesignInfo& InfoOf(v1::Design design);
inline const DesignFamily& FamilyOf(v1::Design design) { return InfoOf(design).family(); }
inline const DesignFamily& FamilyOf(const v1::Plan& plan) { return FamilyOf(plan.design()); }

// Those that a coordinator chooses from, the usual ones first.
std::vector<const DesignInfo*> OfferedDesigns();

// The design of that name, or why there is none.
absl::StatusOr<const DesignInfo*> FindDesign(const std::string& name);

// Whether options.design is a design that uses those options.
bool TakesGroup(const PlanOptions& options, OptionGroup group);
// Whether hot PSUs add stops. Waves follow the results too, but at a fixed size: see IsFixed().
inline bool Adapts(v1::Design design) {
  return FamilyOf(design).UptakeOf(OptionGroup::kHot, {}) == Uptake::kUsed;
}

// Sets options.design, and for a name such as "acs:lpm" the initial design too.
void ChooseDesign(const std::string& name, PlanOptions& options);
// Those of the plan that the options would make; none if they make none.
std::vector<EstimatorName> EstimatorsOf(const PlanOptions& options);

// The plan's primary estimator.
EstimatorName PrimaryEstimator(const v1::Plan& plan);

}  // namespace caravan
