#include "server/comparison/verdict.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "engine/journal/routes/designs.h"

namespace caravan {
namespace {

// Nothing where the other finds no case, or has no error.
std::optional<AdaptingGain> GainOver(const TrialSummary& own, size_t own_estimator,
                                     const TrialSummary& other, size_t other_estimator) {
  const double effort = own.examined.mean.value / other.examined.mean.value;
  const double yield = own.cases.mean.value / other.cases.mean.value / effort;
  const double base = other.estimators[other_estimator].rmse.value;
  const double error = own.estimators[own_estimator].rmse.value / base * std::sqrt(effort);
  if (!std::isfinite(yield) || !std::isfinite(error) || base < 1e-9) return std::nullopt;
  return AdaptingGain{yield, error, yield >= kWorthwhileYield && error <= kBearableError};
}

std::optional<AdaptingGain> GainOver(const Tried& own, const Tried& other) {
  return GainOver(own.summary, own.primary_index(), other.summary, other.primary_index());
}

std::vector<GainOnTruths> GainsByTruth(const Tried& tried, const Tried& who) {
  std::vector<GainOnTruths> gains;
  for (const auto& [unrelated, summary] : tried.by_unrelated) {
    if (const auto gain = GainOver(summary, tried.primary_index(), who.by_unrelated.at(unrelated),
                                   who.primary_index()))
      gains.push_back({unrelated, {*gain}});
  }
  return gains;
}

const char* VerdictOpening(const AdaptingVerdict& verdict) {
  const bool mixed =
      verdict.range && std::any_of(verdict.range->begin(), verdict.range->end(),
                                   [&](const auto& one) { return one.gain.pays != *verdict.pays; });
  if (mixed) return "Adapting would pay on some maps, and not on others";
  if (*verdict.yield < kWorthwhileYield) return "Adapting would not pay";
  if (!*verdict.pays) return "Adapting would find more cases, at the cost of precision";
  return verdict.best_fixed && !verdict.best_fixed->gain.pays
             ? "Adapting would pay against the WHO design, but not against the best fixed one"
             : "Adapting would pay";
}

std::string VerdictText(const AdaptingVerdict& verdict, const Tried& tried, const Tried& who) {
  const double effort = tried.summary.examined.mean.value / who.summary.examined.mean.value;
  const double doubt = 2 * tried.summary.cases.mean.Over(who.summary.cases.mean).error / effort;
  const double yield = *verdict.yield;
  std::string text = absl::StrFormat(
      "%s: for as many people examined, it finds %.2f times the cases "
      "of the WHO design, with %.2f times its error (by %s, scaled to that many people).",
      VerdictOpening(verdict), yield, *verdict.error_at_equal_effort, tried.primary);
  if (std::fabs(yield - kWorthwhileYield) < doubt)
    text += " That is too close to call from these runs.";
  if (yield < kWorthwhileYield && effort > kWorthwhileYield)
    text += " Any extra cases come from its being a larger survey.";
  if (verdict.range) {
    const GainOnTruths& smooth = verdict.range->front();
    const GainOnTruths& rough = verdict.range->back();
    absl::StrAppendFormat(&text,
                          " The cases go from %.2f times, where %.0f%% of the variation follows "
                          "place, to %.2f times where %.0f%% does.",
                          smooth.gain.yield, 100 * (1 - smooth.unrelated), rough.gain.yield,
                          100 * (1 - rough.unrelated));
  }
  if (const auto& best = verdict.best_fixed) {
    absl::StrAppendFormat(
        &text,
        " Against the best fixed design with as many visits, %s with %d, it finds "
        "%.2f times the cases with %.2f times the error (from %d runs).",
        best->design, best->size, best->gain.yield, best->gain.error_at_equal_effort, best->reps);
  }
  return text;
}

}  // namespace

AdaptingVerdict VerdictOn(const Tried& tried, const Tried& who,
                          const std::optional<Tried>& best_fixed) {
  AdaptingVerdict verdict;
  const std::optional<AdaptingGain> gain = GainOver(tried, who);
  if (!gain) {
    verdict.text =
        "There is nothing to compare: the WHO design finds no case here, or takes every PSU.";
    return verdict;
  }
  verdict.pays = gain->pays;
  verdict.yield = gain->yield;
  verdict.error_at_equal_effort = gain->error_at_equal_effort;
  if (const auto over = best_fixed ? GainOver(tried, *best_fixed) : std::nullopt) {
    verdict.best_fixed = GainOverFixed{
        DesignName(best_fixed->design), best_fixed->size, best_fixed->repetitions, {*over}};
  }
  if (std::vector<GainOnTruths> range = GainsByTruth(tried, who); range.size() > 1)
    verdict.range = std::move(range);
  verdict.text = VerdictText(verdict, tried, who);
  return verdict;
}

}  // namespace caravan
