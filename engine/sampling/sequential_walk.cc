#include "engine/sampling/sequential_walk.h"

#include <array>

#include "engine/sampling/messages.h"
#include "engine/support/status.h"

namespace caravan {

absl::Status CheckRule(const SequentialRule& rule) {
  if (!(rule.floor >= 0 && rule.floor < 1)) {
    return MakeError(messages::kBadFloor, {{"floor", rule.floor}});
  }
  if (!(rule.floor_share >= 0 && rule.floor_share <= 1)) {
    return MakeError(messages::kBadFloorShare, {{"share", rule.floor_share}});
  }
  return absl::OkStatus();
}

const char* ReasonName(Reason reason) { return kReasonNames[static_cast<size_t>(reason)]; }

std::vector<double> SequentialWalk::Row() const {
  std::vector<double> row;
  row.reserve(initial_.size() - position_);
  for (size_t psu = position_; psu < initial_.size(); ++psu) {
    row.push_back((psu == position_ ? Next() : Ordinary(psu)).probability);
  }
  return row;
}

}  // namespace caravan
