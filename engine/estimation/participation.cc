#include "engine/estimation/participation.h"

#include <algorithm>

namespace caravan {

size_t AgeBandOf(std::optional<uint32_t> age) {
  if (!age) return kUnknownAge;
  return *age < 15 ? 0 : std::min<size_t>((*age - 5) / 10, kUnknownAge - 1);
}

BySexAndAge ParticipationWeights(const BySexAndAge& invited, const BySexAndAge& participants) {
  BySexAndAge weights = {};
  double all = 0;
  double all_covered = 0;
  for (size_t sex = 0; sex < kSexes; ++sex) {
    double of_sex = 0;
    double covered = 0;
    for (size_t band = 0; band < kAgeBands.size(); ++band) {
      of_sex += invited[sex][band];
      if (participants[sex][band] > 0) covered += invited[sex][band];
    }
    all += of_sex;
    if (covered > 0) all_covered += of_sex;
    for (size_t band = 0; band < kAgeBands.size(); ++band) {
      if (participants[sex][band] == 0) continue;
      weights[sex][band] = invited[sex][band] / participants[sex][band] * (of_sex / covered);
    }
  }
  for (auto& of_sex : weights) {
    for (double& weight : of_sex) weight *= all / all_covered;
  }
  return weights;
}

}  // namespace caravan
