#include "server/analysis/analysis.h"

#include <algorithm>

#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/analysis/post_stratification.h"
#include "server/designs/designs.h"

namespace caravan {
namespace {

// Over the stops that are the sum of their people.
struct FunnelCounts {
  uint64_t enumerated = 0, eligible = 0, invited = 0, screened_positive = 0, not_collected = 0;
  std::array<uint64_t, kParticipationNames.size()> answers = {};
  std::array<uint64_t, kTestNames.size()> tests = {};

  void Add(const Recorded& recorded) {
    ++enumerated;
    eligible += recorded.person.ineligible() ? 0 : 1;
    if (!recorded.invited) return;
    ++invited;
    ++answers[recorded.person.participation()];
    if (!recorded.counts()) return;
    ++tests[recorded.test()];
    screened_positive += recorded.person.screening() == v1::SCREENING_POSITIVE ? 1 : 0;
    not_collected += recorded.finding() == Finding::kNotCollected ? 1 : 0;
  }
};

FunnelCounts CountTeam(const Results& results) {
  FunnelCounts counts;
  for (const StopResult& stop : results.stops) {
    if (stop.source != Source::kPeople) continue;
    for (const Recorded& recorded : results.PeopleAt(stop.decision.psu()).people)
      counts.Add(recorded);
  }
  return counts;
}

}  // namespace

absl::StatusOr<WeightedSample> WeighSurvey(const std::vector<TeamState>& teams,
                                           const AnalysisOptions& options,
                                           const Assumptions& assumptions) {
  WeightedSample sample;
  const DesignFamily& family = FamilyOf(teams.front().plan());
  sample.layout = family.LayoutOfReached(teams);
  std::map<std::string, size_t> strata;
  for (const TeamState& team : teams) {
    const TeamPlan& plan = team.journal->plan();
    const std::vector<double> weights = family.StopWeights(teams, team);
    for (size_t stop = 0; stop < team.results.stops.size(); ++stop) {
      std::optional<WeightedPsu> psu =
          WeighStop(team, stop, assumptions, options.population && options.population->by_age);
      if (!psu || (weights[stop] == 0 && sample.layout)) continue;
      if (weights[stop] != 1 / psu->probability) psu->probability = 1 / weights[stop];
      const Stop& at = team.journal->route().visits()[stop].stop;
      const std::string& stratum = plan.StratumOf(at.leg);
      psu->stratum = strata.emplace(stratum, strata.size()).first->second;
      if (psu->stratum == sample.strata.size()) sample.strata.push_back(stratum);
      sample.psus.push_back(*std::move(psu));
    }
  }
  if (options.population) RETURN_IF_ERROR(PostStratify(*options.population, sample));
  return sample;
}

absl::StatusOr<GroupAnalysis> AnalyseGroups(const std::vector<TeamState>& teams,
                                            const AnalysisOptions& options) {
  const double sensitivity = options.sensitivity.value_or(1);
  const double specificity = options.specificity.value_or(1);
  ASSIGN_OR_RETURN(const WeightedSample weighted, WeighSurvey(teams, options, {}));
  ASSIGN_OR_RETURN(const WeightedSample crude, WeighSurvey(teams, {}, {0, 0, false}));
  const bool corrected = sensitivity < 1 || specificity < 1;

  const auto group = [&](const WeightedSample& sample, const std::string& name,
                         auto inside) -> std::optional<GroupEstimate> {
    std::optional<DomainEstimate> estimate =
        EstimateDomain(sample.psus, sample.factors, inside, options.LimitsFor(teams.front().plan()),
                       sample.layout ? &*sample.layout : nullptr);
    if (!estimate) return std::nullopt;
    if (corrected && &sample == &weighted)
      estimate = CorrectForTest(*estimate, sensitivity, specificity);
    return GroupEstimate{name,
                         estimate->examined,
                         estimate->cases,
                         estimate->prevalence,
                         estimate->standard_error,
                         estimate->limits.lower,
                         estimate->limits.upper,
                         estimate->design_effect};
  };
  const auto groups = [&](const auto& names, auto part) {
    std::vector<GroupEstimate> list;
    for (size_t i = 0; i < names.size(); ++i) {
      const std::optional<GroupEstimate> one =
          group(weighted, names[i],
                [&](const WeightedPsu& psu, const Alike& alike) { return part(psu, alike) == i; });
      if (one) list.push_back(*one);
    }
    // One group that is nameless or unknown says nothing.
    if (list.size() == 1 && (list[0].group == "unknown" || list[0].group.empty())) list.clear();
    return list;
  };
  const auto everyone = [](const WeightedPsu&, const Alike&) { return true; };
  GroupAnalysis analysis = {
      options.population.has_value(),
      sensitivity,
      specificity,
      group(weighted, "all", everyone).value_or(GroupEstimate()),
      group(crude, "all, not adjusted", everyone).value_or(GroupEstimate()),
      groups(kSexNames, [](const WeightedPsu&, const Alike& alike) { return alike.sex; }),
      groups(kAgeBands, [](const WeightedPsu&, const Alike& alike) { return alike.band; }),
      groups(weighted.strata, [](const WeightedPsu& psu, const Alike&) { return psu.stratum; })};
  return analysis;
}

HouseholdTally CountHouseholds(const std::vector<TeamState>& teams) {
  HouseholdTally tally;
  for (const TeamState& team : teams) {
    for (const StopResult& stop : team.results.stops) {
      if (stop.source != Source::kPeople) continue;
      tally.Add(ProgressOfHouseholds(team.plan().households(),
                                     team.results.PeopleAt(stop.decision.psu())));
    }
  }
  return tally;
}

std::optional<Funnel> CountFunnel(const std::vector<TeamState>& teams) {
  Funnel funnel;
  std::array<uint64_t, kParticipationNames.size()> answers = {};
  std::array<uint64_t, kTestNames.size()> tests = {};
  for (const TeamState& team : teams) {
    const auto own = team.Derived("funnel", [&] { return CountTeam(team.results); });
    funnel.enumerated += own->enumerated;
    funnel.eligible += own->eligible;
    funnel.invited += own->invited;
    funnel.screened_positive += own->screened_positive;
    funnel.not_collected += own->not_collected;
    for (size_t i = 0; i < answers.size(); ++i) answers[i] += own->answers[i];
    for (size_t i = 0; i < tests.size(); ++i) tests[i] += own->tests[i];
  }
  if (funnel.enumerated == 0) return std::nullopt;
  for (size_t i = 0; i < answers.size(); ++i) {
    if (i != v1::PARTICIPATION_TOOK_PART)
      funnel.did_not_take_part.emplace_back(kParticipationNames[i], answers[i]);
  }
  funnel.took_part = answers[v1::PARTICIPATION_TOOK_PART];
  funnel.tested = tests[v1::TEST_NEGATIVE] + tests[v1::TEST_POSITIVE];
  funnel.pending = tests[v1::TEST_PENDING];
  funnel.confirmed = tests[v1::TEST_POSITIVE];
  return funnel;
}

}  // namespace caravan
