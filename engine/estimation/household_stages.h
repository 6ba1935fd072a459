// The variance that drawing segments, households and members adds to a PSU's weighted total.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace caravan {

struct HouseholdStages {
  struct Segment {
    double probability = 1;
    // The share of its eligible people who were examined, by whole households. It is 0 where one
    // member stands for several, since households then count as drawn with replacement.
    double fraction = 1;
  };

  std::vector<Segment> segments;     // Those drawn. A PSU that is not cut has one.
  std::vector<uint32_t> segment_of;  // For each household that answered, even if with nobody.

  // One segment alone was left to chance, and cannot show how segments differ.
  bool lonely() const;
  // From the weighted total of each household. Between segments it is Brewer's approximation,
  // n / (n - 1) Σ (1 - π)(t - mean t)², and each segment adds π times that of a simple random
  // sample of its households (Särndal, Swensson and Wretman 1992, result 4.3.1). If lonely(), it
  // lacks the part between segments.
  double Variance(std::span<const double> totals) const;
  // A deviation for each household such that Σ deviation × total has that variance, over random
  // signs of ±1: one for each segment, and then one for each household.
  struct Deviation {
    double of_segment = 0;
    double own = 0;
  };
  std::vector<Deviation> Deviations(std::span<const double> signs) const;
};

}  // namespace caravan
