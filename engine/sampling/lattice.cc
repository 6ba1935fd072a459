#include "engine/sampling/lattice.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace caravan {
namespace {

// The squared length of the lattice's shortest vector, by Gauss's reduction.
double ShortestVector(double points, double generator) {
  const auto dot = [](const Vertex& a, const Vertex& b) { return a[0] * b[0] + a[1] * b[1]; };
  Vertex shorter = {1, generator};
  Vertex longer = {0, points};
  while (true) {
    const double times = std::round(dot(shorter, longer) / dot(shorter, shorter));
    longer = {longer[0] - times * shorter[0], longer[1] - times * shorter[1]};
    if (dot(longer, longer) >= dot(shorter, shorter)) return dot(shorter, shorter);
    std::swap(shorter, longer);
  }
}

}  // namespace

Lattice::Lattice(uint32_t points) {
  std::pair<double, uint64_t> best = {0, 1};
  for (uint32_t h = 1; 2 * h <= points; ++h) {
    if (std::gcd(h, points) == 1) best = std::max(best, {ShortestVector(points, h), h});
  }
  for (uint32_t j = 0; j < points; ++j)
    points_.push_back({1.0 * j / points, static_cast<double>(j * best.second % points) / points});
}

LatticeDraw Lattice::Draw(absl::FunctionRef<void(const Vertex&, std::vector<Candidate>&)> look,
                          Uniforms uniforms) const {
  const Vertex shift = {uniforms(), uniforms()};
  const auto wrapped = [](double sum) { return sum < 1 ? sum : sum - 1; };
  std::vector<Candidate> candidates;
  candidates.reserve(points_.size());
  for (const Vertex& point : points_)
    look({wrapped(point[0] + shift[0]), wrapped(point[1] + shift[1])}, candidates);
  double sum = 0;
  for (const Candidate& candidate : candidates) sum += candidate.density;
  const double target = uniforms() * sum;
  double so_far = 0;
  for (const Candidate& candidate : candidates) {
    so_far += candidate.density;
    if (so_far > target) return {candidate, sum / static_cast<double>(points_.size())};
  }
  return {};
}

}  // namespace caravan
