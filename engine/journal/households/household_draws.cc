#include "engine/journal/households/household_draws.h"

#include <algorithm>
#include <functional>

#include "absl/strings/numbers.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/journal/households/household_merge.h"
#include "engine/journal/messages.h"
#include "engine/journal/people/sample_replay.h"
#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/limits.h"
#include "engine/sampling/brewer.h"
#include "engine/sampling/proportional.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

// Each stage of each PSU has uniforms of its own.
std::string StageKey(const TeamPlan& plan, const std::string& psu, absl::string_view stage,
                     absl::string_view unit = "") {
  return Hash({stage, plan.legs[plan.Locate(psu)->leg].key, psu, unit}).substr(0, kLegKeyBytes);
}

v1::SecondStage NewDraw(v1::SecondStage::Stage stage, const std::string& psu, size_t listed,
                        const std::vector<std::string>& selected) {
  v1::SecondStage draw;
  draw.set_stage(stage);
  draw.set_psu(psu);
  draw.set_listed(listed);
  draw.mutable_selected()->Assign(selected.begin(), selected.end());
  return draw;
}

uint32_t SegmentsToDraw(const v1::Plan& plan, size_t segments) {
  return std::min(plan.households().segments(), static_cast<uint32_t>(segments));
}

absl::StatusOr<std::vector<double>> SegmentProbabilities(const v1::Plan& plan,
                                                         std::span<const uint32_t> sizes) {
  RETURN_IF_ERROR(NeedHouseholds(plan));
  if (sizes.size() < 2 || sizes.size() > kMaxAreaSegments ||
      std::count(sizes.begin(), sizes.end(), 0U) > 0) {
    return MakeError(messages::kBadSizes, {{"most", kMaxAreaSegments}});
  }
  return ProportionalToSize(std::vector<double>(sizes.begin(), sizes.end()),
                            SegmentsToDraw(plan, sizes.size()));
}

bool SameSample(const v1::SecondStage& a, const v1::SecondStage& b) {
  return a.listed() == b.listed() && std::equal(a.selected().begin(), a.selected().end(),
                                                b.selected().begin(), b.selected().end());
}

absl::Status CheckSameSample(const v1::SecondStage& draw,
                             const absl::StatusOr<v1::SecondStage>& expected) {
  RETURN_IF_ERROR(expected.status());
  if (SameSample(draw, *expected)) return absl::OkStatus();
  return Refused("a draw in PSU ", draw.psu(), " is not the one that its list gives");
}

// All that can be asked of a draw that cannot be repeated.
absl::Status CheckSampleSize(const v1::SecondStage& draw, uint64_t take) {
  const auto& ids = draw.selected();
  if (static_cast<uint64_t>(ids.size()) == std::min(take, draw.listed()) &&
      std::adjacent_find(ids.begin(), ids.end(), std::greater_equal<>()) == ids.end())
    return absl::OkStatus();
  return Refused("a draw in PSU ", draw.psu(), " has not the size that the plan gives");
}

absl::Status ReplaySegments(const TeamPlan& plan, const v1::SecondStage& draw,
                            PsuHouseholds& drawn) {
  if (drawn.cut() || !drawn.samples.empty())
    return Refused("PSU ", draw.psu(), " had been drawn in already");
  const std::vector<uint32_t> sizes(draw.segment_sizes().begin(), draw.segment_sizes().end());
  RETURN_IF_ERROR(CheckSameSample(draw, DrawSegments(plan, draw.psu(), sizes)));
  ASSIGN_OR_RETURN(const std::vector<double> chances, SegmentProbabilities(*plan.plan, sizes));
  drawn.segment_sizes = sizes;
  drawn.drawn_segments.clear();
  for (const std::string& digits : draw.selected()) {
    if (uint32_t number = 0; absl::SimpleAtoi(digits, &number))
      drawn.drawn_segments[number] = chances[number - 1];
  }
  return absl::OkStatus();
}

absl::Status CheckMayDrawHouseholds(const v1::Plan& plan, const std::string& psu,
                                    const PsuHouseholds& drawn, uint32_t segment) {
  if (plan.households().take() == 0)
    return Refused("this survey takes every household, so there is none to draw");
  if (!drawn.drawn_segments.contains(segment)) {
    return MakeError(messages::kSegmentNotDrawn, {{"segment", segment}, {"psu", psu}});
  }
  if (!drawn.samples.contains(segment)) return absl::OkStatus();
  return MakeError(messages::kHouseholdsDrawn, {{"psu", psu}});
}

absl::Status ReplayMember(const TeamPlan& plan, const v1::SecondStage& draw,
                          const std::optional<PersonRecords>& heard, PsuHouseholds& drawn) {
  if (!plan.plan->households().one_person() || draw.listed() == 0)
    return Refused("the plan has no such draw");
  RETURN_IF_ERROR(CheckSampleSize(draw, 1));
  if (heard) {
    const std::vector<std::string> eligible = MergedList(*heard, draw.psu(), draw.household());
    RETURN_IF_ERROR(
        CheckSameSample(draw, DrawMember(plan, draw.psu(), draw.household(), eligible)));
  }
  // Two tablets with the same list of members draw the same one.
  if (SameSample(drawn.members.emplace(draw.household(), draw).first->second, draw))
    return absl::OkStatus();
  return Refused("another tablet has drawn a member of household ", draw.household());
}

}  // namespace

absl::StatusOr<v1::SecondStage> DrawSegments(const TeamPlan& plan, const std::string& psu,
                                             std::span<const uint32_t> sizes) {
  ASSIGN_OR_RETURN(const std::vector<double> chances, SegmentProbabilities(*plan.plan, sizes));
  const std::string key = StageKey(plan, psu, "segments");
  int step = 0;
  const std::vector<bool> taken =
      DrawBrewer(chances, SegmentsToDraw(*plan.plan, sizes.size()),
                 [&] { return DrawUniform(key, absl::StrCat(++step)); });
  std::vector<std::string> selected;
  for (size_t k = 0; k < taken.size(); ++k) {
    if (taken[k]) selected.push_back(absl::StrCat(k + 1));
  }
  v1::SecondStage draw = NewDraw(v1::SecondStage::STAGE_SEGMENTS, psu, sizes.size(), selected);
  for (const uint32_t size : sizes) draw.add_segment_sizes(size);
  return draw;
}

absl::StatusOr<v1::SecondStage> DrawHouseholds(const TeamPlan& plan, const std::string& psu,
                                               const PsuHouseholds& drawn, uint32_t segment,
                                               const std::vector<ListedHousehold>& list) {
  RETURN_IF_ERROR(CheckMayDrawHouseholds(*plan.plan, psu, drawn, segment));
  std::vector<std::string> ids;
  for (const ListedHousehold& listed : list) {
    if (drawn.SegmentOf(listed.household) == segment) ids.push_back(listed.household.id());
  }
  v1::SecondStage draw = NewDraw(v1::SecondStage::STAGE_HOUSEHOLDS, psu, ids.size(),
                                 DrawPeople(StageKey(plan, psu, "households"), psu, ids,
                                            drawn.TakePerSegment(plan.plan->households())));
  draw.set_segment(segment);
  return draw;
}

std::vector<std::string> EligibleMembers(const PsuPeople& psu, const std::string& household) {
  std::vector<std::string> ids;
  for (const Recorded& recorded : psu.people) {
    if (recorded.person.household() == household && !recorded.person.ineligible())
      ids.push_back(recorded.person.id());
  }
  return ids;
}

absl::StatusOr<v1::SecondStage> DrawMember(const TeamPlan& plan, const std::string& psu,
                                           const std::string& household,
                                           const std::vector<std::string>& eligible) {
  if (!plan.plan->households().one_person())
    return Refused("this survey does not draw one person in each household");
  if (eligible.empty()) {
    return MakeError(messages::kNoEligibleMember, {{"household", household}});
  }
  v1::SecondStage draw =
      NewDraw(v1::SecondStage::STAGE_MEMBER, psu, eligible.size(),
              DrawPeople(StageKey(plan, psu, "member", household), psu, eligible, 1));
  draw.set_household(household);
  return draw;
}

absl::Status ReplayHouseholdDraw(const TeamJournal& journal, const PeopleFold::Entry& draw,
                                 const PersonRecords& records, PsuHouseholds& drawn) {
  const TeamPlan& plan = journal.plan();
  const v1::SecondStage& sample = draw.event.second_stage();
  if (sample.stage() == v1::SecondStage::STAGE_SEGMENTS) return ReplaySegments(plan, sample, drawn);
  ASSIGN_OR_RETURN(const std::optional<PersonRecords> heard, HeardAtDraw(journal, draw, records));
  if (sample.stage() == v1::SecondStage::STAGE_MEMBER)
    return ReplayMember(plan, sample, heard, drawn);
  if (sample.stage() != v1::SecondStage::STAGE_HOUSEHOLDS)
    return Refused("the plan has no such draw");
  RETURN_IF_ERROR(CheckMayDrawHouseholds(*plan.plan, sample.psu(), drawn, sample.segment()));
  RETURN_IF_ERROR(CheckSampleSize(sample, drawn.TakePerSegment(plan.plan->households())));
  if (heard) {
    RETURN_IF_ERROR(CheckSameSample(
        sample,
        DrawHouseholds(plan, sample.psu(), drawn, sample.segment(), MergeHouseholds(*heard))));
  }
  drawn.samples[sample.segment()] = sample;
  return absl::OkStatus();
}

}  // namespace caravan
