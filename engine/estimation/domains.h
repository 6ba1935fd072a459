// Prevalence in groups of people, from weighted participants. docs/methods.md has the formulas.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/estimation/fixed_variance.h"
#include "engine/estimation/household_stages.h"
#include "engine/estimation/interval.h"
#include "engine/estimation/psu_total.h"

namespace caravan {

// Participants of one PSU who are alike in every way that matters.
struct Alike {
  size_t sex = 0;
  size_t band = 0;
  double count = 0;
  double weight = 0;  // The people of the PSU whom each stands for.
  double y = 0;       // 1 for a case.
  size_t post_stratum = 0;
  std::optional<uint32_t> age =
      {};                  // In years, where post-stratification needs more than the band.
  uint32_t household = 0;  // With WeightedPsu::stages.
};

struct WeightedPsu {
  double probability = 1;
  double fraction = 1;  // Participants / eligible.
  size_t stratum = 0;
  std::vector<Alike> participants;
  int draws = 0;                               // As in SelectedPsu.
  std::optional<HouseholdStages> stages = {};  // Where its people were reached by households.
};

// Takes the participants as a simple random sample of the eligible. With equal weights and a share
// f positive, Y = N f and v = N² (1 - fraction) f (1 - f) / (n - 1). With `stages`, v is theirs.
PsuTotal TotalOf(const WeightedPsu& psu);

// What each post-stratum's weights are multiplied by to add up to `populations`; 0 if it has
// nobody.
std::vector<double> PostStratumFactors(std::span<const WeightedPsu> psus,
                                       std::span<const double> populations);

struct DomainEstimate {
  double examined = 0;
  double cases = 0;
  double prevalence = 0;
  double standard_error = 0;
  Interval limits;
  std::optional<double> design_effect;  // None where nobody or everybody is a case.
};

// Nothing if no participant is in the domain. `factors` is empty without post-stratification.
// A design that was drawn beforehand gives its `layout`, with one for each of `psus`.
std::optional<DomainEstimate> EstimateDomain(
    std::span<const WeightedPsu> psus, std::span<const double> factors,
    absl::FunctionRef<bool(const WeightedPsu&, const Alike&)> inside, const LimitsRule& rule = {},
    const FixedLayout* layout = nullptr);

// Rogan and Gladen 1978, cut to [0, 1], taking both as exact. Requires their sum to be over 1.
DomainEstimate CorrectForTest(DomainEstimate apparent, double sensitivity, double specificity);

}  // namespace caravan
