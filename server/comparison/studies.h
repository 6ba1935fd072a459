// The papers' own calculations, on any frame. Each gives named figures and tables.
#pragma once

#include "engine/simulation/minimax_gamma.h"
#include "server/comparison/truths.h"

namespace caravan {

struct StudyOptions {
  TruthOptions truth;
  std::vector<std::string> designs;
  uint32_t repetitions = 2000;
  std::optional<double> rho;
  bool joint = false;
  GammaRange gammas = {0.05, 0.95};
};

// PoSA's inclusion probabilities and exact variances (Mecatti et al., equations 6, 7 and 21).
absl::StatusOr<Json> StudyPosa(const Frame& frame, const PlanOptions& plan,
                               const StudyOptions& options);

// The anticipated variance and the efficiency indices (Alleva et al. 2023).
absl::StatusOr<Json> StudyVariance(const Frame& frame, const PlanOptions& plan,
                                   const StudyOptions& options);

// Each design's entropy, from how often its samples repeat.
absl::StatusOr<Json> StudyEntropy(const Frame& frame, const PlanOptions& plan,
                                  const StudyOptions& options);

// The minimax γ (Liu et al., section 5.1).
absl::StatusOr<Json> StudyGamma(const Frame& frame, const PlanOptions& plan,
                                const StudyOptions& options);

// GLS against SIR, Metropolis-Hastings and stratified sampling (Liu et al., section 5.2).
absl::StatusOr<Json> StudySamplers(uint32_t settings, uint32_t repetitions, uint64_t seed);

// ACS over people from the sizes of its networks, each met once, as in Chandra et al.
absl::StatusOr<Json> StudyNetworks(uint64_t units, uint64_t initial,
                                   const std::vector<uint64_t>& sizes);

}  // namespace caravan
