// The general updating rule (Mecatti et al. 2023, equation 2), with weights from the caller.
#pragma once

#include <span>
#include <vector>

#include "absl/status/status.h"
#include "engine/sampling/sequential_walk.h"

namespace caravan {

// Free weights do not compose, so a step costs as much as the weights that it is given.
class GeneralWalk {
 public:
  explicit GeneralWalk(std::span<const double> initial) : row_(initial.begin(), initial.end()) {}

  size_t position() const { return position_; }
  bool done() const { return position_ == row_.size(); }

  // The chance of the PSU at position(). Requires !done().
  Chance Next() const { return {row_[position_], forced_ ? Reason::kForced : Reason::kRandom}; }

  // The current row of the updating matrix, from position() on.
  std::span<const double> Row() const { return std::span(row_).subspan(position_); }

  // Settles the PSU at position(). weights[k] goes to the PSU k + 1 places ahead, and those past
  // the last weight get 0. Weights that would take a probability out of (0, 1] are refused, and
  // nothing changes.
  absl::Status Step(Outcome outcome, std::span<const double> weights);

 private:
  std::vector<double> row_;
  size_t position_ = 0;
  bool forced_ = false;
};

}  // namespace caravan
