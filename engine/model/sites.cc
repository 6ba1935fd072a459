#include "engine/model/sites.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace caravan {
namespace {

// Gonzalez 1985: the observation that is furthest from any centre becomes the next one.
std::vector<size_t> GroupNear(const ModelFrame& frame, std::span<const Observation> observations,
                              size_t most) {
  std::vector<size_t> groups(observations.size());
  std::iota(groups.begin(), groups.end(), 0);
  if (observations.size() <= most) return groups;
  std::vector<double> gaps(observations.size(), INFINITY);
  for (size_t group = 0; group < most; ++group) {
    const auto furthest = std::max_element(gaps.begin(), gaps.end());
    if (*furthest == 0) break;
    const Spot& centre = frame.spots[observations[furthest - gaps.begin()].unit];
    for (size_t i = 0; i < gaps.size(); ++i) {
      const double gap = SquaredDistance(centre, frame.spots[observations[i].unit]);
      if (gap >= gaps[i]) continue;
      gaps[i] = gap;
      groups[i] = group;
    }
  }
  return groups;
}

}  // namespace

Spot ScaledSpot(const ModelFrame& frame, size_t unit) {
  Spot spot = frame.spots[unit];
  for (size_t axis = 0; axis < spot.size(); ++axis)
    spot[axis] = (spot[axis] - frame.centre[axis]) / frame.radius;
  return spot;
}

std::vector<Site> SitesOf(const ModelFrame& frame, std::span<const Observation> observations,
                          size_t most) {
  const std::vector<size_t> groups = GroupNear(frame, observations, most);
  std::vector<Site> sites;
  for (size_t i = 0; i < groups.size(); ++i) {
    if (groups[i] >= sites.size()) sites.resize(groups[i] + 1);
    sites[groups[i]].examined += observations[i].examined;
    sites[groups[i]].positive += observations[i].positive;
  }
  for (size_t i = 0; i < groups.size(); ++i) {
    Site& site = sites[groups[i]];
    const double share = observations[i].examined / site.examined;
    const Spot spot = ScaledSpot(frame, observations[i].unit);
    for (size_t axis = 0; axis < spot.size(); ++axis) site.spot[axis] += share * spot[axis];
    site.covariates.resize(frame.covariates.size());
    for (size_t c = 0; c < site.covariates.size(); ++c)
      site.covariates[c] += share * frame.covariates[c][observations[i].unit];
    site.nugget_share += share * share;
  }
  return sites;
}

}  // namespace caravan
