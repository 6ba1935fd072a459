// Every sample of segments, households and members of a small PSU, through the weights and the
// estimator that the survey uses.
#include "server/designs/household_weights.h"

#include <cmath>

#include "engine/estimation/pooled_estimator.h"
#include "engine/journal/households/household_draws.h"
#include "engine/journal/people/people_rules.h"
#include "engine/sampling/brewer.h"
#include "engine/sampling/proportional.h"
#include "tests/support/crew.h"

namespace caravan {
namespace {

// For each segment its households, each with 1 for a case and 0 for another eligible member. One
// has nobody eligible.
const std::vector<std::vector<std::string>> kVillage = {
    {"10", "0", "110"}, {"00", "1", "", "010"}, {"0", "000", "11"}, {"01", "0", "100"}};
constexpr double kVillageCases = 9;
constexpr double kVillagePeople = 24;

std::string HouseholdId(size_t segment, size_t k) { return absl::StrCat(segment + 1, "-", k); }

PsuPeople ListedVillage() {
  PsuPeople psu;
  for (size_t s = 0; s < kVillage.size(); ++s) {
    for (size_t k = 0; k < kVillage[s].size(); ++k) {
      v1::Household& household = psu.households.list.emplace_back().household;
      household.set_id(HouseholdId(s, k));
      household.set_segment(static_cast<uint32_t>(s + 1));
      household.set_outcome(v1::OUTCOME_ANSWERED);
      for (size_t i = 0; i < kVillage[s][k].size(); ++i) {
        v1::Person& person = psu.people.emplace_back().person;
        person.set_id(absl::StrCat(household.id(), "-", i));
        person.set_household(household.id());
        person.set_participation(v1::PARTICIPATION_TOOK_PART);
        person.set_test(kVillage[s][k][i] == '1' ? v1::TEST_POSITIVE : v1::TEST_NEGATIVE);
      }
    }
  }
  return psu;
}

struct StageMoments {
  double chance = 0, total = 0, squares = 0, people = 0, variance = 0;
  int samples = 0;

  double true_variance() const { return squares - total * total; }
};

class VillageSamples {
 public:
  VillageSamples(const std::vector<uint32_t>& sizes, uint32_t segments, bool one_person) {
    v1::HouseholdPlan& stages = *plan_.mutable_households();
    stages.set_segments(segments);
    stages.set_take(2 * segments);
    stages.set_one_person(one_person);
    psu_.households.segment_sizes = sizes;
    psu_.households.drawn_segments.clear();
    chances_ = Must(ProportionalToSize(std::vector<double>(sizes.begin(), sizes.end()), segments));
    NextSegment(std::vector<bool>(sizes.size()), segments, 1);
  }

  StageMoments moments;

 private:
  void NextSegment(std::vector<bool> taken, size_t left, double chance) {
    if (left == 0) return NextMember(0, chance);
    const std::vector<double> step = BrewerChances(chances_, taken, left);
    for (uint32_t s = 0; s < step.size(); ++s) {
      if (step[s] == 0) continue;
      taken[s] = true;
      psu_.households.drawn_segments[s + 1] = chances_[s];
      const size_t listed = kVillage[s].size();
      for (size_t pair = 0; pair < listed * listed; ++pair) {
        if (pair / listed >= pair % listed) continue;
        v1::SecondStage& sample = psu_.households.samples[s + 1] = {};
        sample.set_listed(listed);
        for (const size_t k : {pair / listed, pair % listed})
          sample.add_selected(HouseholdId(s, k));
        NextSegment(taken, left - 1,
                    chance * step[s] * 2 / static_cast<double>(listed * (listed - 1)));
      }
      taken[s] = false;
      psu_.households.drawn_segments.erase(s + 1);
      psu_.households.samples.erase(s + 1);
    }
  }

  void NextMember(size_t at, double chance) {
    const PsuHouseholds& households = psu_.households;
    if (at == households.list.size() || !plan_.households().one_person()) return Estimate(chance);
    const v1::Household& household = households.list[at].household;
    if (!households.ChanceOf(plan_.households(), household)) return NextMember(at + 1, chance);
    const std::vector<std::string> eligible = EligibleMembers(psu_, household.id());
    if (eligible.empty()) return NextMember(at + 1, chance);
    for (const std::string& id : eligible) {
      v1::SecondStage& drawn = psu_.households.members[household.id()] = {};
      drawn.set_listed(eligible.size());
      drawn.add_selected(id);
      NextMember(at + 1, chance / static_cast<double>(eligible.size()));
    }
  }

  // The PSU is the whole frame, which has its population wrong.
  void Estimate(double chance) {
    for (Recorded& one : psu_.people) one.invited = IsInvited(plan_, psu_, one.person);
    const HouseholdWeights weights = WeighHouseholds(plan_.households(), psu_);
    SurveySample sample;
    sample.strata = {{100}};
    sample.psus = {{.population = 100, .listed = weights.people, .stages = weights.stages}};
    for (size_t i = 0; i < psu_.people.size(); ++i) {
      if (!psu_.people[i].invited) continue;
      const double y = psu_.people[i].finding() == Finding::kPositive ? 1 : 0;
      sample.cells.push_back({.negative = 1 - y,
                              .positive = y,
                              .household = weights.members[i].household,
                              .stands_for = weights.members[i].stands_for});
    }
    const SampleWeights weighted = WeighSample(sample, {.listed = true});
    const std::vector<CompletedCases> cases = {ConfirmedCases(sample)};
    const PooledEstimate all = PooledEstimator(sample, weighted, cases, {}).All();
    const double total = all.total.estimate * all.population;
    moments.chance += chance;
    moments.total += chance * total;
    moments.squares += chance * total * total;
    moments.people += chance * all.population;
    moments.variance += chance * all.total.variance * all.population * all.population;
    ++moments.samples;
  }

  v1::Plan plan_;
  PsuPeople psu_ = ListedVillage();
  std::vector<double> chances_;
};

void ExpectUnbiased(const StageMoments& moments) {
  EXPECT_NEAR(moments.chance, 1, 1e-12);
  EXPECT_NEAR(moments.total, kVillageCases, 1e-10);
  EXPECT_NEAR(moments.people, kVillagePeople, 1e-10);
}

TEST(HouseholdWeights, TheTotalIsUnbiasedThroughSegmentHouseholdAndPerson) {
  const StageMoments moments = VillageSamples({30, 55, 20, 45}, 2, true).moments;
  ExpectUnbiased(moments);
  // One member cannot show how a household's differ, so the variance is taken on the safe side.
  EXPECT_EQ(moments.samples, 1848);
  EXPECT_NEAR(moments.variance / moments.true_variance(), 1.15, 0.01);
}

TEST(HouseholdWeights, ItStaysUnbiasedWithOneSegmentOrWithOneThatIsCertain) {
  ExpectUnbiased(VillageSamples({30, 55, 20, 45}, 1, true).moments);
  ExpectUnbiased(VillageSamples({10, 500, 20, 30}, 3, false).moments);
}

TEST(HouseholdWeights, TheVarianceIsUnbiasedForEqualSegmentsAndNearlySoForOthers) {
  const StageMoments equal = VillageSamples({40, 40, 40, 40}, 2, false).moments;
  ExpectUnbiased(equal);
  EXPECT_NEAR(equal.variance, equal.true_variance(), 1e-10);
  const StageMoments unequal = VillageSamples({30, 55, 20, 45}, 2, false).moments;
  ExpectUnbiased(unequal);
  EXPECT_NEAR(unequal.variance / unequal.true_variance(), 0.90, 0.01);
}

TEST(HouseholdWeights, ThoseThatAnsweredStandForTheOccupiedThatDidNot) {
  v1::Plan plan;
  plan.mutable_households();
  PsuPeople psu = ListedVillage();
  // Of 13 households one is vacant, and two of 2 people each give no answer.
  psu.households.list[5].household.set_outcome(v1::OUTCOME_VACANT);
  psu.households.list[0].household.set_outcome(v1::OUTCOME_REFUSED);
  psu.households.list[3].household.set_outcome(v1::OUTCOME_NOBODY_HOME);
  std::erase_if(psu.people, [](const Recorded& one) {
    return one.person.household() == "1-0" || one.person.household() == "2-0";
  });
  for (Recorded& one : psu.people) one.invited = IsInvited(plan, psu, one.person);
  const HouseholdWeights weights = WeighHouseholds(plan.households(), psu);
  EXPECT_NEAR(weights.people, 20 * 12 / 10.0, 1e-12);
  EXPECT_NEAR(weights.stages.segments[0].fraction, 11 / 13.0, 1e-12);
}

TEST(HouseholdWeights, ReplicatesDeviateByTheVariance) {
  const HouseholdStages stages = {{{0.3, 0.5}, {1, 0.2}, {0.6, 0.25}}, {0, 0, 1, 1, 1, 2}};
  const std::vector<double> totals = {3, -1, 4, 1, -5, 9};
  double mean_square = 0;
  for (unsigned bits = 0; bits < 512; ++bits) {
    std::vector<double> signs(9);
    for (size_t i = 0; i < signs.size(); ++i) signs[i] = (bits >> i & 1U) == 0 ? 1 : -1;
    const auto deviations = stages.Deviations(signs);
    double sum = 0;
    for (size_t i = 0; i < totals.size(); ++i)
      sum += (deviations[i].of_segment + deviations[i].own) * totals[i];
    mean_square += sum * sum / 512;
  }
  EXPECT_NEAR(mean_square, stages.Variance(totals), 1e-9);
}

TEST(HouseholdWeights, TheTabletsDrawsHaveTheChancesThatTheWeightsAssume) {
  PlanOptions options = TestOptions();
  options.recording.households = 4;
  options.recording.one_person = true;
  Crew crew(options);
  TeamPlan plan = Must(crew.lead.core->store().Journal())->plan();
  const std::vector<uint32_t> sizes = {30, 55, 20, 45};
  const PsuPeople village = ListedVillage();
  constexpr int kKeys = 4000;
  std::map<std::string, int> counts;
  for (int i = 0; i < kKeys; ++i) {
    plan.legs[plan.Locate(crew.psu)->leg].key = Hash({absl::StrCat(i)}).substr(0, kLegKeyBytes);
    PsuHouseholds drawn;
    drawn.segment_sizes = sizes;
    drawn.drawn_segments.clear();
    const v1::SecondStage segments = Must(DrawSegments(plan, crew.psu, sizes));
    for (const std::string& number : segments.selected())
      drawn.drawn_segments[std::stoi(number)] = 1;
    for (const auto& [segment, unused] : drawn.drawn_segments) {
      const v1::SecondStage households =
          Must(DrawHouseholds(plan, crew.psu, drawn, segment, village.households.list));
      for (const std::string& id : households.selected()) {
        const auto member = DrawMember(plan, crew.psu, id, EligibleMembers(village, id));
        if (member.ok()) ++counts[member->selected(0)];
      }
    }
  }
  for (size_t s = 0; s < kVillage.size(); ++s) {
    for (size_t k = 0; k < kVillage[s].size(); ++k) {
      for (size_t i = 0; i < kVillage[s][k].size(); ++i) {
        const double p = 2 * sizes[s] / 150.0 * 2 /
                         static_cast<double>(kVillage[s].size() * kVillage[s][k].size());
        EXPECT_NEAR(counts[absl::StrCat(HouseholdId(s, k), "-", i)], kKeys * p,
                    5 * std::sqrt(kKeys * p * (1 - p)));
      }
    }
  }
}

}  // namespace
}  // namespace caravan
