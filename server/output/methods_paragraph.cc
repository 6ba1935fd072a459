#include "server/output/methods_paragraph.h"

#include <algorithm>
#include <set>

#include "engine/journal/people/eligibility.h"
#include "server/designs/designs.h"
#include "server/designs/stop_sample.h"
#include "server/output/analysis_methods.h"
#include "server/output/json_words.h"

namespace caravan {
namespace {

std::string HouseholdSentences(const v1::HouseholdPlan& plan, int64_t cut, int64_t closed) {
  std::string text;
  if (cut > 0) {
    absl::StrAppend(&text, "Of ", Counted(closed, "PSU"), ", the teams cut ", cut,
                    " into segments, of which ", plan.segments(),
                    plan.segments() == 1 ? " was" : " were",
                    " drawn with probabilities proportional to their rough sizes (Brewer, 1975). ");
  }
  return absl::StrCat(
      text, "Households were listed, and ",
      plan.take() == 0
          ? "all were taken"
          : absl::StrCat("a simple random sample of ", plan.take(), " was drawn in each PSU",
                         cut > 0 ? ", shared equally among its segments" : ""),
      plan.one_person() ? "; one eligible member of each was drawn at random"
                        : "; every eligible member was invited",
      ". Every stage entered the weights and the variance, and the households that answered stood "
      "for the occupied ones of their PSU that did not. ");
}

// Where what the teams did is not all that the plan says.
std::string FieldSentences(const v1::Plan& plan, const std::vector<TeamState>& teams) {
  int64_t closed = 0;
  int64_t own_trigger = 0;
  int64_t sampled = 0;
  int64_t cut = 0;
  int64_t imported = 0;
  for (const TeamState& team : teams) {
    for (const StopResult& stop : team.results.stops) {
      if (!stop.decision.event.decision().has_close()) continue;
      const v1::Close& close = stop.decision.event.decision().close();
      ++closed;
      own_trigger += close.trigger() == close.counts().positive() ? 0 : 1;
      sampled += team.results.PeopleAt(stop.decision.psu()).sample ? 1 : 0;
      cut += team.results.PeopleAt(stop.decision.psu()).households.cut() ? 1 : 0;
      imported +=
          stop.in_force().id.writer() == team.journal->store().identity().server_key ? 1 : 0;
    }
  }
  std::string text;
  if (own_trigger > 0 && !plan.screening_triggers() && Adapts(plan.design())) {
    absl::StrAppend(&text, "In ", Counted(own_trigger, "PSU"),
                    " the rule for adding PSUs was applied to another count, given by the team, in "
                    "place of those who tested positive. ");
  }
  if (plan.take() > 0 && plan.fixed().people() == 0) {
    absl::StrAppend(&text, "The plan was to invite a simple random sample of up to ", plan.take(),
                    " eligible people ",
                    plan.fixed().further_hits() > 0 ? "for each hit" : "in each PSU",
                    "; its draw was recorded in ", sampled, " of ", Counted(closed, "PSU"), ". ");
  }
  if (plan.has_households()) text += HouseholdSentences(plan.households(), cut, closed);
  if (const std::optional<EligibilityView> rule = ViewEligibility(plan))
    absl::StrAppend(&text, "Those eligible were ", EligibilityText(*rule), ". ");
  if (imported > 0) {
    absl::StrAppend(&text, "The results of ", Counted(imported, "PSU"),
                    " were recorded by other means and imported, so any draw inside them could not "
                    "be replayed. ");
  }
  return text;
}

std::string LimitsSentence(const v1::Plan& plan, const EstimateResult& estimate) {
  const LimitsMethod method = *LimitsNamed(estimate.limits);
  if (estimate.tally.cases == 0 && method == LimitsMethod::kResidualGamma) {
    return absl::StrCat(
        "With no case found, the upper 95% limit is the negative binomial one for a between-PSU "
        "coefficient of variation of ",
        plan.clustering() > 0 ? plan.clustering() : 1, ". ");
  }
  if (estimate.tally.cases == 0)
    return "With no case found, the upper 95% limit is the exact binomial one. ";
  constexpr std::array kHow = {
      "use Student's t on the logit scale",
      "are corrected for skewness (Hall, 1992)",
      "are gamma limits (Fay and Feuer, 1997), with PSUs as the units",
      "use Student's t on the logit scale, with a variance no less than "
      "that of a between-PSU coefficient of variation of ",
      "are gamma limits (after Fay and Feuer, 1997), whose upper one "
      "allows for a cluster that the sample missed",
      "are gamma limits (Fay and Feuer, 1997) on the PSUs' residuals, with Student's t"};
  static_assert(kHow.size() == kLimitsNames.size());
  return absl::StrCat("95% confidence limits ", kHow[static_cast<size_t>(method)],
                      method == LimitsMethod::kFloor ? absl::StrCat(plan.clustering()) : "", ". ");
}

}  // namespace

std::string MethodsParagraph(const v1::Plan& plan, const std::vector<TeamState>& teams,
                             const EstimateResult& estimate) {
  int64_t psus = 0;
  const double people = FramePeople(plan);
  std::set<std::string> strata;
  for (const v1::LegSummary& leg : plan.legs()) {
    psus += leg.psus();
    strata.insert(leg.stratum());
  }
  return absl::StrCat(
      "The sampling frame held ",
      plan.clusters().people() || plan.fixed().map() == "polygons"
          ? ""
          : Counted(psus, "primary sampling unit") + " (PSUs) with ",
      Grouped(people), " people",
      strata.size() > 1 ? absl::StrCat(", in ", strata.size(), " strata") : "", ". ",
      plan.ruled_out().empty() ? ""
                               : "PSUs that had been ruled out beforehand were no part of it. ",
      FamilyOf(plan).MethodsText(plan, estimate.tally.unreachable > 0), FieldSentences(plan, teams),
      AdjustmentSentences(estimate), LimitsSentence(plan, estimate),
      ReportingSentences(plan, estimate),
      "The sampling plan was fixed before field work, and every selection made in the field was "
      "replayed "
      "centrally, with "
      "Caravan " CARAVAN_VERSION ".");
}

}  // namespace caravan
