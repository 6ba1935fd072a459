#include "engine/sampling/global_likelihood.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/sampling/proportional.h"

namespace caravan {

double BinomialSpread(double population, double cases) {
  return std::sqrt(cases * std::max(population - cases, 0.0));
}

GlsSampler::GlsSampler(std::vector<double> kernels, std::span<const Shape> shapes, uint32_t lattice)
    : kernels_(std::move(kernels)), running_(kernels_.size()), lattice_(lattice) {
  std::partial_sum(kernels_.begin(), kernels_.end(), running_.begin());
  if (shapes.empty()) return;
  const Box& box = map_.emplace(shapes).box();
  for (size_t unit = 0; unit < shapes.size(); ++unit)
    densities_.push_back(kernels_[unit] * box.width() * box.height() / AreaOf(shapes[unit]));
}

LatticeDraw GlsSampler::DrawOnMap(Uniforms uniforms) const {
  const Box& box = map_->box();
  return lattice_.Draw(
      [&](const Vertex& share, std::vector<Candidate>& candidates) {
        const Vertex at = {box.low[0] + share[0] * box.width(),
                           box.low[1] + share[1] * box.height()};
        map_->ForEachAt(at, [&](uint32_t unit) {
          candidates.push_back({at, densities_[unit], unit});
          return true;
        });
      },
      uniforms);
}

std::vector<GlsSampler::Position> GlsSampler::Draw(uint32_t draws, Uniforms uniforms) const {
  std::vector<Position> positions;
  for (uint32_t i = 0; i < draws; ++i) {
    LatticeDraw draw = {{}, running_.back()};
    if (map_) {
      draw = DrawOnMap(uniforms);
    } else {
      draw.chosen.unit = static_cast<uint32_t>(
          std::upper_bound(running_.begin(), running_.end() - 1, uniforms() * running_.back()) -
          running_.begin());
    }
    const uint32_t unit = draw.chosen.unit;
    if (draw.mean_density > 0)
      positions.push_back({unit, draw.chosen.at, draw.mean_density / kernels_[unit] / draws});
  }
  return positions;
}

double GlsSampler::ChanceOfAny(uint32_t unit, uint32_t draws) const {
  double any = 0;
  for (double chance = kernels_[unit] / running_.back(); draws > 0; draws /= 2) {
    if (draws % 2 == 1) any += chance * (1 - any);
    chance += chance * (1 - chance);
  }
  return any;
}

GlsSampler::Coarseness GlsSampler::MeasureCoarseness(Uniforms uniforms) const {
  constexpr int kShifts = 200;
  double squares = 0;
  double empty = 0;
  for (int shift = 0; map_ && shift < kShifts; ++shift) {
    const double error = DrawOnMap(uniforms).mean_density / running_.back() - 1;
    squares += error * error;
    empty += error == -1 ? 1 : 0;
  }
  return {std::sqrt(squares / kShifts), empty / kShifts};
}

// Equation 11 has the exact density; with each position's own weight it is still the optimum.
std::vector<uint32_t> SharePeople(std::span<const GlsNeed> needs, uint32_t people, double eta) {
  std::vector<double> shares;
  std::vector<uint32_t> most;
  double room = 0;
  double draws = 0;
  for (const GlsNeed& need : needs) {
    shares.push_back(need.weight * BinomialSpread(need.population, need.kernel));
    draws += need.draws;
    room +=
        most.emplace_back(static_cast<uint32_t>(std::clamp<double>(need.population, 1, people)));
  }
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (size_t i = 0; i < shares.size(); ++i) {
    const double equal = needs[i].draws / draws;
    shares[i] = people * (sum > 0 ? (1 - eta) * shares[i] / sum + eta * equal : equal);
  }
  return Apportion(shares, most, static_cast<uint32_t>(std::min<double>(people, room)));
}

double PeopleForPrecision(std::span<const double> populations, std::span<const double> kernels,
                          double precision) {
  double spread = 0;
  double cases = 0;
  double correction = 0;
  for (size_t unit = 0; unit < kernels.size(); ++unit) {
    const double one = BinomialSpread(populations[unit], kernels[unit]);
    spread += one;
    cases += kernels[unit];
    correction += one * one / populations[unit];
  }
  const double error = precision * cases / 1.96;
  return std::ceil(spread * spread / (error * error + correction));
}

}  // namespace caravan
