// The uniform design of global likelihood sampling: a good lattice point set on the unit square.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/sampling/shapes.h"
#include "engine/sampling/uniforms.h"

namespace caravan {

constexpr uint32_t kUsualLattice = 210;

// One of the things that a draw may choose, and the kernel's density there.
struct Candidate {
  Vertex at = {};
  double density = 0;
  uint32_t unit = 0;
};

struct LatticeDraw {
  Candidate chosen;
  // Over the shifted lattice. It is 0 if no point met the map, and then nothing was chosen.
  double mean_density = 0;
};

class Lattice {
 public:
  // The points (j, j h) / points, with the h that keeps them furthest apart. Requires 2 or more.
  explicit Lattice(uint32_t points);

  // Liu et al., Algorithm 1, steps 2 to 4. `look` appends what lies at a point of the unit square.
  LatticeDraw Draw(absl::FunctionRef<void(const Vertex&, std::vector<Candidate>&)> look,
                   Uniforms uniforms) const;

 private:
  std::vector<Vertex> points_;
};

}  // namespace caravan
