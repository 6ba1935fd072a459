#include "engine/roads/contraction.h"

#include <algorithm>
#include <queue>

namespace caravan {
namespace {

constexpr int kMostSettled = 200;           // By one search for witnesses.
constexpr uint64_t kStepsPerLink = 10'000;  // A grid of equal streets takes about a third of it.
// What makes a node wait. Places wait longer, so that fewer other nodes stay above them.
constexpr uint32_t kPerLevel = 100;
constexpr uint32_t kPerGrowth = 400;
constexpr uint32_t kForPlace = 400;

// Takes the nodes out one by one, the least important first, and adds a shortcut wherever the
// quickest trip between two neighbours went through the node.
class Contraction {
 public:
  Contraction(const RoadGraph& graph, std::span<const uint32_t> places)
      : edges_(graph.nodes),
        nodes_(graph.nodes),
        reach_(graph.nodes),
        steps_left_(static_cast<int64_t>(kStepsPerLink * (graph.links.size() + 10'000))) {
    for (const RoadGraph::Link& link : graph.links) {
      if (steps_left_ > 0) Add(link);
    }
    for (const uint32_t place : places) nodes_[place].is_place = true;
  }

  bool Run() {
    using Waiting = std::pair<uint32_t, uint32_t>;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue;
    for (uint32_t node = 0; node < nodes_.size(); ++node) {
      const auto degree = static_cast<uint32_t>(std::clamp<size_t>(edges_[node].size(), 1, 5));
      nodes_[node].growth = kPerGrowth * (degree - 1) / 2;
      queue.emplace(Priority(node), node);
    }
    while (!queue.empty() && steps_left_ > 0) {
      const auto [priority, node] = queue.top();
      queue.pop();
      if (Priority(node) <= priority) FindShortcuts(node);
      if (Priority(node) > priority) {
        queue.emplace(Priority(node), node);
      } else {
        Remove(node);
      }
    }
    return steps_left_ > 0;
  }

  // The last node to go is number 1.
  Hierarchy Finish(std::span<uint32_t> places) const {
    std::vector<uint32_t> numbers(nodes_.size());
    for (size_t i = 0; i < removed_.size(); ++i)
      numbers[removed_[i]] = static_cast<uint32_t>(removed_.size() - i);
    Hierarchy whole = {{0}, {}, {}, {}};
    for (size_t left = removed_.size(); left > 0; --left) {
      const uint32_t node = removed_[left - 1];
      for (const Edge& edge : edges_[node]) {
        const auto put = [&](Trip trip, uint32_t directions) {
          if (trip == kNoTrip) return;
          whole.heads.push_back(4 * (numbers[node] - numbers[edge.to]) + directions);
          whole.tenths.push_back(TenthsOf(trip));
          whole.metres.push_back(MetresOf(trip));
        };
        put(edge.out, edge.out == edge.in ? kOutward | kInward : kOutward);
        if (edge.out != edge.in) put(edge.in, kInward);
      }
      whole.ends.push_back(static_cast<uint32_t>(whole.heads.size()));
    }
    for (uint32_t& place : places) place = numbers[place];
    return PartAbove(ViewOf(whole), places);
  }

 private:
  struct Edge {
    uint32_t to;
    Trip out, in;
  };
  struct Node {
    uint32_t level = 0;   // One more than that of any neighbour that has gone.
    uint32_t growth = 0;  // Its shortcuts over its edges, when last they were counted.
    bool is_place = false;
  };
  struct Reach {
    Trip best = kNoTrip;
    Trip to_match = kNoTrip;  // For a neighbour with no witness yet: the trip through the node.
  };

  uint32_t Priority(uint32_t node) const {
    const Node& own = nodes_[node];
    return kPerLevel * own.level + own.growth + (own.is_place ? kForPlace : 0);
  }

  void AddEdge(uint32_t from, Edge edge) {
    steps_left_ -= std::ssize(edges_[from]);
    for (Edge& other : edges_[from]) {
      if (other.to != edge.to) continue;
      other = {edge.to, std::min(other.out, edge.out), std::min(other.in, edge.in)};
      return;
    }
    edges_[from].push_back(edge);
  }
  void Add(const RoadGraph::Link& link) {
    if (link.from == link.to) return;
    AddEdge(link.from, {link.to, link.there, link.back});
    AddEdge(link.to, {link.from, link.back, link.there});
  }

  // Dijkstra's search from `start` around `avoided`, until `wanted` nodes have their witnesses.
  void SeekWitnesses(uint32_t start, uint32_t avoided, Trip limit, size_t wanted) {
    touched_ = {start};
    reach_[start].best = 0;
    heap_ = {{0, start}};
    for (int settled = 0; !heap_.empty() && wanted > 0 && settled < kMostSettled;) {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const auto [trip, at] = heap_.back();
      heap_.pop_back();
      if (trip > reach_[at].best) continue;
      ++settled;
      steps_left_ -= std::ssize(edges_[at]);
      for (const Edge& edge : edges_[at]) {
        const Trip further = trip + edge.out;
        Reach& next = reach_[edge.to];
        if (further > limit || edge.to == avoided || further >= next.best) continue;
        if (std::exchange(next.best, further) == kNoTrip) touched_.push_back(edge.to);
        if (next.to_match != kNoTrip && further <= next.to_match) {
          next.to_match = kNoTrip;
          --wanted;
        }
        heap_.emplace_back(further, edge.to);
        std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
      }
    }
    for (const uint32_t node : touched_) reach_[node].best = kNoTrip;
  }

  void FindShortcuts(uint32_t node) {
    shortcuts_.clear();
    const std::vector<Edge>& edges = edges_[node];
    steps_left_ -= std::ssize(edges) * std::ssize(edges);
    for (const Edge& from : edges) {
      if (from.in == kNoTrip || steps_left_ <= 0) continue;
      Trip limit = 0;
      size_t wanted = 0;
      for (const Edge& to : edges) {
        if (to.to == from.to || to.out == kNoTrip) continue;
        limit = std::max(limit, reach_[to.to].to_match = from.in + to.out);
        ++wanted;
      }
      if (edges.size() > 2) SeekWitnesses(from.to, node, limit, wanted);
      for (const Edge& to : edges) {
        const Trip trip = std::exchange(reach_[to.to].to_match, kNoTrip);
        if (trip != kNoTrip) shortcuts_.push_back({from.to, to.to, trip, kNoTrip});
      }
    }
    nodes_[node].growth = static_cast<uint32_t>(kPerGrowth * shortcuts_.size() /
                                                std::max<size_t>(2 * edges.size(), 1));
  }

  // Its own edges stay, as its arcs in the hierarchy.
  void Remove(uint32_t node) {
    for (const Edge& edge : edges_[node]) {
      steps_left_ -= std::ssize(edges_[edge.to]);
      std::erase_if(edges_[edge.to], [node](const Edge& other) { return other.to == node; });
      nodes_[edge.to].level = std::max(nodes_[edge.to].level, nodes_[node].level + 1);
    }
    for (const RoadGraph::Link& shortcut : shortcuts_) Add(shortcut);
    removed_.push_back(node);
  }

  std::vector<std::vector<Edge>> edges_;
  std::vector<Node> nodes_;
  std::vector<Reach> reach_;
  int64_t steps_left_;
  std::vector<uint32_t> removed_;
  std::vector<RoadGraph::Link> shortcuts_;
  std::vector<uint32_t> touched_;
  std::vector<std::pair<Trip, uint32_t>> heap_;
};

}  // namespace

std::optional<Hierarchy> Contract(const RoadGraph& graph, std::span<uint32_t> places) {
  Contraction contraction(graph, places);
  if (!contraction.Run()) return std::nullopt;
  return contraction.Finish(places);
}

}  // namespace caravan
