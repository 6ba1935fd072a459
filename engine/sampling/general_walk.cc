#include "engine/sampling/general_walk.h"

#include "engine/support/status.h"

namespace caravan {

absl::Status GeneralWalk::Step(Outcome outcome, std::span<const double> weights) {
  if (done()) return Refused("the walk has ended");
  const size_t ahead = row_.size() - position_ - 1;
  if (weights.size() > ahead) {
    return Invalid(weights.size(), " weights were given, but only ", ahead, " PSUs remain");
  }
  const bool hot = outcome == Outcome::kHot;
  const double surplus = (outcome == Outcome::kSkipped ? 0.0 : 1.0) - row_[position_];
  const auto updated = [&](size_t k) { return row_[position_ + 1 + k] - surplus * weights[k]; };
  for (size_t k = hot ? 1 : 0; k < weights.size(); ++k) {
    if (!(updated(k) > 0 && updated(k) <= 1)) {
      return Invalid("weight ", k + 1, " would give PSU ", position_ + k + 2, " the probability ",
                     updated(k), "; use a smaller weight");
    }
  }
  for (size_t k = 0; k < weights.size(); ++k) row_[position_ + 1 + k] = updated(k);
  ++position_;
  forced_ = hot;
  if (hot && !done()) row_[position_] = 1;
  return absl::OkStatus();
}

}  // namespace caravan
