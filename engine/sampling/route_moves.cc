#include "engine/sampling/route_moves.h"

#include "engine/sampling/kd_tree.h"
#include "engine/sampling/route_search.h"

namespace caravan {
namespace {

class StraightMetric {
 public:
  explicit StraightMetric(std::span<const Spot> spots) : spots_(spots), tree_(spots) {}

  uint32_t size() const { return static_cast<uint32_t>(spots_.size()); }
  double Length(uint32_t a, uint32_t b, double /*limit*/) const {
    return std::sqrt(SquaredDistance(spots_[a], spots_[b]));
  }
  void Nearest(uint32_t stop, std::span<uint32_t> nearest) {
    found_.resize(nearest.size() + 1);  // The first is the stop itself.
    tree_.Nearest(spots_[stop], found_);
    for (size_t i = 0; i < nearest.size(); ++i) nearest[i] = tree_[found_[i + 1].slot].unit;
  }

 private:
  std::span<const Spot> spots_;
  KdTree tree_;
  std::vector<KdTree::Near> found_;
};

}  // namespace

std::vector<uint32_t> ImproveRoute(std::span<const Spot> spots) {
  return RouteSearch(StraightMetric(spots)).Run();
}

}  // namespace caravan
