#include "engine/simulation/wave_trial.h"

#include <numeric>

#include "engine/estimation/estimators.h"
#include "engine/estimation/sample_builders.h"
#include "engine/sampling/team_routes.h"

namespace caravan {
namespace {

class TrialInWaves : public Trial {
 public:
  TrialInWaves(Terrain terrain, WaveDesign design)
      : terrain_(std::move(terrain)),
        design_(std::move(design)),
        first_(design_.Probabilities(0, std::vector<bool>(design_.frame.size()), {})),
        people_(std::accumulate(terrain_.populations.begin(), terrain_.populations.end(), 0.0)) {}

  TrialResult Run(std::span<const double> truth, TrialRandom& random) const override {
    FieldWork work(&terrain_, truth, &random);
    FixedSampleBuilder builder({true, {}, {}});
    std::vector<bool> taken(truth.size());
    std::vector<Observation> results;
    std::vector<BusyTeam> teams(terrain_.teams);
    const size_t waves = design_.sizes.size();
    for (uint32_t wave = 0; wave < waves; ++wave) {
      std::vector<Spot> spots;
      std::vector<uint32_t> nodes;
      for (const WaveDesign::Drawn& drawn :
           design_.Draw(wave == 0 ? first_ : design_.Probabilities(wave, taken, results),
                        random.AsUniforms())) {
        const FieldWork::Found found = work.Examine(drawn.unit, terrain_.take);
        const auto examined = static_cast<double>(found.examined);
        taken[drawn.unit] = true;
        nodes.push_back(terrain_.roads ? terrain_.road_nodes[drawn.unit] : 0);
        results.push_back(
            {drawn.unit, examined, std::min(static_cast<double>(found.positive), examined)});
        const WaveShares shares = SharesOf(design_.sizes, drawn.stratum, wave, waves);
        FixedLayout::Psu place = {drawn.stratum, spots.emplace_back(terrain_.spots[drawn.unit])};
        place.wave = {wave, drawn.probability, shares.own};
        builder.Add(terrain_.populations[drawn.unit], 1 / shares.Weight(drawn.probability), 0,
                    std::move(place), found.AsResult());
      }
      const OnRoads roads = {terrain_.roads.get(), nodes};
      TeamRoutes routes = wave == 0 ? *RouteTeams(spots, terrain_.teams, true, terrain_.degrees)
                                    : RouteFurtherStops(spots, teams, terrain_.degrees, roads);
      if (wave == 0 && terrain_.roads)
        routes = RouteTeamsByRoad(spots, roads, std::move(routes), true);
      work.result.Add(terrain_.roads ? routes.drive : Drive{routes.distance, 0});
      for (size_t team = 0; team < teams.size(); ++team) {
        if (routes.stops[team].empty()) continue;
        const uint32_t last = routes.stops[team].back();
        teams[team] = {spots[last], 0, nodes[last]};
      }
    }
    const FixedEstimates all = builder.Estimate(people_, terrain_.limits);
    work.result.SetEstimates(kWaveEstimators, [&](auto member) { return all.*member; });
    return work.result;
  }

 private:
  Terrain terrain_;
  WaveDesign design_;
  std::vector<double> first_;  // The first wave's probabilities.
  double people_;
};

}  // namespace

std::unique_ptr<Trial> WaveTrial(Terrain terrain, WaveDesign design) {
  return std::make_unique<TrialInWaves>(std::move(terrain), std::move(design));
}

}  // namespace caravan
