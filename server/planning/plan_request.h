// A coordinator's files and choices, from the command line or the dashboard, made into a plan.
#pragma once

#include <optional>
#include <string>

#include "server/planning/planning.h"

namespace caravan {

struct PlanRequest {
  NamedFile frame_file;
  FrameOptions frame;
  PlanOptions options;
  std::string threshold;            // A number, a column's name, or empty.
  std::optional<std::string> seed;  // By default random.
  std::optional<NamedFile> links;
  std::optional<NamedFile> initial_sample;
  std::optional<NamedFile> ruled_out = {};
  std::optional<NamedFile> census = {};  // To post-stratify to.
  std::string trigger = {};              // "screening", "test", or empty for the latter.
  std::vector<NamedFile> forms = {};
  std::optional<NamedFile> roads = {};  // An OpenStreetMap extract.
};

// Whether --neighbours names a file.
bool NeighboursAreListed(absl::string_view neighbours);

// It takes the frame's bytes out of the request.
absl::StatusOr<Frame> ReadRequestedFrame(PlanRequest& request);
// The options, with a seed, a name, and what the other files say.
absl::StatusOr<PlanOptions> RequestedOptions(PlanRequest request, const Frame& frame);
absl::StatusOr<FrozenPlan> FreezeRequest(PlanRequest request, const Frame& frame);

}  // namespace caravan
