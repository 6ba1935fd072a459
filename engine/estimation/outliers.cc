#include "engine/estimation/outliers.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <map>

namespace caravan {
namespace {

constexpr double kLeastGap = 0.02;   // A smaller difference is not worth a visit, however certain.
constexpr double kLeastFreedom = 3;  // With fewer, the usual variation is not known.
constexpr size_t kMostOutlyingPsus = 20;

double ShareOf(const Proportion& sum) { return sum.count / sum.of; }

void AddProportion(const Proportion& one, Proportion& sum) {
  sum.count += one.count;
  sum.of += one.of;
}

bool ExceedsT(double t, double freedom, double level) {
  return freedom >= kLeastFreedom && t > 0 &&
         (std::isinf(t) || boost::math::cdf(boost::math::students_t(freedom), -t) < level);
}

// The exact binomial test. It keeps a handful of people from making an outlier.
bool ExceedsChance(const Proportion& own, const Proportion& others, double level) {
  if (ShareOf(own) - ShareOf(others) < kLeastGap) return false;
  const double usual = (others.count + 0.5) / (others.of + 1);
  return boost::math::ibeta(own.count, own.of - own.count + 1, usual) < level;
}

// A PSU's empirical logit, and its sampling variance if it had the share of all PSUs.
struct PsuLogit {
  Proportion people;
  size_t unit = 0;  // What may be named: the PSU, or its team.
  double value = 0;
  double variance = 0;
};

double LogitVariance(double count, double of) { return 1 / (count + 0.5) + 1 / (of - count + 0.5); }

std::vector<PsuLogit> LogitsOf(const std::vector<Proportion>& psus, size_t Proportion::*unit) {
  Proportion all;
  for (const Proportion& psu : psus) AddProportion(psu, all);
  std::vector<PsuLogit> logits;
  for (const Proportion& psu : psus) {
    if (psu.of == 0) continue;
    logits.push_back({psu, psu.*unit, std::log((psu.count + 0.5) / (psu.of - psu.count + 0.5)),
                      LogitVariance(ShareOf(all) * psu.of, psu.of)});
  }
  return logits;
}

struct LogitMean {
  double weight = 0, squared_weight = 0, sum = 0;
  Proportion people;

  void Add(const PsuLogit& logit, double between) {
    const double own = 1 / (logit.variance + between);
    weight += own;
    squared_weight += own * own;
    sum += own * logit.value;
    AddProportion(logit.people, people);
  }
  double value() const { return sum / weight; }
};

// How much PSUs usually differ: from their own unit's mean, or else from the mean of all.
struct UsualVariation {
  double between = 0;  // DerSimonian and Laird 1986, the moment estimator.
  double scale = 1;    // Knapp and Hartung 2003, never under 1.
  double freedom = 0;
};

UsualVariation VariationOf(const std::vector<PsuLogit>& logits, bool within_units) {
  UsualVariation usual;
  std::map<size_t, LogitMean> means;
  const auto squares = [&] {
    means.clear();
    for (const PsuLogit& logit : logits)
      means[within_units ? logit.unit : 0].Add(logit, usual.between);
    double sum = 0;
    for (const PsuLogit& logit : logits) {
      const double residual = logit.value - means[within_units ? logit.unit : 0].value();
      sum += residual * residual / (logit.variance + usual.between);
    }
    return sum;
  };
  const double by_chance = squares();
  usual.freedom = static_cast<double>(logits.size() - means.size());
  if (usual.freedom == 0) return usual;
  double slope = 0;
  for (const auto& entry : means)
    slope += entry.second.weight - entry.second.squared_weight / entry.second.weight;
  usual.between = std::max(0.0, (by_chance - usual.freedom) / slope);
  usual.scale = std::max(1.0, squares() / usual.freedom);
  return usual;
}

// Moves the PSUs of the unit that lies furthest above the mean out of `logits`.
std::vector<PsuLogit> TakeHighest(std::vector<PsuLogit>& logits, double between) {
  std::map<size_t, LogitMean> units;
  LogitMean all;
  for (const PsuLogit& logit : logits) {
    units[logit.unit].Add(logit, between);
    all.Add(logit, between);
  }
  const auto height = [&](const auto& unit) {
    return (unit.second.value() - all.value()) * std::sqrt(unit.second.weight);
  };
  const size_t highest =
      std::max_element(units.begin(), units.end(), [&](const auto& a, const auto& b) {
        return height(a) < height(b);
      })->first;
  const auto theirs = std::stable_partition(
      logits.begin(), logits.end(), [&](const PsuLogit& logit) { return logit.unit != highest; });
  std::vector<PsuLogit> taken(theirs, logits.end());
  logits.erase(theirs, logits.end());
  return taken;
}

struct Suspect {
  Outlier outlier;
  bool beyond_variation = false;
  bool beyond_chance = false;
};

Suspect CompareLogits(const std::vector<PsuLogit>& own, const std::vector<PsuLogit>& others,
                      const UsualVariation& usual, double level) {
  LogitMean ours;
  LogitMean theirs;
  for (const PsuLogit& logit : own) ours.Add(logit, usual.between);
  for (const PsuLogit& logit : others) theirs.Add(logit, usual.between);
  const double error = std::sqrt(usual.scale * (1 / ours.weight + 1 / theirs.weight));
  return {{own[0].unit, ShareOf(ours.people), ShareOf(theirs.people)},
          ExceedsT((ours.value() - theirs.value()) / error, usual.freedom, level),
          ExceedsChance(ours.people, theirs.people, level)};
}

}  // namespace

// Rosner's (1983) generalised ESD test, in which one outlier cannot hide another.
std::vector<Outlier> OutlyingPsus(const std::vector<Proportion>& psus, double alpha) {
  std::vector<PsuLogit> logits = LogitsOf(psus, &Proportion::psu);
  const size_t steps = std::min(1 + logits.size() / 10, kMostOutlyingPsus);
  std::vector<Outlier> outliers;
  size_t confirmed = 0;
  for (size_t step = 0; step < steps && logits.size() > 1; ++step) {
    const double level = alpha / static_cast<double>(logits.size());
    std::vector<PsuLogit> own = TakeHighest(logits, VariationOf(logits, false).between);
    // Far from the mean, the variance lies between that at the usual share and that at its own.
    const Proportion& people = own[0].people;
    own[0].variance = std::sqrt(own[0].variance * LogitVariance(people.count, people.of));
    const Suspect suspect = CompareLogits(own, logits, VariationOf(logits, false), level);
    if (!suspect.beyond_chance) continue;
    outliers.push_back(suspect.outlier);
    if (suspect.beyond_variation) confirmed = outliers.size();
  }
  outliers.resize(confirmed);
  return outliers;
}

// Holm's (1979) steps. A team has as many observations as PSUs, however many people it has seen.
std::vector<Outlier> OutlyingTeams(const std::vector<Proportion>& psus, double alpha) {
  std::vector<PsuLogit> logits = LogitsOf(psus, &Proportion::group);
  const UsualVariation usual = VariationOf(logits, true);
  std::vector<Outlier> outliers;
  for (int teams = static_cast<int>(static_cast<double>(logits.size()) - usual.freedom); teams > 1;
       --teams) {
    const std::vector<PsuLogit> own = TakeHighest(logits, usual.between);
    const Suspect suspect = CompareLogits(own, logits, usual, alpha / teams);
    if (!suspect.beyond_variation || !suspect.beyond_chance) break;
    outliers.push_back(suspect.outlier);
  }
  return outliers;
}

// Student's t over PSUs, of the group's count less what its PSU's share would give it.
std::vector<Outlier> OutlyingGroups(const std::vector<Proportion>& cells, double alpha) {
  std::map<size_t, Proportion> psus;
  for (const Proportion& cell : cells) AddProportion(cell, psus[cell.psu]);
  struct Excess {
    double psus = 0, sum = 0, squares = 0;
    Proportion own, others;
  };
  std::map<size_t, Excess> groups;
  for (const Proportion& cell : cells) {
    const Proportion& psu = psus[cell.psu];
    if (cell.of == 0 || cell.of == psu.of) continue;
    Excess& group = groups[cell.group];
    const double excess = cell.count - cell.of * ShareOf(psu);
    ++group.psus;
    group.sum += excess;
    group.squares += excess * excess;
    AddProportion(cell, group.own);
    AddProportion({psu.count - cell.count, psu.of - cell.of}, group.others);
  }
  std::vector<Outlier> outliers;
  for (const auto& [index, group] : groups) {
    if (group.psus <= kLeastFreedom || group.sum <= 0) continue;
    const double level = alpha / static_cast<double>(groups.size());
    const double variance =
        std::max(0.0, group.squares - group.sum * group.sum / group.psus) / (group.psus - 1);
    const double t = variance > 0 ? group.sum / std::sqrt(group.psus * variance) : HUGE_VAL;
    if (ExceedsT(t, group.psus - 1, level) && ExceedsChance(group.own, group.others, level))
      outliers.push_back({index, ShareOf(group.own), ShareOf(group.others)});
  }
  return outliers;
}

}  // namespace caravan
