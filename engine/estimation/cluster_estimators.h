// `ht` and `hh` for adaptive cluster sampling from a simple random sample (Thompson 1990).
#pragma once

#include <cstdint>
#include <vector>

namespace caravan {

// One that the initial sample met. A cold unit of that sample is a network of its own.
struct SampledNetwork {
  uint64_t size = 1;     // m_k
  uint64_t initial = 1;  // Its units that are in the initial sample.
  double total = 0;      // y_k
  double squares = 0;    // Σ y² over its units.
  double within = 0;     // Σ v over its units: their second-stage variances.
};

struct ClusterSample {
  uint64_t population = 0;  // N, in units.
  uint64_t initial = 0;     // n. Networks with a total of 0 may be left out of the list.
  std::vector<SampledNetwork> networks;
};

struct TotalEstimate {
  double total = 0;
  double variance = 0;
};

// α: the chance that the initial sample meets a network of that size.
double MeetingChance(uint64_t population, uint64_t initial, uint64_t size);

// Networks are grouped by size, so this takes time in proportion to the units in them, however many
// they are. The variance estimate is unbiased, and so may fall below 0.
TotalEstimate ClusterHt(const ClusterSample& sample);
TotalEstimate ClusterHh(const ClusterSample& sample);

// The variance that a simple random sample of `units` would give the total, estimated without bias.
double SimpleRandomVariance(const ClusterSample& sample, uint64_t units);

}  // namespace caravan
