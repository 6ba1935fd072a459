// Quickest trips on a contraction hierarchy (Geisberger et al. 2008). Tablet, server and simulator
// all search it with this code. Costs are whole numbers, so they are the same on every machine.
//
// Boost.Graph has no such hierarchy, and a route through 100,000 PSUs asks for millions of trips.
// `./run bench roads` times a trip here against Boost's Dijkstra search.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace caravan {

// Tenths of a second in the high half, and metres in the low half. So trips add up as numbers do,
// and of two that take as long the shorter is less.
using Trip = uint64_t;
constexpr Trip kNoTrip = Trip{1} << 62;

constexpr Trip MakeTrip(uint32_t tenths, uint32_t metres) { return Trip{tenths} << 32 | metres; }
constexpr uint32_t TenthsOf(Trip trip) { return static_cast<uint32_t>(trip >> 32); }
constexpr uint32_t MetresOf(Trip trip) { return static_cast<uint32_t>(trip); }
constexpr double HoursOf(Trip trip) { return TenthsOf(trip) / 36'000.0; }
constexpr double KilometresOf(Trip trip) { return MetresOf(trip) / 1'000.0; }

// The ways in which an arc can be driven, and in which a search goes.
enum ArcDirection : uint32_t { kOutward = 1, kInward = 2 };

// Each node's arcs to more important nodes, which have lower numbers. Node 0 is no place.
template <typename Column>
struct HierarchyOf {
  Column ends;   // By node: where its arcs end.
  Column heads;  // By arc: 4 × (its node − the node at its other end) + its ArcDirections.
  Column tenths;
  Column metres;
};
using Hierarchy = HierarchyOf<std::vector<uint32_t>>;
using HierarchyView = HierarchyOf<std::span<const uint32_t>>;

inline HierarchyView ViewOf(const Hierarchy& own) {
  return {own.ends, own.heads, own.tenths, own.metres};
}

// Whether every arc leads to a node. The functions below require it.
bool IsWellFormed(const HierarchyView& roads);

struct Hub {
  uint32_t node;
  Trip trip;
};

// The more important nodes within `limit` of `node`, in order of their numbers, each with the trip
// to it or from it.
std::vector<Hub> HubsOf(const HierarchyView& roads, uint32_t node, ArcDirection direction,
                        Trip limit = kNoTrip);

// From the outward hubs of one node and the inward hubs of another. It is the quickest trip if it
// is within their limit, and kNoTrip if they share none.
Trip TripThrough(std::span<const Hub> outward, std::span<const Hub> inward);

}  // namespace caravan
