#include "engine/simulation/adaptive_trials.h"

#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "engine/estimation/estimators.h"
#include "engine/estimation/fixed_layout.h"
#include "engine/estimation/sample_builders.h"
#include "engine/roads/road_times.h"

namespace caravan {
namespace {

// Returns how many were skipped. It works on a copy, which the compiler can keep in registers.
uint32_t SkipToStop(SequentialWalk& walk, TrialRandom& random) {
  SequentialWalk ahead = walk;
  while (!ahead.done() && !ahead.Next().Selects(random.Uniform())) ahead.Step(Outcome::kSkipped);
  const auto skipped = static_cast<uint32_t>(ahead.position() - walk.position());
  walk = ahead;
  return skipped;
}

// For each unit, and for the end, the sum over the units before it.
std::vector<double> SumsBefore(const std::vector<double>& values) {
  std::vector<double> sums(values.size() + 1);
  std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
  return sums;
}

class WalkedTrial : public Trial {
 public:
  WalkedTrial(Terrain terrain, SequentialSetting setting)
      : terrain_(std::move(terrain)),
        setting_(std::move(setting)),
        people_before_(SumsBefore(terrain_.populations)),
        size_before_(SumsBefore(setting_.guess_sizes)) {}

  TrialResult Run(std::span<const double> truth, TrialRandom& random) const override {
    FieldWork work(&terrain_, truth, &random);
    SequentialSampleBuilder builder(setting_.expected_prevalence, terrain_.limits);
    uint32_t unit = 0;
    uint32_t team = 0;
    for (const SequentialSetting::Leg& leg : setting_.legs) {
      if (std::exchange(team, leg.team) != leg.team) work.NewTeam();
      builder.StartLeg();
      SequentialWalk walk(leg.rule, leg.probabilities);
      while (!walk.done()) {
        const uint32_t from = unit;
        unit += SkipToStop(walk, random);
        builder.Skip(people_before_[unit] - people_before_[from],
                     size_before_[unit] - size_before_[from]);
        if (walk.done()) break;
        const Chance chance = walk.Next();
        const FieldWork::Found found = work.Visit(unit);
        builder.Select(terrain_.populations[unit], setting_.guess_sizes[unit], chance.probability,
                       !chance.InformsGuess(), found.AsResult());
        walk.Step(setting_.hot[unit++].IsHot(found.positive, found.examined) ? Outcome::kHot
                                                                             : Outcome::kCold);
      }
    }
    const SequentialEstimates all = EstimateSequential(builder.sample());
    work.result.SetEstimates(kSequentialEstimators, [&](auto member) { return all.*member; });
    return work.result;
  }

 private:
  Terrain terrain_;
  SequentialSetting setting_;
  std::vector<double> people_before_;
  std::vector<double> size_before_;
};

class ExpandedTrial : public Trial {
 public:
  ExpandedTrial(Terrain terrain, ClusterSetting setting)
      : terrain_(std::move(terrain)), setting_(std::move(setting)) {}

  TrialResult Run(std::span<const double> truth, TrialRandom& random) const override {
    FieldWork work(&terrain_, truth, &random);
    const FixedDesign& design = setting_.initial;
    const std::vector<uint32_t> sample = design.Draw(random.AsUniforms());
    std::span<const uint32_t> rest = sample;
    ClusterSums sums;
    uint32_t begin = 0;
    for (size_t at = 0; at < setting_.domains.size(); begin += design.stratum_lengths[at++]) {
      sums.Add(RunDomain(at, begin, rest.first(design.stratum_sizes[at]), work));
      rest = rest.subspan(design.stratum_sizes[at]);
    }
    work.result.SetEstimates(ClusterEstimators(setting_.simple), [&](auto member) {
      return sums.Finish(sums.*member, terrain_.limits);
    });
    return work.result;
  }

 private:
  // The nearest to the last stop, as on a tablet. Of a vast list only the latest are looked at.
  uint32_t TakeNext(std::vector<uint32_t>& open, uint32_t begin,
                    std::optional<uint32_t> last) const {
    constexpr std::ptrdiff_t kLookedAt = 1000;
    auto next = open.end() - 1;
    const auto first = open.end() - std::min(std::ssize(open), kLookedAt);
    if (last && terrain_.roads) {
      const uint32_t* nodes = &terrain_.road_nodes[begin];
      Trip least = kNoTrip;
      for (auto unit = open.end(); unit != first;) {
        --unit;
        const Trip trip = terrain_.roads->Between(nodes[*last], nodes[*unit], least);
        if (trip < least) std::tie(least, next) = std::pair(trip, unit);
      }
    } else if (last && !terrain_.spots.empty()) {
      const Spot* spots = &terrain_.spots[begin];
      next = std::min_element(first, open.end(), [&](uint32_t a, uint32_t b) {
        return SquaredDistance(spots[a], spots[*last]) < SquaredDistance(spots[b], spots[*last]);
      });
    }
    const uint32_t unit = std::exchange(*next, open.back());
    open.pop_back();
    return unit;
  }

  ClusterSums RunDomain(size_t at, uint32_t begin, std::span<const uint32_t> drawn,
                        FieldWork& work) const {
    const ClusterSetting::Domain& domain = setting_.domains[at];
    const uint32_t units = setting_.initial.stratum_lengths[at];
    std::vector<uint32_t> initial(drawn.begin(), drawn.end());
    for (uint32_t& unit : initial) unit -= begin;
    ClusterExpansion expansion(units, initial, {domain.links.ends, domain.links.neighbours},
                               domain.max_added);
    absl::flat_hash_map<uint32_t, UnitResult> results;
    std::vector<uint32_t> open(initial.rbegin(), initial.rend());
    std::optional<uint32_t> last;
    work.NewTeam();
    while (!open.empty()) {
      const uint32_t unit = TakeNext(open, begin, last);
      if (!expansion.IsOpen(unit)) continue;
      last = unit;
      const FieldWork::Found found = work.Visit(begin + unit);
      results[unit] = found.AsResult();
      results[unit].population = terrain_.populations[begin + unit];
      expansion.Visit(unit, setting_.hot[begin + unit].IsHot(found.positive, found.examined));
      if (!expansion.IsHot(unit)) continue;
      for (const uint32_t neighbour : expansion.NeighboursOf(unit)) {
        if (expansion.AddedBy(neighbour) == unit) open.push_back(neighbour);
      }
    }

    const std::vector<Network> networks = expansion.Networks();
    const auto people = std::span(terrain_.populations).subspan(begin, units);
    ClusterDomain sampled = {networks, initial, units, results.size(),
                             std::accumulate(people.begin(), people.end(), 0.0)};
    if (!setting_.simple) {
      sampled.probabilities = std::span(setting_.initial.probabilities).subspan(begin, units);
      sampled.layout = LayoutOf(setting_.initial, terrain_.populations, drawn);
    }
    return SumDomain(sampled, [&](uint32_t unit) { return std::optional(results.at(unit)); });
  }

  Terrain terrain_;
  ClusterSetting setting_;
};

}  // namespace

std::unique_ptr<Trial> SequentialTrial(Terrain terrain, SequentialSetting setting) {
  return std::make_unique<WalkedTrial>(std::move(terrain), std::move(setting));
}

std::unique_ptr<Trial> ClusterTrial(Terrain terrain, ClusterSetting setting) {
  return std::make_unique<ExpandedTrial>(std::move(terrain), std::move(setting));
}

}  // namespace caravan
