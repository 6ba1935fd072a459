#include "engine/sampling/sequential_walk.h"

#include <algorithm>
#include <array>

#include "engine/support/status.h"

namespace caravan {

absl::Status CheckRule(const SequentialRule& rule) {
  if (!(rule.floor >= 0 && rule.floor < 1)) {
    return Invalid("--floor is a probability: give 0 or more and less than 1, not ", rule.floor);
  }
  if (!(rule.floor_share >= 0 && rule.floor_share <= 1)) {
    return Invalid("--floor-share is a share: give 0 to 1, not ", rule.floor_share);
  }
  return absl::OkStatus();
}

const char* ReasonName(Reason reason) {
  constexpr std::array<const char*, 5> kNames = {"random", "forced", "minimum", "initial",
                                                 "neighbour"};
  return kNames[static_cast<size_t>(reason)];
}

// Equations 4 and 13, first case.
Chance SequentialWalk::Next() const {
  const bool capped = rule_.max_run.has_value() && run_ >= *rule_.max_run;
  if (after_hot_ && !capped) return {1, Reason::kForced};
  return Ordinary(position_);
}

Chance SequentialWalk::Ordinary(size_t psu) const {
  const double initial = initial_[psu];
  if (!rule_.conditional) return {initial, Reason::kRandom};
  if (selected_ + (initial_.size() - position_) <= rule_.size) return {1, Reason::kMinimum};
  const double updated = std::clamp(initial + shift_, low_, high_);
  return {std::max(updated, rule_.floor_share * initial), Reason::kRandom};
}

void SequentialWalk::Step(Outcome outcome) {
  const Chance chance = Next();
  const bool selected = outcome != Outcome::kSkipped;
  selected_ += selected ? 1 : 0;
  run_ = chance.reason == Reason::kForced ? run_ + 1 : 0;
  after_hot_ = outcome == Outcome::kHot;
  ++position_;
  if (!rule_.conditional || done()) return;

  // Equation 15: r_j = max(δ, min(1, r_j - (S_h - p_h) / (M - h))) for every j > h. A shift and a
  // clamp, applied after a shift and a clamp, are again one shift and one clamp.
  const double surplus = (selected ? 1.0 : 0.0) - chance.probability;
  const double change = -surplus / static_cast<double>(initial_.size() - position_);
  shift_ += change;
  low_ = std::clamp(low_ + change, rule_.floor, 1.0);
  high_ = std::clamp(high_ + change, rule_.floor, 1.0);
}

std::vector<double> SequentialWalk::Row() const {
  std::vector<double> row;
  row.reserve(initial_.size() - position_);
  for (size_t psu = position_; psu < initial_.size(); ++psu) {
    row.push_back((psu == position_ ? Next() : Ordinary(psu)).probability);
  }
  return row;
}

}  // namespace caravan
