// Whether a tablet can follow a plan. It is asked before the tablet's code is spent.
#pragma once

#include <vector>

#include "absl/status/status.h"
#include "caravan/v1/plan.pb.h"
#include "caravan/v1/sync.pb.h"

namespace caravan {

struct PlanNeed {
  const char* feature;  // Of engine/journal/routes/features.h.
  const char* words;    // What follows "this survey uses".
};

// Every part of the plan without which a tablet would refuse it, go elsewhere, or record or protect
// less. A part that only the server reads, or that only adds a warning which the server also gives,
// is not one.
std::vector<PlanNeed> PlanNeeds(const v1::Plan& plan);

// Names what the tablet lacks, in words that a tablet of any version shows as they are.
absl::Status CheckTabletCanFollow(const v1::Plan& plan, const v1::EnrolRequest& request);

}  // namespace caravan
