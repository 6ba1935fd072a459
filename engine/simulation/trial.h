// One survey, run against a known truth by the code that the tablets and the server run.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/estimation/cluster_sums.h"
#include "engine/sampling/places.h"
#include "engine/sampling/team_routes.h"
#include "engine/simulation/random.h"

namespace caravan {

// The frame, by unit. A truth is each unit's number of cases.
struct Terrain {
  std::vector<double> populations;
  std::vector<Spot> spots;  // Empty without coordinates.
  bool degrees = false;
  uint32_t take = 0;  // People to sample in each PSU; 0 for all.
  uint32_t teams = 1;
  LimitsRule limits;
  std::shared_ptr<const RoadTimes> roads = {};  // With it, teams travel by road.
  std::vector<uint32_t> road_nodes = {};
};

struct TrialResult {
  double psus = 0;
  double examined = 0;
  double cases = 0;
  double distance = 0;
  // In the order of the design's list in estimators.h. Reach them through estimate().
  std::array<Estimate, 3> estimates;
  std::vector<Estimate> further_estimates = {};
  double hours = 0;  // Of driving, where teams travel by road. `distance` is then by road too.

  void Add(const Drive& drive) {
    distance += drive.km;
    hours += drive.hours;
  }

  const Estimate& estimate(size_t index) const {
    return index < estimates.size() ? estimates[index]
                                    : further_estimates[index - estimates.size()];
  }
  // Sets one for each entry of such a list.
  template <typename Table, typename Read>
  void SetEstimates(const Table& table, Read read) {
    for (size_t i = 0; i < table.size(); ++i)
      (i < estimates.size() ? estimates[i] : further_estimates.emplace_back()) =
          read(table[i].member);
  }
};

class Trial {
 public:
  virtual ~Trial() = default;
  // Several threads may call it at once.
  virtual TrialResult Run(std::span<const double> truth, TrialRandom& random) const = 0;
};

// The field work of one trial, tallied.
class FieldWork {
 public:
  struct Found {
    uint64_t examined = 0;
    uint64_t positive = 0;
    PsuTotal total;

    UnitResult AsResult() const { return {total, static_cast<double>(examined)}; }
  };

  // What these point to must outlive it.
  FieldWork(const Terrain* terrain, std::span<const double> truth, TrialRandom* random)
      : terrain_(*terrain), truth_(truth), random_(*random) {}

  // The next stop is a team's first.
  void NewTeam() { last_.reset(); }
  // The team travels there, and examines the usual take.
  Found Visit(uint32_t unit);
  // With no travel. The stop stands for one of the unit's `parts`.
  Found Examine(uint32_t unit, uint32_t take, uint32_t parts = 1);

  TrialResult result;

 private:
  const Terrain& terrain_;
  std::span<const double> truth_;
  TrialRandom& random_;
  std::optional<uint32_t> last_;
};

}  // namespace caravan
