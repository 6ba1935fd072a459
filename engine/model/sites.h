// The places at which the model is fitted: one for each observation, or for a group of near ones.
#pragma once

#include <span>
#include <vector>

#include "engine/model/model_frame.h"

namespace caravan {

// A fit takes time in proportion to the cube of this.
constexpr size_t kMostSites = 600;

struct Site {
  Spot spot = {};  // From the frame's centre, in its radii.
  std::vector<double> covariates;
  double examined = 0;
  double positive = 0;
  double nugget_share = 0;  // Of one PSU's own variance, what is left in the site's mean.
};

// Beyond `most` observations, each joins the nearest of `most` that are spread over them all.
std::vector<Site> SitesOf(const ModelFrame& frame, std::span<const Observation> observations,
                          size_t most = kMostSites);

Spot ScaledSpot(const ModelFrame& frame, size_t unit);

}  // namespace caravan
