// How many people each participant stands for. docs/methods.md lists the factors.
#pragma once

#include <span>
#include <vector>

#include "engine/estimation/survey_sample.h"

namespace caravan {

struct Weighting {
  bool participation = true;  // Participants stand for the absent of their PSU, sex and age band.
  bool with_absent = false;   // The absent stand for themselves, with imputed results.
  bool own_stratum =
      true;             // A PSU that was not reached hands its weight to its stratum, not to all.
  bool listed = false;  // A PSU has the eligible people listed in it, not those of the frame.
  double eligible_share = 1;  // Of the frame's people. Listed weights do not use it.
};

struct SampleWeights {
  struct Psu {
    double examined = 0;  // 0 if it was not reached.
    double fraction = 1;  // Participants / eligible.
    double size = 0;      // Its people in the frame; 0 if its stratum has left the target.
    double lift = 1;      // What its weight gains from the PSUs of its pool that were not reached.
    uint32_t pool = 0;
  };
  struct Cell {
    double count = 0;
    double weight = 0;  // Of each person, apart from the PSU's own design weight.
    uint32_t post_stratum = 0;
  };

  std::vector<Psu> psus;
  std::vector<Cell> cells;
  std::vector<bool> strata_lost;  // PSUs were selected there, and none was reached.
  size_t post_strata = 0;
  double scale = 1;  // The factor in every weight that makes the PSUs add up to the frame.
  double eligible_share = 1;
  bool listed = false;  // As in Weighting.
  EstimatorForm form =
      EstimatorForm::kRatio;  // The sample's, unless the people are not the frame's.

  // All factors together.
  double Of(const SurveySample& sample, size_t cell) const {
    return sample.psus[sample.cells[cell].psu].weight * cells[cell].weight;
  }
};

// The weights add up to the target population. Under listed weights, a PSU that has no list takes
// the others' ratio of listed to frame; at least one must have one.
SampleWeights WeighSample(const SurveySample& sample, const Weighting& how);

// Scales the weights of each post-stratum to its population. `post_stratum` has one for each cell.
void PostStratifyWeights(const SurveySample& sample, std::span<const uint32_t> post_stratum,
                         std::span<const double> populations, SampleWeights& weights);

// Weighted listed people over weighted frame people, among the PSUs that have a list.
std::optional<double> ListedOverFrame(const SurveySample& sample);

// WHO's Model 1: those with a known result, all of one weight, in PSUs drawn with replacement.
struct CompleteCases {
  explicit CompleteCases(const SurveySample& survey);

  SurveySample sample;
  SampleWeights weights;
};

}  // namespace caravan
