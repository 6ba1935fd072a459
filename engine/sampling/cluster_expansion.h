// Adaptive cluster sampling (Thompson 1990) in one domain: a hot unit adds all its neighbours.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace caravan {

// Each unit's neighbours, end to end. Every link is listed from both its ends. Empty for none.
struct Neighbourhood {
  std::span<const uint32_t> ends;
  std::span<const uint32_t> neighbours;
};

// Hot units that are joined by links.
struct Network {
  std::vector<uint32_t> units;
  bool open = false;  // One of them has a neighbour that has not been visited.
};

// Units may be visited in any order. Without a cap, the final sample does not depend on it, and the
// whole expansion takes time in proportion to the links that it follows.
class ClusterExpansion {
 public:
  // What `fixed` points to must outlive this. `max_added` caps the visits beyond the initial
  // sample.
  ClusterExpansion(size_t units, std::span<const uint32_t> initial, Neighbourhood fixed,
                   std::optional<uint32_t> max_added);

  bool IsInitial(uint32_t unit) const { return added_by_[unit] == kInitial; }
  bool IsVisited(uint32_t unit) const { return state_[unit] >= State::kCold; }
  bool IsHot(uint32_t unit) const { return state_[unit] == State::kHot; }
  // Whether it is on the list of units still to visit.
  bool IsOpen(uint32_t unit) const {
    return state_[unit] == State::kWaiting && (IsInitial(unit) || !Capped());
  }
  // The hot unit that put it on that list.
  std::optional<uint32_t> AddedBy(uint32_t unit) const;
  size_t open_count() const { return initial_left_ + (Capped() ? 0 : added_left_); }
  // Whether the cap has stopped an expansion that would have gone on.
  bool cut_short() const { return Capped() && added_left_ > 0; }

  // Requires IsOpen(unit).
  void Visit(uint32_t unit, bool hot);
  // A late positive. Requires IsVisited(unit).
  void MakeHot(uint32_t unit);
  // One report makes a link, both ways.
  void Link(uint32_t a, uint32_t b);

  std::vector<uint32_t> NeighboursOf(uint32_t unit) const;
  // In order of their lowest unit.
  std::vector<Network> Networks() const;

 private:
  enum class State : uint8_t { kUnseen, kWaiting, kCold, kHot };
  static constexpr uint32_t kNobody = UINT32_MAX;
  static constexpr uint32_t kInitial = UINT32_MAX - 1;

  bool Capped() const { return max_added_ && added_visits_ >= *max_added_; }
  void Add(uint32_t unit, uint32_t by);

  Neighbourhood fixed_;
  std::multimap<uint32_t, uint32_t> reported_;
  std::optional<uint32_t> max_added_;
  std::vector<State> state_;
  std::vector<uint32_t> added_by_;
  size_t initial_left_;
  size_t added_left_ = 0;
  size_t added_visits_ = 0;
};

}  // namespace caravan
