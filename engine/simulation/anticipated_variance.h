// The anticipated variance of a two-stage design, in parts (Alleva et al. 2023).
#pragma once

#include <optional>

#include "engine/sampling/fixed_design.h"
#include "engine/simulation/random.h"

namespace caravan {

// Equation 6, for the cube on the probabilities alone (FPPS).
struct VarianceParts {
  double a = 0;           // Correlation between PSUs.
  double b = 0;           // The first stage, on the model's totals.
  double c = 0;           // Correlation within PSUs.
  double d = 0;           // The second stage, on the model's values.
  double e = 0;           // The errors themselves.
  double residual_a = 0;  // What the local pivotal method leaves of A.
  double residual_b = 0;  // What the local cube on known cases leaves of B.
  double rho = 0;

  double sum() const { return a + b + c + d + e; }
  // Equations 16 and 17, as shares.
  double efficiency() const { return (residual_a + residual_b + c + d + e) / sum(); }
  double best_efficiency() const { return e / sum(); }
};

struct CaseCounts {
  std::vector<double> populations, known_cases, cases;
};

// The model is that a known case is one, and that anyone else's chance is linear in their PSU's
// known rate. Errors correlate as ρ to the power of the distance, which is 0 within a PSU and is
// counted in the mean gap between nearest PSUs. By default ρ is the correlation of their residuals.
// A, B and the residuals are means over `repetitions` samples with the probabilities of `design`.
VarianceParts AnticipatedVariance(const CaseCounts& counts, FixedDesign design, double take,
                                  std::optional<double> rho, uint32_t repetitions, Random& random);

}  // namespace caravan
