#include "engine/journal/people/eligibility.h"
#include "server/designs/designs.h"
#include "server/report/methods_text.h"

namespace caravan {
namespace {

// Numbers of PSUs.
struct FieldPractice {
  int64_t closed = 0, own_trigger = 0, sampled = 0, cut = 0, imported = 0;
};

FieldPractice PracticeOf(const std::vector<TeamState>& teams) {
  FieldPractice practice;
  for (const TeamState& team : teams) {
    for (const StopResult& stop : team.results.stops) {
      if (!stop.decision.event.decision().has_close()) continue;
      const v1::Close& close = stop.decision.event.decision().close();
      const PsuPeople& people = team.results.PeopleAt(stop.decision.psu());
      ++practice.closed;
      practice.own_trigger += close.trigger() == close.counts().positive() ? 0 : 1;
      practice.sampled += people.sample ? 1 : 0;
      practice.cut += people.households.cut() ? 1 : 0;
      const Record& in_force = stop.in_force();
      if (in_force.id.writer() == team.journal->store().identity().server_key &&
          in_force.event.has_decision())
        ++practice.imported;
    }
  }
  return practice;
}

std::string EligibilitySentence(const Findings& findings, const EligibilityView& rule) {
  std::string who = findings.Say("people##eligible");
  if (rule.sex) {
    who = findings.plan.eligibility().sex() == v1::SEX_FEMALE ? findings.Say("females")
                                                              : findings.Say("males");
  }
  const Json ages = {
      {"who", who}, {"first", rule.min_age.value_or(0)}, {"last", rule.max_age.value_or(0)}};
  if (rule.max_age) {
    who = findings.Say("{who} aged {first} to {last}", ages);
  } else if (rule.min_age) {
    who = findings.Say("{who} aged {first} and over", ages);
  }
  if (!rule.condition.empty()) absl::StrAppend(&who, " (", rule.condition, ")");
  return findings.Say("Those eligible were {who}.", {{"who", who}});
}

void AddHouseholdMethods(const Findings& findings, const FieldPractice& practice,
                         std::vector<std::string>& text) {
  const v1::HouseholdPlan& stages = findings.plan.households();
  if (practice.cut > 0) {
    text.push_back(findings.Say(
        "The teams cut {cut|,} of {closed|,} PSUs into segments, and drew {segments} in each with "
        "probabilities proportional to their rough sizes (Brewer, 1975).",
        {{"cut", practice.cut}, {"closed", practice.closed}, {"segments", stages.segments()}}));
  }
  if (stages.take() == 0) {
    text.push_back(findings.Say("Households were listed, and all were taken."));
  } else {
    text.push_back(findings.Say(
        "Households were listed, and a simple random sample of {take|,} was drawn in each PSU.",
        {{"take", stages.take()}}));
    if (practice.cut > 0) text.push_back(findings.Say("It was shared equally among the segments."));
  }
  text.push_back(stages.one_person()
                     ? findings.Say("One eligible member of each household was drawn at random.")
                     : findings.Say("Every eligible member was invited."));
  text.push_back(
      findings.Say("Every stage entered the weights and the variance, and the households that "
                   "answered stood for the occupied ones of their PSU that did not."));
}

void AddTakeMethods(const Findings& findings, const FieldPractice& practice,
                    std::vector<std::string>& text) {
  const Json values = {
      {"take", findings.plan.take()}, {"sampled", practice.sampled}, {"closed", practice.closed}};
  text.push_back(findings.plan.fixed().further_hits() > 0
                     ? findings.Say("The plan was to invite a simple random sample of up to "
                                    "{take|,} eligible people for each hit.",
                                    values)
                     : findings.Say("The plan was to invite a simple random sample of up to "
                                    "{take|,} eligible people in each PSU.",
                                    values));
  if (practice.closed > 0)
    text.push_back(
        findings.Say("Its draw was recorded in {sampled|,} of {closed|,} PSUs.", values));
}

}  // namespace

std::vector<std::string> FieldMethods(const Findings& findings) {
  const v1::Plan& plan = findings.plan;
  const FieldPractice practice = PracticeOf(findings.teams);
  std::vector<std::string> text;
  if (const std::optional<EligibilityView> rule = ViewEligibility(plan))
    text.push_back(EligibilitySentence(findings, *rule));
  if (practice.own_trigger > 0 && !plan.screening_triggers() && Adapts(plan.design())) {
    text.push_back(findings.language.Plural(
        practice.own_trigger,
        "In {count} PSU the rule for adding PSUs was applied to another count, given by the team, "
        "in place of those who tested positive.",
        "In {count} PSUs the rule for adding PSUs was applied to another count, given by the team, "
        "in place of those who tested positive."));
  }
  if (plan.take() > 0 && plan.fixed().people() == 0) AddTakeMethods(findings, practice, text);
  if (plan.has_households()) AddHouseholdMethods(findings, practice, text);
  if (practice.imported > 0) {
    text.push_back(findings.language.Plural(
        practice.imported,
        "The results of {count} PSU were recorded by other means and imported, so any draw inside "
        "it could not be replayed.",
        "The results of {count} PSUs were recorded by other means and imported, so any draw inside "
        "them could not be replayed."));
  }
  if (findings.estimate.tally.unreachable == 0) return text;
  text.push_back(RouteKindOf(plan.design()) == RouteKind::kClusters
                     ? findings.Say("Units that gave no result were left out, and so was any "
                                    "domain in which none gave one.")
                     : findings.Say("Selected PSUs that could not be reached were taken to have "
                                    "the prevalence of the others in their stratum."));
  return text;
}

}  // namespace caravan
