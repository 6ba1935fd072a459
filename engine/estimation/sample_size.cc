#include "engine/estimation/sample_size.h"

#include <cmath>

#include "engine/support/status.h"

namespace caravan {

absl::StatusOr<SampleSize> WhoSampleSize(const SizeInputs& inputs) {
  const auto [p, d, m, k, participation] = inputs;
  if (!(p >= 1e-9 && p < 1))
    return Invalid("--prevalence is a share above 0; write 500 per 100,000 as 0.005");
  if (!(d >= 1e-3 && d <= 1))
    return Invalid("--precision is a share of the prevalence; write 25% as 0.25");
  if (!(m >= 1 && m <= 1e9))
    return Invalid("give --cluster-size, the people in each PSU, as 1 or more");
  if (!(k >= 0 && k <= 100)) return Invalid("give --clustering from 0 to 100");
  if (!(participation >= 0.01 && participation <= 1))
    return Invalid("--participation is a share; write 85% as 0.85");
  SampleSize size;
  size.design_effect = 1 + (m - 1) * k * k * p / (1 - p);
  size.people = 1.96 * 1.96 * (1 - p) / (d * d * p) * size.design_effect / participation;
  size.psus = std::ceil(size.people / m);
  size.cposa_minimum = std::ceil(0.8 * size.psus);
  return size;
}

}  // namespace caravan
