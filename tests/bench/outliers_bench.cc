// How often the Monitoring page's rule names something in a survey where nothing is wrong, and how
// often it finds a planted fault. The baseline is the usual binomial limit of 3 standard errors.
#include <array>
#include <cmath>
#include <cstdio>
#include <random>

#include "engine/estimation/outliers.h"

namespace caravan {
namespace {

constexpr int kSurveys = 1'000;
constexpr size_t kAgeBands = 6;
constexpr size_t kCellsInPsu = 2 * kAgeBands;

enum Measure { kTookPart, kScreened, kScreenedPositive, kMissing, kMeasures };
constexpr std::array<double, kMeasures> kUsualShares = {0.85, 0.98, 0.10, 0.07};

enum class Variation { kNone, kLogitNormal, kBeta };

struct MadeUpField {
  const char* name;
  size_t psus, teams;
  int people;  // In a PSU, on average.
  Variation variation;
  double spread;  // Between PSUs: about the standard deviation of their logits.
  // A fault: the first PSU, or all those of the first team, have this share of one measure.
  Measure faulty = kMeasures;
  bool whole_team = false;
  double share = 0;
};

using CellCounts = std::array<std::vector<Proportion>, kMeasures>;

double ShareInPsu(const MadeUpField& field, double usual, std::mt19937_64& bits) {
  if (field.variation == Variation::kNone) return usual;
  if (field.variation == Variation::kLogitNormal)
    return 1 /
           (1 + (1 - usual) / usual * std::exp(std::normal_distribution(0.0, field.spread)(bits)));
  const double size = 1 / (field.spread * field.spread * usual * (1 - usual));
  const double with = std::gamma_distribution(size * usual)(bits);
  return with / (with + std::gamma_distribution(size * (1 - usual))(bits));
}

CellCounts MakeCells(const MadeUpField& field, uint64_t seed) {
  std::mt19937_64 bits(seed);
  CellCounts cells;
  for (size_t psu = 0; psu < field.psus; ++psu) {
    std::array<double, kMeasures> shares = {};
    for (size_t measure = 0; measure < kMeasures; ++measure) {
      const bool faulty =
          measure == field.faulty && (field.whole_team ? psu % field.teams : psu) == 0;
      shares[measure] = field.whole_team || !faulty
                            ? ShareInPsu(field, faulty ? field.share : kUsualShares[measure], bits)
                            : field.share;
    }
    const double people = field.people * std::uniform_real_distribution(0.5, 1.5)(bits);
    for (size_t cell = 0; cell < kCellsInPsu; ++cell) {
      // Each measure is a share of those whom the one before has counted.
      int of = static_cast<int>(people / kCellsInPsu + 0.5 * (1 + std::sin(cell)));
      for (size_t measure = 0; measure < kMeasures; ++measure) {
        int count = 0;
        for (int i = 0; i < of; ++i)
          count += static_cast<double>(bits()) < shares[measure] * 0x1p64 ? 1 : 0;
        cells[measure].push_back({1.0 * count, 1.0 * of, psu, cell});
        of = count;
      }
    }
  }
  return cells;
}

// Sums each PSU's cells into `groups` of them.
std::vector<Proportion> Pooled(const std::vector<Proportion>& cells, size_t groups, bool high) {
  std::vector<Proportion> sums(cells.size() / kCellsInPsu * groups);
  for (const Proportion& cell : cells) {
    const size_t group = groups == 2 ? cell.group / kAgeBands : cell.group % groups;
    Proportion& sum = sums[cell.psu * groups + group];
    sum = {sum.count + (high ? cell.count : cell.of - cell.count), sum.of + cell.of, cell.psu,
           group};
  }
  return sums;
}

bool BeyondBinomialLimits(const std::vector<Proportion>& psus) {
  Proportion all;
  for (const Proportion& psu : psus) all = {all.count + psu.count, all.of + psu.of};
  const double usual = all.count / all.of;
  bool any = false;
  for (const Proportion& psu : psus)
    any |= psu.count - psu.of * usual > 3 * std::sqrt(psu.of * usual * (1 - usual));
  return any;
}

// The same 16 checks as server/monitor/field_rates.cc.
void Simulate(const MadeUpField& field) {
  constexpr double kAlpha = 0.05 / 16;
  int named = 0;
  int found = 0;
  int baseline = 0;
  for (uint64_t seed = 0; seed < kSurveys; ++seed) {
    const CellCounts cells = MakeCells(field, seed);
    bool any = false;
    bool any_by_baseline = false;
    for (const auto& [measure, high] : {std::pair(kTookPart, false),
                                        {kScreened, false},
                                        {kScreenedPositive, false},
                                        {kScreenedPositive, true},
                                        {kMissing, true}}) {
      std::vector<Proportion> psus = Pooled(cells[measure], 1, high);
      for (Proportion& psu : psus) psu.group = psu.psu % field.teams;
      any_by_baseline |= BeyondBinomialLimits(psus);
      for (const bool teams : {false, true}) {
        for (const Outlier& outlier : (teams ? OutlyingTeams : OutlyingPsus)(psus, kAlpha)) {
          any = true;
          found +=
              measure == field.faulty && teams == field.whole_team && outlier.index == 0 ? 1 : 0;
        }
      }
      for (const size_t groups : {size_t{2}, kAgeBands}) {
        any |= measure != kScreenedPositive &&
               !OutlyingGroups(Pooled(cells[measure], groups, high), kAlpha).empty();
      }
    }
    named += any ? 1 : 0;
    baseline += any_by_baseline ? 1 : 0;
  }
  std::printf("%3zu PSUs of %d, %2zu teams, %-44s", field.psus, field.people, field.teams,
              field.name);
  if (field.faulty == kMeasures) {
    std::printf("false alarms %4.1f%% (baseline %5.1f%%)\n", 100.0 * named / kSurveys,
                100.0 * baseline / kSurveys);
  } else {
    std::printf("found in %5.1f%%\n", 100.0 * found / kSurveys);
  }
}

}  // namespace
}  // namespace caravan

int main() {
  using caravan::Variation;
  for (const caravan::MadeUpField& field : std::initializer_list<caravan::MadeUpField>{
           {"no variation:", 60, 5, 600, Variation::kNone, 0},
           {"logit-normal, 0.4:", 60, 5, 600, Variation::kLogitNormal, 0.4},
           {"logit-normal, 0.8:", 60, 5, 600, Variation::kLogitNormal, 0.8},
           {"beta, 0.4:", 60, 5, 600, Variation::kBeta, 0.4},
           {"logit-normal, 0.4:", 8, 2, 600, Variation::kLogitNormal, 0.4},
           {"logit-normal, 0.4:", 20, 5, 600, Variation::kLogitNormal, 0.4},
           {"logit-normal, 0.4:", 300, 20, 30, Variation::kLogitNormal, 0.4},
           {"a PSU with 40% taking part, not 85%:", 60, 5, 600, Variation::kLogitNormal, 0.4,
            caravan::kTookPart, false, 0.4},
           {"a PSU with 50% missing, not 7%:", 60, 5, 600, Variation::kLogitNormal, 0.4,
            caravan::kMissing, false, 0.5},
           {"a team with 75% taking part, not 85%:", 60, 5, 600, Variation::kLogitNormal, 0.4,
            caravan::kTookPart, true, 0.75},
           {"a team with 20% missing, not 7%:", 60, 5, 600, Variation::kLogitNormal, 0.4,
            caravan::kMissing, true, 0.2}})
    caravan::Simulate(field);
  std::printf("Over %d seeds each. Target for false alarms: 5%% of surveys\n", caravan::kSurveys);
}
