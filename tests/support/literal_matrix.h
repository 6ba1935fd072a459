// The updating matrix as the paper writes it: every later probability is rewritten at every step.
// It shares no code with SequentialWalk, and is the baseline for its tests and its benchmark.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/sampling/sequential_walk.h"

namespace caravan {

class LiteralMatrix {
 public:
  LiteralMatrix(const SequentialRule& rule, const std::vector<double>& initial)
      : rule_(rule), q_(initial), r_(initial) {}

  bool Forced() const { return hot_ && (!rule_.max_run || run_ < *rule_.max_run); }

  double Probability(size_t j) const {
    if (j == h_ && Forced()) return 1;
    if (!rule_.conditional) return q_[j];
    const auto needed = static_cast<int64_t>(rule_.size) - selected_;
    if (needed >= static_cast<int64_t>(q_.size() - h_)) return 1;
    return std::max(r_[j], rule_.floor_share * q_[j]);
  }

  void Step(bool selected, bool hot) {
    const double p = Probability(h_);
    if (!Forced() && rule_.conditional && h_ + 1 < q_.size()) {
      const double change = ((selected ? 1 : 0) - p) / static_cast<double>(q_.size() - h_ - 1);
      for (size_t j = h_ + 1; j < q_.size(); ++j) {
        r_[j] = std::max(rule_.floor, std::min(1.0, r_[j] - change));
      }
    }
    run_ = Forced() ? run_ + 1 : 0;
    hot_ = hot;
    selected_ += selected ? 1 : 0;
    ++h_;
  }

 private:
  SequentialRule rule_;
  std::vector<double> q_;
  std::vector<double> r_;
  size_t h_ = 0;
  int64_t selected_ = 0;
  uint32_t run_ = 0;
  bool hot_ = false;
};

}  // namespace caravan
