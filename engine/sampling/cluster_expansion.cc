#include "engine/sampling/cluster_expansion.h"

namespace caravan {

ClusterExpansion::ClusterExpansion(size_t units, std::span<const uint32_t> initial,
                                   Neighbourhood fixed, std::optional<uint32_t> max_added)
    : fixed_(fixed),
      max_added_(max_added),
      state_(units, State::kUnseen),
      added_by_(units, kNobody),
      initial_left_(initial.size()) {
  for (const uint32_t unit : initial) {
    state_[unit] = State::kWaiting;
    added_by_[unit] = kInitial;
  }
}

std::optional<uint32_t> ClusterExpansion::AddedBy(uint32_t unit) const {
  return added_by_[unit] < kInitial ? std::optional(added_by_[unit]) : std::nullopt;
}

std::vector<uint32_t> ClusterExpansion::NeighboursOf(uint32_t unit) const {
  std::vector<uint32_t> neighbours;
  if (!fixed_.ends.empty()) {
    const uint32_t* all = fixed_.neighbours.data();
    neighbours.assign(all + (unit == 0 ? 0 : fixed_.ends[unit - 1]), all + fixed_.ends[unit]);
  }
  const auto reported = reported_.equal_range(unit);
  for (auto link = reported.first; link != reported.second; ++link)
    neighbours.push_back(link->second);
  return neighbours;
}

void ClusterExpansion::Add(uint32_t unit, uint32_t by) {
  if (state_[unit] != State::kUnseen) return;
  state_[unit] = State::kWaiting;
  added_by_[unit] = by;
  ++added_left_;
}

void ClusterExpansion::Visit(uint32_t unit, bool hot) {
  --(IsInitial(unit) ? initial_left_ : added_left_);
  added_visits_ += IsInitial(unit) ? 0 : 1;
  state_[unit] = State::kCold;
  if (hot) MakeHot(unit);
}

void ClusterExpansion::MakeHot(uint32_t unit) {
  state_[unit] = State::kHot;
  for (const uint32_t neighbour : NeighboursOf(unit)) Add(neighbour, unit);
}

void ClusterExpansion::Link(uint32_t a, uint32_t b) {
  if (a == b) return;
  reported_.emplace(a, b);
  reported_.emplace(b, a);
  if (IsHot(a)) Add(b, a);
  if (IsHot(b)) Add(a, b);
}

std::vector<Network> ClusterExpansion::Networks() const {
  std::vector<Network> networks;
  std::vector<bool> placed(state_.size());
  for (uint32_t start = 0; start < state_.size(); ++start) {
    if (!IsHot(start) || placed[start]) continue;
    Network& network = networks.emplace_back();
    network.units.push_back(start);
    placed[start] = true;
    for (size_t next = 0; next < network.units.size(); ++next) {
      for (const uint32_t neighbour : NeighboursOf(network.units[next])) {
        network.open |= !IsVisited(neighbour);
        if (!IsHot(neighbour) || placed[neighbour]) continue;
        placed[neighbour] = true;
        network.units.push_back(neighbour);
      }
    }
  }
  return networks;
}

}  // namespace caravan
