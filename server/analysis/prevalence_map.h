// The modelled prevalence of every PSU. It rests on a model, and so is kept apart from the
// headline.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/model/psu_forecast.h"
#include "engine/support/json_fields.h"
#include "server/analysis/plan_frame.h"
#include "server/monitor/survey_map.h"

namespace caravan {

struct ModelledDistrict {
  std::string district;
  uint64_t psus = 0, visited = 0;
  double population = 0, modelled_cases = 0, modelled_prevalence = 0;
  double psus_above = 0;  // The number that are expected to be above the threshold.
  CARAVAN_JSON_FIELDS(ModelledDistrict, district, psus, visited, population, modelled_cases,
                      modelled_prevalence, psus_above)
};

struct RankedPlace {
  std::string psu, name, district;
  double population = 0, modelled_prevalence = 0, lower = 0, upper = 0, chance_above = 0;
  CARAVAN_JSON_FIELDS(RankedPlace, psu, name, district, population, modelled_prevalence, lower,
                      upper, chance_above)
};

struct ModelledSummary {
  std::true_type modelled;
  uint64_t psus = 0, results = 0;
  double threshold = 0;
  double range = 0;  // The distance at which the correlation between PSUs has halved.
  std::string distance_unit;
  std::vector<std::string> covariates;
  std::vector<ModelledDistrict> districts;  // The highest prevalence first. None if there is one.
  std::vector<RankedPlace> places;          // The first of the unvisited ones.
  Warnings warnings;
  CARAVAN_JSON_FIELDS(ModelledSummary, modelled, psus, results, threshold, range, distance_unit,
                      covariates, districts, places, warnings)
};

// It points into the teams' plans.
struct PrevalenceMap {
  struct Psu {
    ModelledPsu modelled;
    const v1::Counts* counts = nullptr;  // If it was visited.
    uint32_t rank = 0;  // From 1, among those that were not, by their modelled prevalence.
  };

  const v1::Plan* plan;
  PlanFrame frame;
  std::vector<Psu> psus = {};  // By the frame's units.
  ModelledSummary summary = {};
  MapGeography geography = {};

  // Its own, or else its stratum.
  absl::string_view DistrictOf(size_t unit) const;
};

// By default the threshold is the plan's, or else twice the modelled prevalence of the whole frame.
absl::StatusOr<PrevalenceMap> MapPrevalence(const std::vector<TeamState>& teams,
                                            std::optional<double> threshold);

}  // namespace caravan
