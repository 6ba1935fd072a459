// The agent-based epidemic of Alleva, Arbia, Falorsi, Nardelli and Zuliani, on a square grid.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

struct EpidemicOptions {
  uint32_t side = 20;
  uint32_t people = 20'000;
  double rho = 0.5;  // The spatial autocorrelation of the population.
  uint32_t first_cases = 10;
  uint32_t days = 70;
  uint32_t lockdown = 29;  // Its first day.
  // Two quadrants miss 80% of those with symptoms; the others find 80% and 50% of those without.
  bool uneven_screening = false;
  uint64_t seed = 1;
};

// By where its people live. The last three are sums since the start.
struct EpidemicCell {
  double population = 0;
  double cases = 0;  // I + A.
  double known_cases = 0;
  double contacts = 0;
  double trips = 0;
  double distance = 0;
};

constexpr std::array<const char*, 6> kEpidemicStates = {"susceptible",  "exposed",   "symptomatic",
                                                        "asymptomatic", "recovered", "dead"};

struct EpidemicDay {
  std::array<uint32_t, kEpidemicStates.size()> people = {};
  double moran_cases = 0;
  double moran_known = 0;
};

struct Epidemic {
  std::vector<EpidemicDay> days;    // At the end of each, from day 1.
  std::vector<EpidemicCell> cells;  // On the last, row by row.
};

absl::StatusOr<Epidemic> RunEpidemic(const EpidemicOptions& options);

// Moran's I, with row-standardised weights on the cells that share an edge. 0 if all are equal.
double MoransI(std::span<const double> cells, uint32_t side);

}  // namespace caravan
