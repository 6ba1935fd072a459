#include "server/designs/household_weights.h"

#include <algorithm>

namespace caravan {
namespace {

struct SegmentResponse {
  uint32_t index = 0;
  double households = 0;  // Those accounted for.
  double invited = 0;
  double took_part = 0;
};

double FractionExamined(const v1::HouseholdPlan& plan, const PsuHouseholds& households,
                        uint32_t segment, const SegmentResponse& response) {
  if (plan.one_person()) return 0;
  const auto sample = households.samples.find(segment);
  const auto listed = static_cast<double>(
      sample == households.samples.end() ? households.ListedIn(segment) : sample->second.listed());
  return response.households / std::max(listed, 1.0) *
         (response.invited > 0 ? response.took_part / response.invited : 1);
}

}  // namespace

bool IsAccountedFor(const HouseholdProgress& household) {
  return household.answered() || household.state == HouseholdState::kVacant;
}

HouseholdWeights WeighHouseholds(const v1::HouseholdPlan& plan, const PsuPeople& psu) {
  HouseholdWeights out;
  out.members.resize(psu.people.size());
  std::map<uint32_t, SegmentResponse> segments;
  for (const auto& [number, probability] : psu.households.drawn_segments) {
    segments[number].index = static_cast<uint32_t>(out.stages.segments.size());
    out.stages.segments.push_back({probability});
  }
  double answered = 0;
  double unanswered = 0;
  for (const HouseholdProgress& one : ProgressOfHouseholds(plan, psu)) {
    if (!one.chance) continue;
    const double weight = 1 / (one.chance->of_segment * one.chance->within_segment);
    if (!IsAccountedFor(one)) {
      unanswered += weight;
      continue;
    }
    answered += one.answered() ? weight : 0;
    SegmentResponse& segment = segments[one.chance->segment];
    ++segment.households;
    segment.invited += one.invited;
    segment.took_part += one.took_part;
    for (const Recorded* member : one.members) {
      if (!member->invited) continue;
      out.members[static_cast<size_t>(member - psu.people.data())] = {
          static_cast<uint32_t>(out.stages.segment_of.size()),
          weight / psu.households.MemberChance(plan, member->person)};
    }
    out.stages.segment_of.push_back(segment.index);
  }
  for (HouseholdWeights::Member& member : out.members)
    out.people += member.stands_for *= answered > 0 ? 1 + unanswered / answered : 1;
  for (const auto& [number, response] : segments)
    out.stages.segments[response.index].fraction =
        FractionExamined(plan, psu.households, number, response);
  return out;
}

std::shared_ptr<const HouseholdWeights> HouseholdWeightsAt(const TeamState& team, size_t stop) {
  if (!team.plan().has_households() || team.results.stops[stop].source != Source::kPeople)
    return nullptr;
  const auto all = team.Derived("household weights", [&] {
    std::vector<HouseholdWeights> stops;
    for (const StopResult& one : team.results.stops)
      stops.push_back(
          WeighHouseholds(team.plan().households(), team.results.PeopleAt(one.decision.psu())));
    return stops;
  });
  return {all, &(*all)[stop]};
}

}  // namespace caravan
