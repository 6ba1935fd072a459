#include "engine/estimation/imputation.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "absl/functional/function_ref.h"
#include "engine/estimation/logistic_posterior.h"

namespace caravan {
namespace {

double CasesAmong(double people, double chance, TrialRandom& random) {
  if (people <= 1000) {
    double cases = 0;
    for (int i = 0; i < static_cast<int>(people); ++i) cases += random.Chance(chance) ? 1 : 0;
    return cases;
  }
  if (chance > 0.5) return people - CasesAmong(people, 1 - chance, random);
  const double mean = people * chance;
  if (mean < 30) return random.Poisson(mean);
  return std::clamp(std::round(mean + std::sqrt(mean * (1 - chance)) * random.Normal()), 0.0,
                    people);
}

using Outcomes = LogisticPosterior::Outcomes;

// One logistic model, and the people whom it fills in.
struct ImputationStep {
  bool by_screening;
  // What a cell teaches the model, given its cases so far.
  absl::FunctionRef<Outcomes(const PeopleCell&, double cases)> seen;
  absl::FunctionRef<double(const PeopleCell&)> unknown;
};

// Cells that differ only in what the groups look at.
struct Block {
  size_t pattern = 0;
  double unknown = 0;
  std::vector<size_t> cells = {};
};

void FillIn(const SurveySample& sample, const ImputationStep& step, uint64_t seed,
            std::vector<CompletedCases>& sets) {
  std::map<std::vector<uint32_t>, std::vector<size_t>> cells_by_pattern;
  for (size_t c = 0; c < sample.cells.size(); ++c) {
    const PeopleCell& cell = sample.cells[c];
    const SampledPsu& psu = sample.psus[cell.psu];
    std::vector<uint32_t> pattern = {cell.sex, cell.band, psu.stratum, psu.weight_class};
    if (step.by_screening) pattern.push_back(static_cast<uint32_t>(cell.screening));
    pattern.insert(pattern.end(), cell.covariates.begin(), cell.covariates.end());
    cells_by_pattern[pattern].push_back(c);
  }
  std::vector<std::vector<uint32_t>> patterns;
  std::vector<size_t> pattern_of(sample.cells.size());
  std::map<std::tuple<size_t, uint32_t, Screened, uint32_t>, Block> blocks;
  for (const auto& [pattern, cells] : cells_by_pattern) {
    for (const size_t c : cells) {
      const PeopleCell& cell = sample.cells[c];
      pattern_of[c] = patterns.size();
      if (step.unknown(cell) == 0) continue;
      Block& block = blocks[{patterns.size(), cell.psu, cell.screening, cell.census_band}];
      block.pattern = patterns.size();
      block.unknown += step.unknown(cell);
      block.cells.push_back(c);
    }
    patterns.push_back(pattern);
  }
  if (blocks.empty()) return;

  LogisticPosterior posterior(patterns);
  TrialRandom random(seed);
  TrialRandom sharing(~seed);
  for (CompletedCases& cases : sets) {
    std::vector<Outcomes> outcomes(patterns.size());
    for (size_t c = 0; c < cases.size(); ++c) {
      const Outcomes seen = step.seen(sample.cells[c], cases[c]);
      outcomes[pattern_of[c]].trials += seen.trials;
      outcomes[pattern_of[c]].cases += seen.cases;
    }
    const std::vector<double> chances = posterior.Draw(outcomes, random);
    for (const auto& [key, block] : blocks) {
      double people = block.unknown;
      double left = CasesAmong(people, chances[block.pattern], random);
      for (size_t i = 0; left > 0; ++i) {
        const double here = step.unknown(sample.cells[block.cells[i]]);
        const double share = here == people ? left : sharing.Hypergeometric(people, left, here);
        cases[block.cells[i]] += share;
        left -= share;
        people -= here;
      }
    }
  }
}

bool WasScreened(const PeopleCell& cell) { return cell.screening != Screened::kNotDone; }

}  // namespace

void ClassifyByWeight(SurveySample& sample) {
  std::vector<double> examined(sample.psus.size());
  for (const PeopleCell& cell : sample.cells) examined[cell.psu] += cell.participants();
  std::vector<double> each(examined.size());
  for (size_t h = 0; h < each.size(); ++h)
    each[h] = examined[h] > 0 ? sample.psus[h].weight * sample.psus[h].population / examined[h] : 0;
  std::vector<double> sorted = each;
  std::erase(sorted, 0);
  std::sort(sorted.begin(), sorted.end());
  for (size_t h = 0; h < each.size(); ++h) {
    // Class 0 is for PSUs of no weight.
    const double steps =
        each[h] > 0 ? std::log(each[h] / sorted[sorted.size() / 2]) / std::log(3) : 0;
    sample.psus[h].weight_class =
        each[h] > 0 ? static_cast<uint32_t>(std::clamp(std::round(steps), -4.0, 4.0) + 5) : 0;
  }
}

bool CanImpute(const SurveySample& sample) {
  PeopleCell screened;
  PeopleCell all;
  for (const PeopleCell& cell : sample.cells) {
    all.positive += cell.positive;
    all.negative += cell.negative + cell.cleared;
    if (!WasScreened(cell)) continue;
    screened.positive += cell.positive;
    screened.negative += cell.negative;
    screened.missing += cell.missing;
  }
  const PeopleCell& needed = screened.missing > 0 ? screened : all;
  return needed.positive > 0 && needed.negative > 0;
}

std::vector<CompletedCases> ImputeResults(const SurveySample& sample, uint32_t sets,
                                          uint64_t seed) {
  const bool negatives_were_tested =
      std::any_of(sample.cells.begin(), sample.cells.end(), [](const PeopleCell& cell) {
        return cell.screening == Screened::kNegative && cell.negative + cell.positive > 0;
      });
  std::vector<CompletedCases> completed(sets, ConfirmedCases(sample));
  FillIn(sample,
         {true,
          [](const PeopleCell& cell, double /*cases*/) {
            return WasScreened(cell) ? Outcomes{cell.negative + cell.positive, cell.positive}
                                     : Outcomes();
          },
          [&](const PeopleCell& cell) {
            const bool cleared = cell.screening == Screened::kNegative && !negatives_were_tested;
            return WasScreened(cell) && !cleared ? cell.missing : 0;
          }},
         seed, completed);
  FillIn(sample,
         {false,
          [](const PeopleCell& cell, double cases) {
            return Outcomes{WasScreened(cell) ? cell.participants() : cell.known(), cases};
          },
          [](const PeopleCell& cell) { return WasScreened(cell) ? 0 : cell.missing; }},
         seed + 1, completed);
  return completed;
}

std::vector<CompletedCases> ImputeAbsent(const SurveySample& sample,
                                         std::vector<CompletedCases> sets, uint64_t seed) {
  FillIn(sample,
         {false,
          [](const PeopleCell& cell, double cases) {
            return Outcomes{cell.participants(), cases};
          },
          [](const PeopleCell& cell) { return cell.absent; }},
         seed + 2, sets);
  return sets;
}

CompletedCases MeanCases(std::span<const CompletedCases> sets) {
  CompletedCases mean(sets.front().size());
  for (const CompletedCases& cases : sets) {
    for (size_t c = 0; c < mean.size(); ++c) mean[c] += cases[c];
  }
  for (double& cases : mean) cases /= static_cast<double>(sets.size());
  return mean;
}

}  // namespace caravan
