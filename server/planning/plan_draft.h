// A plan before it is encoded. `plan` freezes it, and `draw` and `simulate` run its design again.
#pragma once

#include <map>
#include <optional>

#include "engine/model/wave_design.h"
#include "engine/sampling/fixed_design.h"
#include "engine/sampling/gls_design.h"
#include "server/planning/frame_order.h"
#include "server/planning/planning.h"

namespace caravan {

// A leg, before the frame's columns are put in it.
struct LegDraft {
  // What differs from the frame where GLS makes a stop of a position in a polygon.
  struct Part {
    std::string id;
    double share = 1;  // Of the polygon's people.
    Vertex at;
  };

  uint32_t team = 0;
  uint32_t size = 0;
  std::vector<size_t> rows;  // Of the frame.
  std::vector<double> probabilities;
  v1::Leg leg = {};
  v1::LegSummary summary = {};
  std::map<size_t, Part> parts = {};  // By their places in `rows`.
};

struct PlanDraft {
  v1::Plan plan;  // Without its legs.
  FrameOrder order;
  std::vector<LegDraft> legs = {};
  std::optional<FixedDesign> fixed = {};  // Under ACS, that of the initial sample.
  std::optional<GlsDesign> gls = {};
  Warnings warnings = {};
  std::optional<WaveDesign> waves = {};
};

// Checks the options and sets up the design. It draws nothing, and makes no legs.
absl::StatusOr<PlanDraft> DraftDesign(const Frame& frame, const PlanOptions& options);

// The same, with the legs.
absl::StatusOr<PlanDraft> DraftPlan(const Frame& frame, const PlanOptions& options);

// The randomness of a sample that is drawn all at once. The plan's is repetition 1, and a
// later wave's is its number.
class SeededUniforms {
 public:
  SeededUniforms(absl::string_view seed, uint32_t repetition);
  // Const, as absl::FunctionRef needs.
  double operator()() const;

 private:
  std::string key_;
  mutable std::array<uint64_t, 128> block_ = {};
  mutable uint64_t count_ = 0;
};

}  // namespace caravan
