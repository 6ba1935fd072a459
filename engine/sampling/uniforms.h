// The randomness of a design that is drawn all at once. The caller supplies it.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"

namespace caravan {

// Each call gives the next number in [0, 1), with 53 random bits.
using Uniforms = absl::FunctionRef<double()>;

// In [0, bound).
inline size_t IndexBelow(size_t bound, Uniforms uniforms) {
  return static_cast<size_t>(uniforms() * static_cast<double>(bound));
}

template <typename Item>
void Shuffle(std::vector<Item>& items, Uniforms uniforms) {
  for (size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[IndexBelow(left, uniforms)]);
}

}  // namespace caravan
