#include "server/report/design_methods.h"

#include <vector>

#include "absl/strings/str_join.h"
#include "server/analysis/plan_frame.h"
#include "server/designs/designs.h"
#include "server/designs/fixed/fixed_planning.h"
#include "server/designs/stop_sample.h"
#include "server/designs/waves/wave_plan.h"
#include "server/report/fixed_methods.h"

namespace caravan {
namespace {

class DesignWriter {
 public:
  DesignWriter(const v1::Plan& plan, const Language& language) : plan_(plan), language_(language) {}

  std::string Write() {
    SamplingFrame();
    switch (RouteKindOf(plan_.design())) {
      case RouteKind::kSequential:
        Sequential();
        break;
      case RouteKind::kClusters:
        Clusters();
        break;
      case RouteKind::kFixed:
        plan_.design() == v1::DESIGN_GLS ? Likelihood() : Fixed();
        break;
      case RouteKind::kWaves:
        Waves();
        break;
      case RouteKind::kNone:
        break;
    }
    return absl::StrJoin(sentences_, " ");
  }

 private:
  // Every sentence may name the plan's size and estimator.
  void Say(absl::string_view english, Json values = Json::object()) {
    values["size"] = plan_.size();
    values["estimator"] = language_.Say(PrimaryEstimator(plan_).method);
    sentences_.push_back(language_.Say(english, values));
  }

  std::string HotSentence() const {
    const std::string result = plan_.screening_triggers() ? language_.Say("a positive screening")
                                                          : language_.Say("a positive test");
    const Json values = {
        {"result", result}, {"count", plan_.min_cases()}, {"percent", 100 * plan_.threshold()}};
    if (plan_.clusters().people()) return language_.Say("A person was hot after {result}.", values);
    if (plan_.has_min_cases()) {
      return language_.Say(
          "A PSU was hot when the number of people with {result} there reached {count}.", values);
    }
    if (plan_.has_threshold()) {
      return language_.Say(
          "A PSU was hot when at least {percent|g}% of those examined there had {result}.", values);
    }
    return language_.Say(
        "A PSU was hot when the share of those examined who had {result} reached a threshold set "
        "beforehand for that PSU.",
        values);
  }

  void SamplingFrame() {
    int64_t psus = 0;
    for (const v1::LegSummary& leg : plan_.legs()) psus += leg.psus();
    const Json values = {
        {"psus", psus}, {"people", FramePeople(plan_)}, {"strata", NumberStrata(plan_).size()}};
    if (plan_.clusters().people() || plan_.fixed().map() == "polygons") {
      Say("The sampling frame held {people|,} people.", values);
    } else {
      Say("The sampling frame held {psus|,} primary sampling units (PSUs) with {people|,} people.",
          values);
    }
    if (NumberStrata(plan_).size() > 1) Say("It was divided into {strata|,} strata.", values);
    if (!plan_.ruled_out().empty())
      Say("PSUs that had been ruled out beforehand were no part of it.");
  }

  void Sequential() {
    if (IsCposa(plan_.design())) {
      Say("PSUs were selected one at a time along a fixed route by conditional Poisson sequential "
          "adaptive sampling (CPoSA; Mecatti et al., 2023), with initial probabilities "
          "proportional to population and a minimum sample of {size|,} PSUs.");
    } else {
      Say("PSUs were selected one at a time along a fixed route by Poisson sequential adaptive "
          "sampling (PoSA; Mecatti et al., 2023), with initial probabilities proportional to "
          "population and an initial expected sample of {size|,} PSUs.");
    }
    if (plan_.legs_size() > 1)
      Say("The route was cut into {legs|,} independent legs.", {{"legs", plan_.legs_size()}});
    if (plan_.stratum_sizes_given()) Say("Each stratum’s sample size was set beforehand.");
    sentences_.push_back(HotSentence());
    if (plan_.has_max_run()) {
      Say("The next PSU on the route was then included with certainty, but no more than {run} in a "
          "row.",
          {{"run", plan_.max_run()}});
    } else {
      Say("The next PSU on the route was then included with certainty.");
    }
    if (plan_.design() == v1::DESIGN_CPOSA_BUDGET) {
      Say("A budget of {budget|,} PSUs was shared among the legs. Forcing ended when it had used a "
          "leg’s share beyond its minimum, and the last PSU that a leg could afford was drawn from "
          "all that remained, in proportion to their initial probabilities.",
          {{"budget", *BudgetOf(plan_)}});
    }
    if (plan_.floor_share() > 0) {
      Say("No PSU’s probability could fall below {percent|g}% of its initial value.",
          {{"percent", 100 * plan_.floor_share()}});
    }
    if (plan_.floor() > 0)
      Say("Updated probabilities had a floor of {floor|g}.", {{"floor", plan_.floor()}});
    Say("Each PSU was weighted by the inverse of its conditional probability at the time of its "
        "draw, and prevalence was estimated by {estimator}, with a variance that covers both "
        "stages.");
  }

  void Clusters() {
    if (plan_.has_fixed()) {
      Say("We used adaptive cluster sampling (Thompson, 1990), starting from {size|,} units, drawn "
          "by {method}.",
          {{"method", FixedDrawWords(plan_, language_)}});
    } else {
      Say("We used adaptive cluster sampling (Thompson, 1990), starting from a simple random "
          "sample of {size|,} units.");
      if (plan_.legs_size() > 1) Say("It was drawn within each stratum (domain).");
    }
    sentences_.push_back(HotSentence());
    if (plan_.clusters().reported()) {
      Say("All the reported contacts of a hot unit in the same domain were added, and so on until "
          "no more qualified.");
    } else {
      Say("All the neighbours of a hot unit in the same domain were added, and so on until no more "
          "qualified.");
    }
    if (plan_.legs(0).has_max_added()) Say("Adding also ended when the budget was spent.");
    if (plan_.primary_estimator().ends_with("ratio")) {
      Say("Prevalence was estimated over all domains by {estimator}.");
    } else {
      Say("Totals were estimated in each domain by {estimator}, and summed.");
    }
  }

  void Fixed() {
    const uint32_t further = plan_.fixed().further_hits();
    Say("We selected {psus|,} PSUs by {method}.",
        {{"psus", plan_.size() - further}, {"method", FixedDrawWords(plan_, language_)}});
    if (further > 0) {
      Say("PSUs larger than the sampling interval were certain to be selected, and of the {size|,} "
          "hits, {further|,} fell on a PSU that had one already.",
          {{"further", further}});
      if (plan_.take() > 0) Say("Each hit had its own share of people to invite.");
    }
    const Json values = {{"variance", FixedVarianceWords(plan_, language_)}};
    if (IsBalanced(RecipeOf(plan_.design()).method)) {
      Say("Prevalence was estimated by {estimator}, and its variance by {variance}, with terms for "
          "the imbalance that was left and for the second stage.",
          values);
    } else {
      Say("Prevalence was estimated by {estimator}, and its variance by {variance}, with a term "
          "for the second stage.",
          values);
    }
  }

  void Likelihood() {
    const v1::FixedSample& fixed = plan_.fixed();
    Say("We drew {draws|,} positions with replacement by global likelihood sampling (Liu et al.), "
        "from a density that weighted population by {people|g} and known cases by {cases|g}.",
        {{"draws", fixed.draws()}, {"people", fixed.gamma()}, {"cases", 1 - fixed.gamma()}});
    if (fixed.people() > 0)
      Say("The plan shared {people|,} people to test among them.", {{"people", fixed.people()}});
    if (fixed.map() != "points") {
      Say("Each draw was normalised by its own shifted lattice of {points|,} points.",
          {{"points", fixed.lattice()}});
    }
    Say("Prevalence was estimated by {estimator}, with the variance between positions.");
  }

  void Waves() {
    Say("The plan was to select {size|,} PSUs in {waves} waves ({sizes|all}), each by the local "
        "pivotal method (Grafström et al., 2012).",
        {{"waves", PlannedWaves(plan_)}, {"sizes", WaveTotals(plan_)}});
    if (plan_.waves().strata_size() > 1) Say("Each wave was drawn within strata.");
    Say("Probabilities in the first wave were proportional to population. In each later wave, 30% "
        "of the probability went by population and 70% by a score (focus {focus|g}) from a "
        "binomial geostatistical model of the {results} then in hand, with these covariates: "
        "{covariates}. The model steered only the selection.",
        {{"focus", plan_.waves().focus()},
         {"results", plan_.screening_triggers() ? language_.Say("screening results")
                                                : language_.Say("test results")},
         {"covariates", CovariateWords(CovariateNames(plan_), language_)}});
    Say("Prevalence was estimated by {estimator}, and its variance by a local-neighbour estimator "
        "for each wave, with a term for the second stage.");
  }

  const v1::Plan& plan_;
  const Language& language_;
  std::vector<std::string> sentences_;
};

}  // namespace

std::string DesignMethods(const v1::Plan& plan, const Language& language) {
  return DesignWriter(plan, language).Write();
}

std::string CovariateWords(std::vector<std::string> names, const Language& language) {
  for (std::string& name : names) {
    if (name == "known cases") name = language.Say("known cases");
  }
  return absl::StrJoin(names, ", ");
}

}  // namespace caravan
