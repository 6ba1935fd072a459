#include "engine/estimation/sample_weights.h"

#include <algorithm>

#include "engine/estimation/psu_total.h"

namespace caravan {
namespace {

// Sets each cell's count, and each person's share of their PSU.
void ShareWithinPsus(const SurveySample& sample, const Weighting& how, SampleWeights& out) {
  std::vector<std::vector<size_t>> cells_of(sample.psus.size());
  for (size_t c = 0; c < sample.cells.size(); ++c) cells_of[sample.cells[c].psu].push_back(c);
  for (size_t h = 0; h < sample.psus.size(); ++h) {
    BySexAndAge invited = {};
    BySexAndAge participants = {};
    double all_invited = 0;
    double all_participants = 0;
    double& examined = out.psus[h].examined;
    for (const size_t c : cells_of[h]) {
      const PeopleCell& cell = sample.cells[c];
      participants[cell.sex][cell.band] += cell.stands_for * cell.participants();
      invited[cell.sex][cell.band] += cell.stands_for * (cell.participants() + cell.absent);
      examined += cell.participants();
      all_participants += cell.stands_for * cell.participants();
      all_invited += cell.stands_for * (cell.participants() + cell.absent);
    }
    if (examined == 0) continue;
    const BySexAndAge stands_for = ParticipationWeights(invited, participants);
    for (const size_t c : cells_of[h]) {
      const PeopleCell& cell = sample.cells[c];
      if (how.with_absent) {
        out.cells[c] = {cell.participants() + cell.absent, 1 / all_invited};
      } else {
        out.cells[c] = {cell.participants(), how.participation
                                                 ? stands_for[cell.sex][cell.band] / all_invited
                                                 : 1 / all_participants};
      }
      out.cells[c].weight *= cell.stands_for;
    }
  }
}

// Sets each PSU's pool, size and lift, and the scale.
void HandOverUnreached(const SurveySample& sample, bool own_stratum, SampleWeights& out) {
  std::vector<double> selected(sample.strata.size());
  std::vector<double> reached(sample.strata.size());
  for (size_t h = 0; h < sample.psus.size(); ++h) {
    const SampledPsu& psu = sample.psus[h];
    const uint32_t pool = out.psus[h].pool = own_stratum ? psu.stratum : 0;
    selected[pool] += psu.weight * psu.population;
    if (out.psus[h].examined > 0) reached[pool] += psu.weight * psu.population;
  }
  double frame = 0;
  double weighted = 0;
  for (size_t s = 0; s < sample.strata.size(); ++s) {
    out.strata_lost.push_back(selected[s] > 0 && reached[s] == 0);
    if (out.strata_lost[s]) continue;
    frame += sample.strata[s].population;
    weighted += selected[s];
  }
  out.scale = weighted > 0 ? frame / weighted : 0;
  for (size_t h = 0; h < sample.psus.size(); ++h) {
    SampleWeights::Psu& psu = out.psus[h];
    if (reached[psu.pool] == 0) continue;
    psu.size = sample.psus[h].population;
    psu.lift = selected[psu.pool] / reached[psu.pool];
  }
}

}  // namespace

std::optional<double> ListedOverFrame(const SurveySample& sample) {
  double listed = 0;
  double frame = 0;
  for (const SampledPsu& psu : sample.psus) {
    if (!psu.listed) continue;
    listed += psu.weight * *psu.listed;
    frame += psu.weight * psu.population;
  }
  return frame > 0 ? std::optional(listed / frame) : std::nullopt;
}

SampleWeights WeighSample(const SurveySample& sample, const Weighting& how) {
  SampleWeights out;
  out.psus.resize(sample.psus.size());
  out.cells.resize(sample.cells.size());
  out.listed = how.listed;
  out.form = how.listed ? EstimatorForm::kRatio : sample.form;
  out.eligible_share = how.listed ? ListedOverFrame(sample).value_or(1) : how.eligible_share;
  ShareWithinPsus(sample, how, out);
  HandOverUnreached(sample, how.own_stratum, out);

  std::vector<double> people(sample.psus.size());
  for (size_t h = 0; h < people.size(); ++h) {
    const SampledPsu& psu = sample.psus[h];
    const double in_frame = out.eligible_share * psu.population;
    people[h] = how.listed ? psu.listed.value_or(in_frame) : in_frame;
    if (out.psus[h].examined == 0) continue;
    out.psus[h].fraction = SamplingFraction(in_frame, psu.listed.value_or(0), out.psus[h].examined);
  }
  for (size_t c = 0; c < out.cells.size(); ++c) {
    const uint32_t h = sample.cells[c].psu;
    out.cells[c].weight *= people[h] * out.psus[h].lift * out.scale;
  }
  return out;
}

void PostStratifyWeights(const SurveySample& sample, std::span<const uint32_t> post_stratum,
                         std::span<const double> populations, SampleWeights& weights) {
  std::vector<double> sums(populations.size());
  for (size_t c = 0; c < weights.cells.size(); ++c)
    sums[post_stratum[c]] += weights.cells[c].count * weights.Of(sample, c);
  for (size_t c = 0; c < weights.cells.size(); ++c) {
    const uint32_t at = weights.cells[c].post_stratum = post_stratum[c];
    weights.cells[c].weight *= sums[at] > 0 ? populations[at] / sums[at] : 0;
  }
  weights.post_strata = populations.size();
  weights.form = EstimatorForm::kRatio;
}

CompleteCases::CompleteCases(const SurveySample& survey) {
  sample.strata = {{}};
  sample.cells = survey.cells;
  sample.psus.resize(survey.psus.size(), {.draws = 1});
  weights.psus.resize(survey.psus.size(), {.fraction = 0});
  weights.strata_lost = {false};
  for (PeopleCell& cell : sample.cells) {
    cell.missing = cell.absent = 0;
    weights.cells.push_back({cell.known(), 1});
    weights.psus[cell.psu].examined += cell.known();
    weights.psus[cell.psu].size += cell.known();
  }
  const auto n = static_cast<double>(std::count_if(
      weights.psus.begin(), weights.psus.end(), [](const auto& psu) { return psu.examined > 0; }));
  sample.variance = [n](std::span<const FixedTerm> terms, double /*rate*/) {
    FixedVariance sum = {0, static_cast<int>(terms.size()) - 1};
    for (const FixedTerm& term : terms)
      sum.variance += term.value * term.value * n / std::max(n - 1, 1.0);
    return sum;
  };
}

}  // namespace caravan
