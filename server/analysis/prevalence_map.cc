#include "server/analysis/prevalence_map.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_format.h"
#include "engine/model/prevalence_model.h"
#include "server/analysis/known_results.h"
#include "server/analysis/messages.h"

namespace caravan {
namespace {

constexpr size_t kPlacesListed = 30;
constexpr size_t kFewResults = 30;

constexpr WarningKind kMapFromFew = {"map_from_few",
                                     "the model rests on only {count|PSU}, so most of the map "
                                     "shows its assumptions and not the data"};
constexpr WarningKind kMapLeavesOut = {
    "map_leaves_out", "the model leaves out {count|PSU} whose results are mostly still pending"};

double UsualThreshold(const v1::Plan& plan, const ModelFrame& model, const ModelledField& field) {
  if (plan.threshold() > 0 && !plan.screening_triggers()) return plan.threshold();
  double cases = 0;
  double people = 0;
  for (size_t unit = 0; unit < model.size(); ++unit) {
    cases += model.populations[unit] * MeanPrevalence(field.logits[unit]);
    people += model.populations[unit];
  }
  const double share = cases / people;
  return std::stod(absl::StrFormat("%.2g", std::min(2 * share, (1 + share) / 2)));
}

// Returns how many there are.
size_t MarkVisited(const std::vector<TeamState>& teams, PrevalenceMap& map) {
  size_t visited = 0;
  for (const TeamState& team : teams) {
    const Route& route = team.journal->route();
    for (size_t i = 0; i < route.visits().size(); ++i) {
      const v1::Counts* counts = team.results.stops[i].counts();
      map.psus[map.frame.UnitOf(route.plan(), route.visits()[i].stop)].counts = counts;
      visited += counts == nullptr ? 0 : 1;
    }
  }
  return visited;
}

void RankUnvisited(PrevalenceMap& map) {
  std::vector<uint32_t> units;
  for (uint32_t unit = 0; unit < map.psus.size(); ++unit) {
    if (map.psus[unit].counts == nullptr) units.push_back(unit);
  }
  std::stable_sort(units.begin(), units.end(), [&map](uint32_t a, uint32_t b) {
    return map.psus[a].modelled.prevalence > map.psus[b].modelled.prevalence;
  });
  for (uint32_t rank = 0; rank < units.size(); ++rank) {
    map.psus[units[rank]].rank = rank + 1;
    if (rank >= kPlacesListed) continue;
    const auto [leg, index] = map.frame.psus()[units[rank]];
    const ModelledPsu& own = map.psus[units[rank]].modelled;
    map.summary.places.push_back({std::string(leg->id(index)), std::string(leg->name(index)),
                                  std::string(map.DistrictOf(units[rank])), leg->population(index),
                                  own.prevalence, own.lower, own.upper, own.chance_above});
  }
}

std::vector<ModelledDistrict> SumDistricts(const PrevalenceMap& map, const ModelFrame& model) {
  std::map<absl::string_view, ModelledDistrict> by_name;
  for (size_t unit = 0; unit < map.psus.size(); ++unit) {
    const PrevalenceMap::Psu& psu = map.psus[unit];
    ModelledDistrict& district = by_name[map.DistrictOf(unit)];
    ++district.psus;
    district.visited += psu.counts == nullptr ? 0 : 1;
    district.population += model.populations[unit];
    district.modelled_cases += model.populations[unit] * psu.modelled.prevalence;
    district.psus_above += psu.modelled.chance_above;
  }
  std::vector<ModelledDistrict> districts;
  if (by_name.size() == 1) return districts;
  for (auto& [name, district] : by_name) {
    district.district = std::string(name);
    district.modelled_prevalence = district.modelled_cases / district.population;
    districts.push_back(std::move(district));
  }
  std::stable_sort(districts.begin(), districts.end(), [](const auto& a, const auto& b) {
    return a.modelled_prevalence > b.modelled_prevalence;
  });
  return districts;
}

}  // namespace

absl::string_view PrevalenceMap::DistrictOf(size_t unit) const {
  const auto [leg, index] = frame.psus()[unit];
  return leg->psus.has_district() ? TextAt(leg->psus.district(), index)
                                  : plan->legs(static_cast<int>(leg->index)).stratum();
}

absl::StatusOr<PrevalenceMap> MapPrevalence(const std::vector<TeamState>& teams,
                                            std::optional<double> threshold) {
  const v1::Plan& plan = teams.front().plan();
  if (threshold && !(*threshold > 0 && *threshold < 1))
    return MakeError(messages::kBadMapThreshold);
  if (plan.coordinates() == v1::COORDINATES_NONE) return MakeError(messages::kMapNeedsPositions);
  PrevalenceMap map = {&plan, PlanFrame(teams)};
  const std::vector<Observation> results = KnownResults(teams, map.frame, false);
  if (results.empty()) return MakeError(messages::kMapNeedsResults);
  ASSIGN_OR_RETURN(map.geography, GeographyOf(teams));
  const ModelFrame model = map.frame.Model();
  const ModelledField field = ModelPrevalence(model, results);

  ModelledSummary& summary = map.summary;
  summary.psus = model.size();
  summary.results = results.size();
  summary.threshold = threshold ? *threshold : UsualThreshold(plan, model, field);
  summary.range = field.range;
  summary.distance_unit = plan.coordinates() == v1::COORDINATES_DEGREES ? "km" : "map units";
  summary.covariates = CovariateNames(plan);
  map.psus.reserve(model.size());
  auto result = results.begin();
  for (uint32_t unit = 0; unit < model.size(); ++unit) {
    const Observation known =
        result != results.end() && result->unit == unit ? *result++ : Observation();
    map.psus.push_back(
        {ModelPsu(field.logits[unit], model.populations[unit], known, summary.threshold)});
  }
  const size_t visited = MarkVisited(teams, map);
  RankUnvisited(map);
  summary.districts = SumDistricts(map, model);
  if (results.size() < kFewResults)
    summary.warnings.push_back({&kMapFromFew, {{"count", results.size()}}});
  if (visited > results.size())
    summary.warnings.push_back({&kMapLeavesOut, {{"count", visited - results.size()}}});
  return map;
}

}  // namespace caravan
