#include "engine/model/logit_normal.h"

#include <array>
#include <cmath>

#include "engine/model/portable_math.h"

namespace caravan {
namespace {

// Seven-point Gauss-Hermite quadrature for the standard normal.
struct Node {
  double at;
  double weight;
};
constexpr std::array<Node, 7> kNodes = {{{-3.750439717725742, 0.000548268855972217},
                                         {-2.366759410734541, 0.0307571239675865},
                                         {-1.154405394739968, 0.240123178605013},
                                         {0, 16. / 35},
                                         {1.154405394739968, 0.240123178605013},
                                         {2.366759410734541, 0.0307571239675865},
                                         {3.750439717725742, 0.000548268855972217}}};

// The posterior's mode by Newton's method, with the inverse of its curvature there.
MeanAndVariance ModeAfterResult(MeanAndVariance prior, double positive, double examined) {
  MeanAndVariance mode = {prior.mean, 0};
  const double own = Logit((positive + 0.5) / (examined + 1));
  if (positive > 0 || own < prior.mean) mode.mean = own;
  for (int round = 0; round < 50; ++round) {
    const double share = InverseLogit(mode.mean);
    mode.variance = 1 / (1 / prior.variance + examined * share * (1 - share));
    const double step =
        mode.variance * (positive - examined * share - (mode.mean - prior.mean) / prior.variance);
    mode.mean += std::clamp(step, -1.5, 1.5);
    if (step * step < 1e-3 * mode.variance) break;
  }
  return mode;
}

}  // namespace

double MeanPrevalence(MeanAndVariance logit) {
  const double deviation = std::sqrt(logit.variance);
  double mean = 0;
  for (const Node& node : kNodes)
    mean += node.weight * InverseLogit(logit.mean + deviation * node.at);
  return mean;
}

// The nodes are laid around the mode, since a large sample makes the posterior narrow.
MeanAndVariance AfterResult(MeanAndVariance logit, double positive, double examined) {
  const MeanAndVariance mode = ModeAfterResult(logit, positive, examined);
  const double deviation = std::sqrt(mode.variance);
  const auto log_density = [&](double x) {
    return positive * x - examined * PortableLog(1 + PortableExp(x)) -
           (x - logit.mean) * (x - logit.mean) / (2 * logit.variance);
  };
  const double peak = log_density(mode.mean);
  std::array<double, 3> sums = {};
  for (const Node& node : kNodes) {
    const double weight = node.weight * PortableExp(log_density(mode.mean + deviation * node.at) -
                                                    peak + node.at * node.at / 2);
    sums[0] += weight;
    sums[1] += weight * node.at;
    sums[2] += weight * node.at * node.at;
  }
  const double shift = sums[1] / sums[0];
  return {mode.mean + deviation * shift, mode.variance * (sums[2] / sums[0] - shift * shift)};
}

}  // namespace caravan
