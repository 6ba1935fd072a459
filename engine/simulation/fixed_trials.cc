#include "engine/simulation/fixed_trials.h"

#include <numeric>

#include "engine/estimation/fixed_estimators.h"
#include "engine/estimation/fixed_layout.h"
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

  // Adds the teams' distance, and estimates.
  FixedEstimates Finish(std::vector<SelectedPsu> selected, const FixedLayout& layout,
                        FieldWork& work) const {
    if (!terrain_.spots.empty() && !selected.empty()) {
      std::vector<Spot> spots;
      for (const FixedLayout::Psu& psu : layout.psus) spots.push_back(psu.spot);
      const uint32_t teams = std::min(terrain_.teams, static_cast<uint32_t>(spots.size()));
      work.result.distance = RouteTeams(spots, teams, shortest_, terrain_.degrees)->distance;
    }
    return EstimateFixed({people_, 0, std::move(selected), terrain_.limits}, layout);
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
    const std::vector<uint32_t> sample = design_.Draw(random.AsUniforms());
    std::vector<SelectedPsu> selected;
    for (const uint32_t unit : sample) {
      const FieldWork::Found found = work.Examine(unit, terrain().take);
      selected.push_back({terrain().populations[unit], design_.probabilities[unit], 0,
                          static_cast<double>(found.examined), found.total});
    }
    const FixedEstimates all =
        Finish(std::move(selected), LayoutOf(design_, terrain().populations, sample), work);
    work.result.estimates = {all.ratio, all.ht};
    return work.result;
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
    FixedLayout layout;
    for (const GlsDesign::Stratum& stratum : design_.strata) layout.draws.push_back(stratum.draws);
    std::vector<SelectedPsu> selected;
    for (const GlsStop& stop : design_.Draw(random.AsUniforms())) {
      const FieldWork::Found found = work.Examine(stop.unit, stop.take, stop.parts);
      selected.push_back({terrain().populations[stop.unit] / stop.parts, 1 / stop.weight, 0,
                          static_cast<double>(found.examined), found.total,
                          static_cast<int>(stop.draws)});
      layout.psus.push_back({stop.stratum,
                             terrain().spots.empty() ? Spot() : spot_of_(stop),
                             {},
                             stop.squared_weights,
                             stop.excess_people});
    }
    const FixedEstimates all = Finish(std::move(selected), layout, work);
    work.result.estimates = {all.ht, all.ratio};
    return work.result;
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
