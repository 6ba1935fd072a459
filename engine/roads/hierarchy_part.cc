#include "engine/roads/contraction.h"

namespace caravan {

// Nodes are numbered as a depth-first search leaves them. So an arc's head comes before its node
// and mostly just before, which makes it short to encode.
Hierarchy PartAbove(const HierarchyView& roads, std::span<uint32_t> places) {
  Hierarchy part = {{0}, {}, {}, {}};
  std::vector<uint32_t> numbers(roads.ends.size());
  std::vector<std::pair<uint32_t, uint32_t>> path;  // Each node, and its next arc.
  for (uint32_t& place : places) {
    if (place != 0 && numbers[place] == 0) path.emplace_back(place, roads.ends[place - 1]);
    while (!path.empty()) {
      const uint32_t node = path.back().first;
      if (path.back().second < roads.ends[node]) {
        const uint32_t head = node - roads.heads[path.back().second++] / 4;
        if (numbers[head] == 0) path.emplace_back(head, roads.ends[head - 1]);
        continue;
      }
      path.pop_back();
      numbers[node] = static_cast<uint32_t>(part.ends.size());
      for (uint32_t arc = roads.ends[node - 1]; arc < roads.ends[node]; ++arc) {
        const uint32_t head = numbers[node - roads.heads[arc] / 4];
        part.heads.push_back(4 * (numbers[node] - head) + roads.heads[arc] % 4);
        part.tenths.push_back(roads.tenths[arc]);
        part.metres.push_back(roads.metres[arc]);
      }
      part.ends.push_back(static_cast<uint32_t>(part.heads.size()));
    }
    place = numbers[place];
  }
  return part;
}

}  // namespace caravan
