#include "engine/simulation/fixed_trials.h"

#include <numeric>

#include "engine/estimation/estimators.h"
#include "engine/estimation/fixed_layout.h"
#include "engine/estimation/sample_builders.h"
#include "engine/sampling/team_routes.h"

namespace caravan {
namespace {

class DrawnTrial : public Trial {
 protected:
  DrawnTrial(Terrain terrain, bool shortest)
      : terrain_(std::move(terrain)),
        shortest_(shortest),
        people_(std::accumulate(terrain_.populations.begin(), terrain_.populations.end(), 0.0)) {}

  const Terrain& terrain() const { return terrain_; }

  // Adds the teams' distance, and estimates. `units` are those of the builder's stops.
  TrialResult Finish(FixedSampleBuilder& builder, std::span<const uint32_t> units,
                     std::span<const Estimator<FixedEstimates>> estimators, FieldWork& work) const {
    const FixedLayout& layout = builder.layout();
    if (!terrain_.spots.empty() && !layout.psus.empty()) {
      std::vector<Spot> spots;
      for (const FixedLayout::Psu& psu : layout.psus) spots.push_back(psu.spot);
      const uint32_t teams = std::min(terrain_.teams, static_cast<uint32_t>(spots.size()));
      TeamRoutes routes = *RouteTeams(spots, teams, shortest_, terrain_.degrees);
      if (terrain_.roads) {
        std::vector<uint32_t> nodes;
        for (const uint32_t unit : units) nodes.push_back(terrain_.road_nodes[unit]);
        work.result.Add(
            RouteTeamsByRoad(spots, {terrain_.roads.get(), nodes}, std::move(routes), shortest_)
                .drive);
      } else {
        work.result.distance = routes.distance;
      }
    }
    const FixedEstimates all = builder.Estimate(people_, terrain_.limits);
    work.result.SetEstimates(estimators, [&](auto member) { return all.*member; });
    return work.result;
  }

 private:
  Terrain terrain_;
  bool shortest_;
  double people_;
};

class FixedSizeTrial : public DrawnTrial {
 public:
  FixedSizeTrial(Terrain terrain, FixedDesign design, bool shortest)
      : DrawnTrial(std::move(terrain), shortest), design_(std::move(design)) {}

  TrialResult Run(std::span<const double> truth, TrialRandom& random) const override {
    FieldWork work(&terrain(), truth, &random);
    const auto [sample, hits] = design_.DrawHits(random.AsUniforms());
    const FixedLayout layout = LayoutOf(design_, terrain().populations, sample);
    FixedSampleBuilder builder(layout);
    for (size_t i = 0; i < sample.size(); ++i) {
      const uint32_t unit = sample[i];
      builder.Add(terrain().populations[unit], design_.probabilities[unit], 0, layout.psus[i],
                  work.Examine(unit, hits[i] * terrain().take).AsResult());
    }
    return Finish(builder, sample, kFixedEstimators, work);
  }

 private:
  FixedDesign design_;
};

class PositionsTrial : public DrawnTrial {
 public:
  PositionsTrial(Terrain terrain, GlsDesign design, bool shortest,
                 std::function<Spot(const GlsStop&)> spot_of)
      : DrawnTrial(std::move(terrain), shortest),
        design_(std::move(design)),
        spot_of_(std::move(spot_of)) {}

  TrialResult Run(std::span<const double> truth, TrialRandom& random) const override {
    FieldWork work(&terrain(), truth, &random);
    const std::vector<GlsStop> stops = design_.Draw(random.AsUniforms());
    std::vector<uint32_t> empty_draws;
    for (const GlsDesign::Stratum& stratum : design_.strata) empty_draws.push_back(stratum.draws);
    for (const GlsStop& stop : stops) empty_draws[stop.stratum] -= stop.draws;
    FixedSampleBuilder builder({false, {}, std::move(empty_draws)});
    std::vector<uint32_t> units;
    for (const GlsStop& stop : stops) {
      units.push_back(stop.unit);
      builder.Add(terrain().populations[stop.unit] / stop.parts, 1 / stop.weight, stop.draws,
                  {stop.stratum,
                   terrain().spots.empty() ? Spot() : spot_of_(stop),
                   {},
                   stop.squared_weights,
                   stop.excess_people},
                  work.Examine(stop.unit, stop.take, stop.parts).AsResult());
    }
    return Finish(builder, units, kGlsEstimators, work);
  }

 private:
  GlsDesign design_;
  std::function<Spot(const GlsStop&)> spot_of_;
};

}  // namespace

std::unique_ptr<Trial> FixedTrial(Terrain terrain, FixedDesign design, bool shortest) {
  return std::make_unique<FixedSizeTrial>(std::move(terrain), std::move(design), shortest);
}

std::unique_ptr<Trial> GlsTrial(Terrain terrain, GlsDesign design, bool shortest,
                                std::function<Spot(const GlsStop&)> spot_of) {
  return std::make_unique<PositionsTrial>(std::move(terrain), std::move(design), shortest,
                                          std::move(spot_of));
}

}  // namespace caravan
