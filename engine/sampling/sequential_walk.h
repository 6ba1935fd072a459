// PoSA and CPoSA (Mecatti, Sismanidis, Furfaro and Conti 2023) as a step machine.
//
// Only +, -, *, / and comparisons are used, so every machine makes the same decisions.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/status.h"

namespace caravan {

struct SequentialRule {
  bool conditional = true;          // CPoSA; PoSA when false.
  uint32_t size = 0;                // m: the sum of the initial probabilities, and CPoSA's minimum.
  double floor = 0;                 // δ of equation 15.
  double floor_share = 0.5;         // c: no PSU falls below this share of its initial probability.
  std::optional<uint32_t> max_run;  // The most forced stops in a row.
};

absl::Status CheckRule(const SequentialRule& rule);

enum class Reason : uint8_t {
  kRandom,     // The ordinary rule.
  kForced,     // The PSU before was selected and hot.
  kMinimum,    // Every remaining PSU is needed to reach the minimum size.
  kInitial,    // ACS: the draw of the initial sample.
  kNeighbour,  // ACS: a hot unit added it.
};

// "random", "forced", "minimum", "initial" or "neighbour".
const char* ReasonName(Reason reason);

// The diagonal of the updating matrix: a PSU's chance at the moment of its draw.
struct Chance {
  double probability = 0;
  Reason reason = Reason::kRandom;

  // `uniform` is in [0, 1).
  bool Selects(double uniform) const { return uniform < probability; }
};

enum class Outcome : uint8_t { kSkipped, kCold, kHot };

// One leg, walked in route order. A step takes constant time, and a copy is cheap.
class SequentialWalk {
 public:
  // `initial` must outlive the walk.
  SequentialWalk(const SequentialRule& rule, std::span<const double> initial)
      : rule_(rule), initial_(initial) {}

  size_t position() const { return position_; }
  bool done() const { return position_ == initial_.size(); }
  uint32_t selected() const { return selected_; }

  // The chance of the PSU at position(). Requires !done().
  Chance Next() const;

  // Settles the PSU at position() and moves on. Requires !done().
  void Step(Outcome outcome);

  // The current row of the updating matrix, from position() to the end of the leg: each PSU's
  // chance, both floors included, if nothing changed before its turn.
  std::vector<double> Row() const;

 private:
  Chance Ordinary(size_t psu) const;

  SequentialRule rule_;
  std::span<const double> initial_;
  size_t position_ = 0;
  uint32_t selected_ = 0;
  uint32_t run_ = 0;  // Forced stops in a row.
  bool after_hot_ = false;

  // Every update so far, composed: r_j = clamp(q_j + shift, low, high).
  double shift_ = 0;
  double low_ = 0;
  double high_ = 1;
};

}  // namespace caravan
