// What a report leaves out when it hides small counts. docs/report.md gives the rules.
#include <algorithm>
#include <array>
#include <string_view>

#include "server/report/findings.h"
#include "server/report/funnel_stages.h"
#include "server/report/suppression.h"

namespace caravan {
namespace {

// Any other grouping may lie inside one of these, and then the two would differ by a small count.
constexpr std::array<std::string_view, 3> kGroupingsShown = {"sex", "age_band", "stratum"};

// Their numbers count no people, or only those of the frame or the census.
constexpr std::array<std::string_view, 11> kWarningsWithHarmlessNumbers = {
    "frame_taken_as_eligible", "group_left_out", "lists_differ_in_size",
    "lists_may_be_segments",   "lonely_strata",  "no_case_clustered",
    "psus_without_list",       "ruled_out",      "unreachable",
    "wave_unfinished",         "waves_so_far"};

// Differences are listed too, since a reader can take them.
bool AnyCountIsSmall(const Findings& findings) {
  const EstimateResult& estimate = findings.estimate;
  const Tally& tally = estimate.tally;
  bool any = false;
  const auto check = [&](auto... counts) {
    any = any || (IsSmallCount(static_cast<double>(counts), findings.hiding.below) || ...);
  };
  check(tally.examined, tally.pending, tally.not_collected);
  for (const GroupRow& row : estimate.groups) check(row.examined);
  for (const TurnoutRow& row : findings.turnout.rows)
    check(row.invited, row.took_part, row.eligible - row.invited, row.invited - row.took_part);
  for (const PyramidBand& band : findings.turnout.pyramid) {
    for (const PyramidSide& side : band.sides)
      check(side.eligible, side.took_part, side.eligible - side.took_part);
  }
  for (const FunnelStage& stage : FunnelStagesOf(estimate)) {
    if (!stage.of_cases) check(stage.people);
    if (stage.part) check(stage.part->people, stage.people - stage.part->people);
    for (const FunnelCount& exit : stage.exits) check(exit.people);
  }
  if (estimate.funnel) check(tally.examined - estimate.funnel->took_part);
  if (const auto& homes = estimate.households)
    check(homes->listed, homes->drawn, homes->done, homes->left, homes->revisit, homes->refused,
          homes->vacant);
  return any;
}

// False if some small count would show even with all of its grouping hidden.
bool ChooseHiddenGroups(const std::vector<GroupRow>& groups, Hiding& hiding) {
  for (const std::string_view by : kGroupingsShown) {
    std::vector<const GroupRow*> rows;
    for (const GroupRow& row : groups) {
      if (row.by == by) rows.push_back(&row);
    }
    const auto shown = GroupsSafeToShow(groups.front(), rows, hiding.below);
    if (!shown) return false;
    for (const GroupRow* row : rows) {
      if (std::find(shown->begin(), shown->end(), row) == shown->end())
        hiding.groups.insert({row->by, row->group});
    }
  }
  return true;
}

// A total that was rounded by itself would narrow down the rounded prevalence.
void BlurGroup(GroupRow& row) {
  row.total = TwoDigits(row.prevalence) * row.population;
  if (!row.too_little_data) {
    row.total_lower = TwoDigits(*row.lower) * row.population;
    row.total_upper = TwoDigits(*row.upper) * row.population;
  }
  row.design_effect.reset();
  row.reference.reset();
}

void HideResults(EstimateResult& estimate, Hiding& hiding) {
  std::vector<GroupRow>& groups = estimate.groups;
  hiding.prevalence = HasSmallCount(groups.front(), hiding.below);
  hiding.cases = hiding.prevalence || !ChooseHiddenGroups(groups, hiding);
  if (hiding.cases) groups.resize(1);
  for (GroupRow& row : groups) BlurGroup(row);

  // Each other way of weighting the same cases would be one more equation for the hidden counts.
  Headline& headline = *estimate.headline;
  headline.adjustments.clear();
  if (hiding.cases) headline.models.clear();
  estimate.totals.whole.estimates.clear();
  estimate.totals.domains.reset();
  std::erase_if(estimate.outcomes, [&](const FurtherOutcome& outcome) {
    return hiding.cases || HasSmallCount(outcome.groups.front(), hiding.below);
  });
  for (FurtherOutcome& outcome : estimate.outcomes) {
    outcome.groups.resize(1);
    BlurGroup(outcome.groups.front());
  }
}

bool HoldsNumber(const Json& value) {
  return value.is_number() ||
         (value.is_structured() && std::any_of(value.begin(), value.end(), HoldsNumber));
}

bool MayGiveAwayCount(const Warning& warning) {
  const auto& harmless = kWarningsWithHarmlessNumbers;
  if (std::find(harmless.begin(), harmless.end(), warning.kind->code) != harmless.end())
    return false;
  return HoldsNumber(warning.values) || warning.values.contains("units") ||
         warning.values.contains("psu");
}

}  // namespace

void HideSmallCounts(double below, Findings& findings) {
  Hiding& hiding = findings.hiding;
  EstimateResult& estimate = findings.estimate;
  hiding.below = below;
  hiding.further_groups =
      std::erase_if(estimate.groups,
                    [](const GroupRow& row) {
                      return row.by != "all" &&
                             std::find(kGroupingsShown.begin(), kGroupingsShown.end(), row.by) ==
                                 kGroupingsShown.end();
                    }) > 0 ||
      !estimate.outcomes.empty();
  hiding.rounds = AnyCountIsSmall(findings);
  if (estimate.headline) {
    HideResults(estimate, hiding);
  } else {
    hiding.cases = IsSmallCount(static_cast<double>(estimate.tally.cases), below);
  }

  std::set<std::string> left_out;
  for (Warnings* warnings : {&estimate.warnings, &findings.status.warnings}) {
    for (const Warning& warning : *warnings) {
      if (MayGiveAwayCount(warning)) left_out.insert(warning.Text());
    }
    std::erase_if(*warnings, MayGiveAwayCount);
  }
  hiding.warnings = left_out.size();
}

}  // namespace caravan
