// Global likelihood sampling over all strata, from positions to stops.
#pragma once

#include <vector>

#include "engine/sampling/global_likelihood.h"

namespace caravan {

struct GlsStop {
  uint32_t unit = 0;
  uint32_t stratum = 0;
  Vertex at = {};
  uint32_t parts = 1;  // The stops that its unit is split into. It stands for one part's people.
  uint32_t draws = 1;
  double weight = 0;  // For one part's cases. This and the next are summed over its draws.
  double squared_weights = 0;
  uint32_t take = 0;         // 0 for everyone.
  double excess_people = 0;  // If it is its stratum's only draw: how far it overstates the people.
};

// Units come stratum after stratum.
struct GlsDesign {
  struct Stratum {
    GlsSampler sampler;
    uint32_t begin = 0;
    uint32_t draws = 0;
  };

  std::vector<Stratum> strata;
  std::vector<double> populations;
  std::vector<double> kernels;
  // A point or a grid's cell is one stop however often it is drawn. A polygon may be a whole
  // province, so each position in it is a stop.
  bool split = false;
  uint32_t people = 0;  // 0 to examine everyone. Else at least the number of draws.
  double eta = 0;

  // In the order of their units.
  std::vector<GlsStop> Draw(Uniforms uniforms) const;
};

}  // namespace caravan
