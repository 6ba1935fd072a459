#pragma once

#include "engine/estimation/domains.h"

namespace caravan {

inline PsuTotal ExpandToPsu(double population, double eligible, double examined, double positive) {
  const double weight = population / examined;
  return TotalOf({1,
                  SamplingFraction(population, eligible, examined),
                  0,
                  {{0, 0, positive, weight, 1, 0}, {0, 0, examined - positive, weight, 0, 0}}});
}

}  // namespace caravan
