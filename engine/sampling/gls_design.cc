#include "engine/sampling/gls_design.h"

#include <map>

namespace caravan {

std::vector<GlsStop> GlsDesign::Draw(Uniforms uniforms) const {
  std::vector<GlsStop> stops;
  for (uint32_t at = 0; at < strata.size(); ++at) {
    std::map<uint32_t, std::vector<GlsSampler::Position>> units;
    for (const GlsSampler::Position& position : strata[at].sampler.Draw(strata[at].draws, uniforms))
      units[strata[at].begin + position.unit].push_back(position);
    for (const auto& [unit, positions] : units) {
      const auto parts = static_cast<uint32_t>(split ? positions.size() : 1);
      for (size_t i = 0; i < positions.size(); ++i) {
        if (i < parts) stops.push_back({unit, at, positions[i].at, parts, 0});
        const double weight = positions[i].weight * parts;
        ++stops.back().draws;
        stops.back().weight += weight;
        stops.back().squared_weights += weight * weight;
      }
      if (strata[at].draws > 1) continue;
      const size_t end = at + 1 < strata.size() ? strata[at + 1].begin : populations.size();
      stops.back().excess_people = stops.back().weight * populations[unit];
      for (size_t other = strata[at].begin; other < end; ++other)
        stops.back().excess_people -= populations[other];
    }
  }
  if (people == 0 || stops.empty()) return stops;
  std::vector<GlsNeed> needs;
  needs.reserve(stops.size());
  for (const GlsStop& stop : stops) {
    needs.push_back({populations[stop.unit] / stop.parts, kernels[stop.unit] / stop.parts,
                     stop.weight, stop.draws});
  }
  const std::vector<uint32_t> takes = SharePeople(needs, people, eta);
  for (size_t i = 0; i < stops.size(); ++i) stops[i].take = takes[i];
  return stops;
}

}  // namespace caravan
