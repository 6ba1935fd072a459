// Global likelihood sampling (Liu, Yi, Dong, Liu and Zhou): positions drawn with replacement where
// cases are thought to be, and the people to test shared among them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/sampling/lattice.h"
#include "engine/sampling/shape_map.h"

namespace caravan {

// Equation 10: a rough estimate of a unit's cases.
inline double GlsKernel(double gamma, double population, double known_cases) {
  return gamma * population + (1 - gamma) * known_cases;
}

// The f̃ of equation 8.
double BinomialSpread(double population, double cases);

// One stratum.
class GlsSampler {
 public:
  struct Position {
    uint32_t unit = 0;
    Vertex at = {};  // Only where there are shapes.
    // What the unit's cases are multiplied by in the total: 1 / (r φ area), where φ is the density
    // under this draw's own shifted lattice. The exact density would bias it.
    double weight = 0;
  };

  // Kernels must be above 0, and are spread evenly over each shape. With no shapes, units are
  // points, and are drawn in proportion to their kernels.
  GlsSampler(std::vector<double> kernels, std::span<const Shape> shapes, uint32_t lattice);

  // A draw whose lattice misses the whole map gives no position, and counts as 0 in the estimate.
  std::vector<Position> Draw(uint32_t draws, Uniforms uniforms) const;

  // That one of the draws falls in the unit, under the exact density.
  double ChanceOfAny(uint32_t unit, uint32_t draws) const;

  struct Coarseness {
    double spread = 0;  // The relative standard deviation of the lattice's integral of the kernel.
    double empty = 0;   // The share of shifts that miss the whole map.
  };
  Coarseness MeasureCoarseness(Uniforms uniforms) const;

 private:
  LatticeDraw DrawOnMap(Uniforms uniforms) const;

  std::vector<double> kernels_;
  std::vector<double> running_;  // Their cumulative sums.
  std::vector<double> densities_;
  std::optional<ShapeMap> map_;
  Lattice lattice_;
};

struct GlsNeed {
  double population = 0;
  double kernel = 0;
  double weight = 0;
  uint32_t draws = 1;
};

// Equations 11 and 12, in whole numbers of 1 or more that add up to `people`, unless that is more
// than live there. η is the part that is shared equally among the draws. Requires people >=
// needs.size().
std::vector<uint32_t> SharePeople(std::span<const GlsNeed> needs, uint32_t people, double eta);

// Equation 9, solved for n, with the finite-population correction. `precision` is the half-width of
// the 95% limits over the total. It takes the kernels to be the true cases, so it is the least.
double PeopleForPrecision(std::span<const double> populations, std::span<const double> kernels,
                          double precision);

}  // namespace caravan
