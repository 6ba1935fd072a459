#include <algorithm>
#include <cmath>

#include "server/analysis/headline.h"

namespace caravan {
namespace {

constexpr WarningKind kGroupsUnderFalsePositives = {
    "under_false_positives",
    "some group has fewer positives than that specificity gives by error alone, and is shown as 0; "
    "the test is "
    "probably more specific than stated"};
constexpr WarningKind kNothingToGroupBy = {"nothing_to_group_by",
                                           "{by} was not recorded, so there are no such groups"};

struct FoundGroup {
  std::string name;
  PooledEstimator::Group cells;
  PooledEstimate estimate;
};

GroupRow RowOfGroup(const std::string& by, const std::string& name, const PooledEstimate& found,
                    const TestAccuracy& accuracy, bool too_little_data) {
  const Share prevalence = accuracy.Correct(found.prevalence);
  const Share total = accuracy.Correct(found.total);
  GroupRow row;
  row.by = by;
  row.group = name;
  row.examined = found.examined;
  row.cases = found.confirmed;
  row.missing = found.missing;
  row.population = found.population;
  row.prevalence = prevalence.estimate;
  row.total = total.estimate * found.population;
  row.too_little_data = too_little_data;
  if (too_little_data) return row;
  row.standard_error = std::sqrt(prevalence.variance);
  row.lower = prevalence.limits.lower;
  row.upper = prevalence.limits.upper;
  row.usual_lower = prevalence.usual.lower;
  row.usual_upper = prevalence.usual.upper;
  row.total_lower = total.limits.lower * found.population;
  row.total_upper = total.limits.upper * found.population;
  row.design_effect = found.design_effect;
  return row;
}

std::vector<FoundGroup> FindGroups(const AdjustedSurvey& survey, const PooledEstimator& estimator,
                                   size_t grouping) {
  const std::vector<SurveyCells::Traits>& traits = survey.cells.traits;
  std::map<GroupValue, PooledEstimator::Group> members;
  for (size_t c = 0; c < traits.size(); ++c)
    members.try_emplace((*traits[c].groups)[grouping], traits.size()).first->second[c] = true;
  // One group that is nameless or unknown says nothing.
  if (members.size() == 1 &&
      (members.begin()->first.name.empty() || members.begin()->first.name == "unknown"))
    return {};
  std::vector<FoundGroup> groups;
  for (auto& [value, cells] : members) {
    if (const std::optional<PooledEstimate> estimate = estimator.Of(cells))
      groups.push_back({value.name, std::move(cells), *estimate});
  }
  return groups;
}

// The first with ten cases, or else the one with the most. Null if none has a case and enough data.
const FoundGroup* ReferenceAmong(const std::vector<FoundGroup>& groups) {
  const FoundGroup* reference = nullptr;
  double most = 0;
  for (const FoundGroup& group : groups) {
    const double cases = std::min(group.estimate.confirmed, 10.0);
    if (group.estimate.TooLittleData() || cases <= most) continue;
    reference = &group;
    most = cases;
  }
  return reference;
}

void SetContrasts(const FoundGroup& group, const FoundGroup& reference,
                  const PooledEstimator& estimator, const TestAccuracy& accuracy, GroupRow& row) {
  const Share& a = group.estimate.prevalence;
  const Share& b = reference.estimate.prevalence;
  const double apparent =
      (a.variance + b.variance - estimator.VarianceOfDifference(group.cells, reference.cells)) / 2;
  const Share first = accuracy.Correct(a);
  const Share second = accuracy.Correct(b);
  const double covariance = apparent / (accuracy.youden() * accuracy.youden()) +
                            accuracy.Covariance(first.estimate, second.estimate);
  row.reference = reference.name;
  row.difference = ContrastRow::Of(DifferenceOf(first, second, covariance));
  row.ratio = ContrastRow::Of(RatioOf(first, second, covariance));
}

}  // namespace

std::vector<GroupRow> GroupsOf(const AdjustedSurvey& survey, const PooledEstimate& all,
                               bool with_groups, Warnings& warnings) {
  const TestAccuracy& accuracy = survey.accuracy;
  const PooledEstimator estimator(survey.sample(), survey.weights, survey.sets, survey.limits);
  std::vector<GroupRow> rows = {RowOfGroup("all", "all", all, accuracy, false)};
  double lowest = all.prevalence.estimate;
  for (size_t g = 0; with_groups && g < survey.cells.groupings.size(); ++g) {
    const Grouping& grouping = survey.cells.groupings[g];
    if (grouping.use != Grouping::Use::kTable) continue;
    const std::vector<FoundGroup> groups = FindGroups(survey, estimator, g);
    if (groups.empty() && grouping.asked)
      warnings.push_back({&kNothingToGroupBy, {{"by", grouping.by}}});
    const FoundGroup* reference = ReferenceAmong(groups);
    for (const FoundGroup& group : groups) {
      const bool too_little = group.estimate.TooLittleData();
      GroupRow& row = rows.emplace_back(
          RowOfGroup(grouping.by, group.name, group.estimate, accuracy, too_little));
      lowest = std::min(lowest, group.estimate.prevalence.estimate);
      if (!too_little && reference != nullptr && &group != reference)
        SetContrasts(group, *reference, estimator, accuracy, row);
    }
  }
  if (accuracy.specificity < 1 && lowest < 1 - accuracy.specificity)
    warnings.push_back({&kGroupsUnderFalsePositives});
  return rows;
}

std::vector<FurtherOutcome> OutcomesOf(const AdjustedSurvey& survey, Warnings& warnings) {
  std::vector<FurtherOutcome> outcomes;
  for (size_t g = 0; g < survey.cells.groupings.size(); ++g) {
    const Grouping& grouping = survey.cells.groupings[g];
    if (grouping.use != Grouping::Use::kOutcome) continue;
    const AdjustedSurvey other = survey.WithOutcome(g);
    if (other.everyone.positive + other.everyone.negative == 0) {
      warnings.push_back({&kNothingToGroupBy, {{"by", grouping.by}}});
      continue;
    }
    const PooledEstimate all =
        PooledEstimator(other.sample(), other.weights, other.sets, other.limits).All();
    Warnings repeated;
    outcomes.push_back({grouping.by, grouping.answers.begin()->second.merged.question.label(),
                        other.sets.size() > 1, GroupsOf(other, all, true, repeated)});
  }
  return outcomes;
}

}  // namespace caravan
