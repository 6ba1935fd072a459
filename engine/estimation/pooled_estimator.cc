#include "engine/estimation/pooled_estimator.h"

#include <algorithm>
#include <map>

#include "engine/estimation/imputation.h"
#include "engine/estimation/rubins_rules.h"

namespace caravan {

PooledEstimator::PooledEstimator(const SurveySample& sample, const SampleWeights& weights,
                                 std::span<const CompletedCases> sets, const LimitsRule& rule)
    : sample_(sample), weights_(weights), sets_(sets), mean_(MeanCases(sets)), rule_(rule) {}

double PooledEstimator::People(const Group& group) const {
  double people = 0;
  for (size_t c = 0; c < group.size(); ++c) {
    if (group[c]) people += weights_.Of(sample_, c) * weights_.cells[c].count;
  }
  return people;
}

double PooledEstimator::Cases(const Group& group, const CompletedCases& cases) const {
  double total = 0;
  for (size_t c = 0; c < group.size(); ++c) {
    if (cases[c] > 0 && group[c]) total += weights_.Of(sample_, c) * cases[c];
  }
  return total;
}

PooledEstimator::OneSet PooledEstimator::Prevalence(const Group& group, double people,
                                                    const CompletedCases& cases) const {
  const double prevalence = Cases(group, cases) / people;
  std::vector<CellValue> values(group.size());
  for (size_t c = 0; c < group.size(); ++c) {
    if (group[c]) values[c] = {1 / people, -prevalence / people};
  }
  Linearised linearised = Linearise(sample_, weights_, cases, values);
  return {prevalence, sample_.variance(linearised.terms, 0), std::move(linearised)};
}

PooledEstimator::OneSet PooledEstimator::Total(const Group& group, double people,
                                               const CompletedCases& cases,
                                               EstimatorForm form) const {
  // Only the ratio form scales the weights to the frame.
  const double unit = 1 / people / (form == EstimatorForm::kRatio ? 1 : weights_.scale);
  std::vector<CellValue> values(group.size());
  for (size_t c = 0; c < group.size(); ++c) {
    if (group[c]) values[c].per_case = unit;
  }
  OneSet out = {unit * Cases(group, cases), {}, Linearise(sample_, weights_, cases, values)};
  const double rate = form == EstimatorForm::kRatio ? 0 : out.linearised.rate;
  const double guess_unit = form == EstimatorForm::kAssisted ? weights_.eligible_share / people : 0;
  for (size_t h = 0; h < sample_.psus.size(); ++h) {
    if (weights_.psus[h].size == 0) continue;
    const double guess = guess_unit * sample_.psus[h].guess;
    out.linearised.terms[h].value += rate * weights_.psus[h].size - guess;
    out.estimate -= sample_.psus[h].weight * guess;
  }
  for (size_t s = 0; s < sample_.strata.size(); ++s)
    out.estimate += weights_.strata_lost[s] ? 0 : guess_unit * sample_.strata[s].guess;
  out.variance = sample_.variance(out.linearised.terms, rate);
  return out;
}

int PooledEstimator::Freedom(const Group& group, int of_design, double effective_people) const {
  std::vector<bool> inside(sample_.psus.size());
  for (size_t c = 0; c < group.size(); ++c) {
    if (group[c] && weights_.cells[c].count > 0) inside[sample_.cells[c].psu] = true;
  }
  int draws_inside = 0;
  int lost = 0;
  bool certain = true;  // Every PSU that was reached had probability 1.
  bool lost_by_chance = false;
  for (size_t h = 0; h < inside.size(); ++h) {
    const SampledPsu& psu = sample_.psus[h];
    if (psu.weight == 0) continue;
    const bool random = psu.weight != 1 || psu.draws > 0;
    const bool reached = weights_.psus[h].examined > 0;
    draws_inside += inside[h] ? std::max(psu.draws, 1) : 0;
    lost += reached ? 0 : 1;
    certain &= !(reached && random);
    lost_by_chance |= !reached && random;
  }
  // Where every PSU of the frame was taken, only the second stage varies, and people are many.
  if (certain && lost == 0 && weights_.scale <= 1 + 1e-12)
    return static_cast<int>(std::min(effective_people - 1, 1e6));
  // PSUs that were certain say nothing of how the others vary.
  if (certain && lost_by_chance) return 0;
  return std::min(draws_inside - 1, std::max(of_design - lost, 1));
}

Influence PooledEstimator::InfluenceOf(const Group& group, double people,
                                       const Linearised& linearised,
                                       std::vector<size_t>& added) const {
  struct Part {
    double cases = 0;
    double people = 0;
    double residual = 0;
    double examined = 0;
  };
  // A network counts once, under its first PSU.
  std::map<uint32_t, size_t> networks;
  std::vector<size_t> first(sample_.psus.size());
  std::vector<Part> parts(sample_.psus.size());
  for (size_t h = 0; h < parts.size(); ++h) {
    const SampledPsu& psu = sample_.psus[h];
    first[h] = psu.network ? networks.emplace(*psu.network, h).first->second : h;
    parts[first[h]].residual += psu.weight * linearised.terms[h].residual;
  }
  for (size_t c = 0; c < group.size(); ++c) {
    if (!group[c]) continue;
    Part& part = parts[first[sample_.cells[c].psu]];
    const double weight = weights_.Of(sample_, c) / people;
    part.cases += weight * mean_[c];
    part.people += weight * weights_.cells[c].count;
    part.examined += weights_.cells[c].count;
  }
  Influence influence;
  for (size_t h = 0; h < parts.size(); ++h) {
    if (first[h] != h || sample_.psus[h].weight == 0 || weights_.psus[h].examined == 0) continue;
    const Part& part = parts[h];
    std::vector<double> chances = sample_.psus[h].starts;
    if (chances.empty()) chances = {std::min(linearised.terms[h].probability, 1.0)};
    const auto shares = static_cast<double>(chances.size());
    for (const double chance : chances) {
      added.push_back(h);
      influence.AddPsu(chance, sample_.psus[h].draws, part.cases / shares, part.people / shares,
                       part.residual / shares, weights_.psus[h].fraction, part.examined / shares);
    }
  }
  return influence;
}

PooledEstimate PooledEstimator::Estimate(const Group& group, double people,
                                         EstimatorForm form) const {
  PooledEstimate out;
  out.population = people;
  double squared_weights = 0;
  for (size_t c = 0; c < group.size(); ++c) {
    if (!group[c]) continue;
    const PeopleCell& cell = sample_.cells[c];
    out.examined += cell.participants();
    out.confirmed += cell.positive;
    out.missing += cell.missing;
    squared_weights += weights_.cells[c].count * std::pow(weights_.Of(sample_, c), 2);
  }
  // Kish's effective number. An imputed result is no evidence that cases are absent.
  const double effective = people * people / squared_weights *
                           (sets_.size() > 1 ? 1 - out.missing / std::max(out.examined, 1.0) : 1);
  const double weighted_cases = Cases(group, mean_);
  const double scale = form == EstimatorForm::kRatio ? 1 : weights_.scale;

  const auto pool = [&](bool of_total, Share& share) {
    const auto one = [&](const CompletedCases& cases) {
      return of_total ? Total(group, people, cases, form) : Prevalence(group, people, cases);
    };
    RubinsRules rules;
    const OneSet mean = one(mean_);
    if (sets_.size() == 1) {
      rules.Add(mean.estimate, mean.variance.variance);
    } else {
      for (const CompletedCases& cases : sets_) {
        const OneSet set = one(cases);
        rules.Add(set.estimate, set.variance.variance);
      }
    }
    out.freedom = rules.Freedom(Freedom(group, mean.variance.freedom, effective));
    std::vector<size_t> added;
    const Influence influence = InfluenceOf(group, people * scale, mean.linearised, added);
    out.too_skewed = TooSkewed(influence);
    out.dominant = DominantPsuOf(influence);
    if (out.dominant) out.dominant->index = added[out.dominant->index];
    out.missing_information = rules.missing_information();
    out.imputation_error = rules.imputation_error();
    share = {rules.estimate(), rules.variance(), {}, {}};
    for (const auto& [limits, rule] : {std::pair(&share.limits, rule_), {&share.usual, {}}}) {
      *limits = LimitsBy(rule, share.estimate, share.variance, 1, out.freedom, influence);
      const double unseen = UpperLimitWithNoCase(rule, effective, 1 / scale, influence);
      if (weighted_cases == 0) {
        // Only the guesses of kAssisted can give a variance here.
        *limits = {0, std::max(unseen, share.variance > 0 ? limits->upper : 0)};
      } else if (weighted_cases >= people * (1 - 1e-12)) {
        *limits = {std::min(1 - unseen, limits->lower), 1};
      }
    }
  };
  pool(true, out.total);
  if (form == EstimatorForm::kRatio) {
    pool(false, out.prevalence);
  } else {
    out.prevalence = out.total;
  }
  const double p = out.prevalence.estimate;
  if (weighted_cases > 0 && p > 0 && p < 1 - 1e-12)
    out.design_effect = out.prevalence.variance * (out.examined - 1) / (p * (1 - p));
  return out;
}

PooledEstimate PooledEstimator::All() const {
  const Group everyone(sample_.cells.size(), true);
  return Estimate(everyone, People(everyone), weights_.form);
}

PooledEstimator::Point PooledEstimator::PointOfAll() const {
  const Group everyone(sample_.cells.size(), true);
  const double people = People(everyone);
  RubinsRules rules;
  for (const CompletedCases& cases : sets_) {
    rules.Add(weights_.form == EstimatorForm::kRatio
                  ? Cases(everyone, cases) / people
                  : Total(everyone, people, cases, weights_.form).estimate,
              0);
  }
  return {rules.estimate(), people};
}

std::optional<PooledEstimate> PooledEstimator::Of(const Group& group) const {
  const double people = People(group);
  if (people == 0) return std::nullopt;
  return Estimate(group, people, EstimatorForm::kRatio);
}

double PooledEstimator::VarianceOfDifference(const Group& first, const Group& second) const {
  const double first_people = People(first);
  const double second_people = People(second);
  RubinsRules rules;
  for (const CompletedCases& cases : sets_) {
    const double a = Cases(first, cases) / first_people;
    const double b = Cases(second, cases) / second_people;
    std::vector<CellValue> values(cases.size());
    for (size_t c = 0; c < values.size(); ++c) {
      const double in_first = first[c] ? 1 / first_people : 0;
      const double in_second = second[c] ? 1 / second_people : 0;
      values[c] = {in_first - in_second, b * in_second - a * in_first};
    }
    rules.Add(a - b,
              sample_.variance(Linearise(sample_, weights_, cases, values).terms, 0).variance);
  }
  return rules.variance();
}

}  // namespace caravan
