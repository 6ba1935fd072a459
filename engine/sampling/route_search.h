// The local search behind ImproveRoute() and QuickestRoute(), over any measure of length.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <numeric>
#include <span>
#include <vector>

namespace caravan {

// A round trip through the places and one more, "nowhere", which is at no distance from any. Cut
// there, it is a path whose ends are free.
class Tour {
 public:
  explicit Tour(uint32_t stops) : order_(stops), index_(stops) {
    std::iota(order_.begin(), order_.end(), 0);
    std::iota(index_.begin(), index_.end(), 0);
  }

  uint32_t Step(uint32_t from, bool forward) const {
    return order_[Wrapped(index_[from] + (forward ? 1 : size() - 1))];
  }
  // Whether b lies on the way from a to c, ends included.
  bool Between(uint32_t a, uint32_t b, uint32_t c, bool forward) const {
    return forward ? Ahead(a, b) <= Ahead(a, c) : Ahead(b, a) <= Ahead(c, a);
  }
  // Replaces the links a-b and c-d, which run the same way, by a-c and b-d.
  void Exchange(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    if (Step(a, true) != b) return Exchange(d, c, b, a);
    const bool inner = Ahead(b, c) < size() / 2;
    uint32_t low = index_[inner ? b : d];
    uint32_t high = index_[inner ? c : a];
    for (uint32_t swaps = ((inner ? Ahead(b, c) : Ahead(d, a)) + 1) / 2; swaps > 0; --swaps) {
      std::swap(order_[low], order_[high]);
      index_[order_[low]] = low;
      index_[order_[high]] = high;
      low = Wrapped(low + 1);
      high = Wrapped(high + size() - 1);
    }
  }

 private:
  uint32_t size() const { return static_cast<uint32_t>(order_.size()); }
  uint32_t Wrapped(uint32_t index) const { return index >= size() ? index - size() : index; }
  uint32_t Ahead(uint32_t a, uint32_t b) const { return Wrapped(index_[b] + size() - index_[a]); }

  std::vector<uint32_t> order_;
  std::vector<uint32_t> index_;
};

// Stops are named as by Lin and Kernighan 1973: the links t1-t2, t3-t4 and t5-t6 go, and t2-t3,
// t4-t5 and t6-t1 come.
//
// A Metric has size(), the number of stops; Nearest(stop, span), which fills the span with the
// nearest others, in order; and Length(a, b, limit), which is the same both ways, and may be
// infinite where it is over the limit.
template <typename Metric>
class RouteSearch {
 public:
  explicit RouteSearch(Metric metric)
      : metric_(std::move(metric)),
        nowhere_(metric_.size()),
        width_(std::min<size_t>(nowhere_, 11)),
        near_(nowhere_ * width_),
        tour_(nowhere_ + 1),
        waiting_(nowhere_ + 1) {
    for (uint32_t stop = 0; stop < nowhere_; ++stop) {
      near_[stop * width_] = nowhere_;
      metric_.Nearest(stop, std::span(near_).subspan(stop * width_ + 1, width_ - 1));
      Wake({stop});
    }
  }

  std::vector<uint32_t> Run() && {
    for (; !queue_.empty(); queue_.pop_front()) {
      while (Improve(queue_.front(), true) || Improve(queue_.front(), false)) {
      }
      waiting_[queue_.front()] = false;
    }
    std::vector<uint32_t> path;
    for (uint32_t at = tour_.Step(nowhere_, true); at != nowhere_; at = tour_.Step(at, true))
      path.push_back(at);
    return path;
  }

 private:
  double Length(uint32_t a, uint32_t b, double limit = INFINITY) {
    return a == nowhere_ || b == nowhere_ ? 0 : metric_.Length(a, b, limit);
  }
  std::span<const uint32_t> Near(uint32_t stop) const {
    return stop == nowhere_ ? std::span<const uint32_t>()
                            : std::span(near_).subspan(stop * width_, width_);
  }
  void Wake(std::initializer_list<uint32_t> stops) {
    for (const uint32_t stop : stops) {
      if (!waiting_[stop]) queue_.push_back(stop);
      waiting_[stop] = true;
    }
  }

  // Makes the best move that starts by cutting the link after t1, if any gains more than rounding.
  bool Improve(uint32_t t1, bool forward) {
    struct Move {
      double gain;
      uint32_t t3, t4, t5, t6;
    };
    const uint32_t t2 = tour_.Step(t1, forward);
    Move best = {0, t1, t1, t1, t1};
    const auto offer = [&](double open_gain, Move move) {
      move.gain = open_gain - Length(move.t6, t1, open_gain - best.gain);
      if (move.gain > best.gain && move.gain > 1e-9 * (open_gain + Length(t1, t2))) best = move;
    };
    for (const uint32_t t3 : Near(t2)) {
      const double first = Length(t1, t2) - Length(t2, t3);
      if (first <= 0) break;
      if (t3 == t1 || t3 == t2 || t3 == tour_.Step(t2, forward)) continue;
      for (const bool closes : {true, false}) {
        const uint32_t t4 = tour_.Step(t3, closes != forward);
        const double second = first + Length(t3, t4);
        if (closes) offer(second, {0, t3, t4, t4, t4});
        for (const uint32_t t5 : Near(t4)) {
          const double third = second - Length(t4, t5);
          if (third <= 0) break;
          if (t5 == t4 || t5 == tour_.Step(t4, true) || t5 == tour_.Step(t4, false)) continue;
          const bool inside = tour_.Between(t2, t5, t3, forward);
          const uint32_t after = tour_.Step(t5, forward);
          const uint32_t before = tour_.Step(t5, !forward);
          if (inside) offer(third + Length(t5, after), {0, t3, t4, t5, after});
          if (inside ? !closes && t5 != t2 : closes && t5 != t1)
            offer(third + Length(t5, before), {0, t3, t4, t5, before});
        }
      }
    }
    if (best.gain == 0) return false;
    Apply(t1, t2, best.t3, best.t4, best.t5, best.t6, forward);
    Wake({t2, best.t3, best.t4, best.t5, best.t6});
    return true;
  }

  void Apply(uint32_t t1, uint32_t t2, uint32_t t3, uint32_t t4, uint32_t t5, uint32_t t6,
             bool forward) {
    if (t4 == tour_.Step(t3, !forward)) {
      tour_.Exchange(t1, t2, t4, t3);
      if (t5 != t4) tour_.Exchange(t1, t4, t6, t5);
    } else if (t6 == tour_.Step(t5, forward)) {  // t2..t5 and t6..t3 change places.
      tour_.Exchange(t1, t2, t3, t4);
      tour_.Exchange(t1, t3, t6, t5);
      tour_.Exchange(t3, t5, t2, t4);
    } else {  // t2..t6 and t5..t3 are each reversed.
      tour_.Exchange(t1, t2, t6, t5);
      tour_.Exchange(t2, t5, t3, t4);
    }
  }

  Metric metric_;
  uint32_t nowhere_;
  size_t width_;
  std::vector<uint32_t> near_;
  Tour tour_;
  std::deque<uint32_t> queue_;
  std::vector<bool> waiting_;
};

}  // namespace caravan
