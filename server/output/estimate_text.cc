#include "server/output/estimate_text.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "server/designs/designs.h"
#include "server/output/headline_text.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

constexpr const char* kEstimatorsCaption =
    "The design’s own estimators, on confirmed cases and the frame’s populations";

std::string CountText(uint64_t count) { return Grouped(static_cast<double>(count)); }
std::string NumberText(std::optional<double> value, int decimals = 0) {
  return value ? Grouped(*value, decimals) : "-";
}

std::string PrecisionText(const Estimates& part, const std::string& estimator) {
  return NumberText(
      part.relative_precision ? *part.relative_precision->Find(estimator) : std::nullopt, 2);
}

// With a blank line before it, or nothing.
std::string TableText(const TextRows& rows, absl::string_view align) {
  return rows.empty() ? "" : "\n" + AlignedText(rows, align);
}

std::string FinalityText(const EstimateResult& estimate) {
  if (estimate.complete && estimate.tally.pending > 0)
    return "PROVISIONAL estimate, with " +
           Counted(static_cast<int64_t>(estimate.tally.pending), "result") + " pending";
  if (estimate.complete) return "Final estimate";
  return absl::StrFormat("INTERIM estimate, for the %.1f%% of the population covered so far",
                         100 * estimate.population_share);
}

std::string FieldWorkText(const EstimateResult& estimate) {
  const Tally& tally = estimate.tally;
  const std::string brought_in = FamilyOf(DesignNamed(estimate.design)).BroughtInText(tally);
  return absl::StrCat(Counted(static_cast<int64_t>(tally.visited), "PSU"), " visited, ", brought_in,
                      brought_in.empty() ? "" : ", ", CountText(tally.unreachable),
                      " unreachable.\n", Counted(static_cast<int64_t>(tally.cases), "case"),
                      " found among ", CountText(tally.examined),
                      " people examined, in a population of ",
                      Grouped(estimate.totals.whole.population), ".\n",
                      estimate.totals.paper_variance
                          ? absl::StrCat("Equation 13 of Liu et al., which counts the second stage "
                                         "twice, gives ht a standard error of ",
                                         Grouped(std::sqrt(*estimate.totals.paper_variance)), ".\n")
                          : "");
}

TextRows EstimatorRows(const EstimateResult& estimate) {
  TextRows rows = {
      {"Estimator", "Cases per 100,000", "95% limits", "Total cases", "Standard error"}};
  for (const auto& [name, one] : estimate.totals.whole.estimates) {
    const bool primary = estimate.primary == name;
    rows.insert(primary ? rows.begin() + 1 : rows.end(),
                {name + (primary ? " (primary)" : ""), RateText(one.prevalence), LimitsText(one),
                 NumberText(one.total), Grouped(std::sqrt(one.variance.value_or(0)))});
  }
  return rows;
}

TextRows FunnelRows(const Funnel& funnel) {
  TextRows rows = {{"Where people were recorded", "People"}};
  ForEachField(funnel, [&](const std::string& stage, const auto& count) {
    if constexpr (std::is_integral_v<std::decay_t<decltype(count)>>)
      rows.push_back({absl::StrReplaceAll(stage, {{"_", " "}}), CountText(count)});
  });
  return rows;
}

TextRows HouseholdRows(const HouseholdTally& households) {
  return {{"Where households were listed", "Households"},
          {"listed", CountText(households.listed)},
          {"in the sample", CountText(households.drawn)},
          {"done", CountText(households.done)},
          {"someone was away", CountText(households.revisit)},
          {"not finished", CountText(households.left)},
          {"refused", CountText(households.refused)},
          {"vacant", CountText(households.vacant)}};
}

TextRows DomainRows(const EstimateResult& estimate) {
  TextRows rows = {{"Domain", "Zone", "Initial", "Visited", "Cases", "Networks", "Open",
                    "Total (" + estimate.primary + ")", "Per 100,000", "95% limits", "Precision"}};
  for (const DomainResult& domain : *estimate.totals.domains) {
    const EstimateRow& one = *domain.own.estimates.Find(estimate.primary);
    const auto open = std::count_if(
        domain.networks.begin(), domain.networks.end(),
        [](const NetworkView& network) { return network.state != NetworkState::kComplete; });
    rows.push_back({domain.domain.empty() ? "all" : domain.domain, domain.zone,
                    CountText(domain.initial), CountText(domain.visited), CountText(domain.cases),
                    CountText(domain.networks.size()), CountText(static_cast<uint64_t>(open)),
                    NumberText(one.total), RateText(one.prevalence), LimitsText(one),
                    PrecisionText(domain.own, estimate.primary)});
  }
  if (estimate.totals.zones->apply) return rows;
  for (std::vector<std::string>& row : rows) row.erase(row.begin() + 1);
  return rows;
}

std::string DomainKeyText(const EstimateResult& estimate) {
  const std::string overall = PrecisionText(estimate.totals.whole, estimate.primary);
  std::string precision = absl::StrCat(
      "Precision is against a simple random sample with as many tests; above 1 is better. ",
      overall == "-" ? "It needs a simple random start, and some cases" : "Overall: " + overall,
      ".\n");
  if (!estimate.totals.zones->apply) return precision;
  return absl::StrCat(
      precision, "Red: ", CountText(estimate.totals.zones->red_from),
      " or more cases at the first test. Orange: ", CountText(estimate.totals.zones->orange_from),
      " or more, retests included. Green: fewer. These are counts, not rates; --red and --orange "
      "set them.\n");
}

std::string ResultText(const EstimateResult& estimate) {
  const Headline& headline = *estimate.headline;
  return absl::StrCat(PrevalenceText(headline), " ", PrevalenceLimitsText(headline), ".\n",
                      TotalText(headline), TableText(LadderRows(headline), "lrrr"),
                      TableText(ModelRows(headline), "lrr"), "\n", kEstimatorsCaption, ":\n",
                      AlignedText(EstimatorRows(estimate), "lrrrr"), "\n");
}

std::string GroupsText(const std::vector<GroupRow>& groups) {
  if (groups.size() > 1)
    return TableText(GroupRows(groups), "lrrrrrrr") + TableText(ContrastRows(groups), "llrr");
  const std::optional<double> effect = groups.front().design_effect;
  return effect ? "The design effect is " + Grouped(*effect, 2) + ".\n" : "";
}

TextRows SeriesRows(const EstimateResult& estimate) {
  TextRows rows = {
      {"As of", "Population", "Visited", "Cases", "Total", "Per 100,000", "95% limits"}};
  for (const SeriesPoint& point : *estimate.series) {
    EstimateRow one;
    if (point.headline)
      one = {point.headline->total,
             {},
             point.headline->prevalence,
             point.headline->lower,
             point.headline->upper};
    rows.push_back({point.as_of, Grouped(point.headline ? point.headline->population : 0),
                    CountText(point.visited), CountText(point.cases), NumberText(one.total),
                    RateText(one.prevalence), LimitsText(one)});
  }
  return rows;
}

}  // namespace

std::string RateText(std::optional<double> share) {
  if (!share) return "-";
  const double rate = 1e5 * *share;
  return Grouped(rate, rate != 0 && std::abs(rate) < 1 ? 3 : 1);
}

std::string EstimateText(const EstimateResult& estimate) {
  std::string text = absl::StrCat(estimate.survey, " (", DesignTitle(estimate.design), "). ",
                                  FinalityText(estimate),
                                  estimate.as_of ? ", as of " + *estimate.as_of : "", ".\n\n");
  if (estimate.headline) text += ResultText(estimate);
  text += FieldWorkText(estimate);
  if (estimate.headline) text += GroupsText(estimate.groups);
  if (estimate.households) text += "\n" + AlignedText(HouseholdRows(*estimate.households), "lr");
  for (const FurtherOutcome& outcome : estimate.outcomes)
    absl::StrAppend(&text, "\n", OutcomeText(outcome), "\n",
                    TableText(GroupRows(outcome.groups), "lrrrrrrr"));
  if (estimate.funnel) text += "\n" + AlignedText(FunnelRows(*estimate.funnel), "lr");
  if (estimate.totals.domains)
    absl::StrAppend(&text, "\n", AlignedText(DomainRows(estimate), "llrrrrrrrrr"), "\n",
                    DomainKeyText(estimate));
  if (estimate.series) text += "\n" + AlignedText(SeriesRows(estimate), "lrrrrrr");
  return text;
}

}  // namespace caravan
