// Which PSUs, teams or groups of people have an unusually high share of some outcome. For an
// unusually low share, count those without the outcome.
//
// `alpha` is the chance of naming any at all where none differs by more than PSUs usually do.
// docs/records.md explains the rule, and has its measured false alarms.
#pragma once

#include <cstddef>
#include <vector>

namespace caravan {

// The people of one PSU, or those of one group in it.
struct Proportion {
  double count = 0;
  double of = 0;
  size_t psu = 0;    // From 0.
  size_t group = 0;  // Its team, or its group of people, from 0.
};

struct Outlier {
  size_t index = 0;  // A `psu` or a `group`.
  double share = 0;
  double usual = 0;  // The share among those that it was compared with.
};

// Each takes one proportion for each PSU, and gives the most extreme first.
std::vector<Outlier> OutlyingPsus(const std::vector<Proportion>& psus, double alpha);
std::vector<Outlier> OutlyingTeams(const std::vector<Proportion>& psus, double alpha);

// It takes one for each group in each PSU, and compares a group with the others of the same PSUs.
std::vector<Outlier> OutlyingGroups(const std::vector<Proportion>& cells, double alpha);

}  // namespace caravan
