// The findings in plain sentences, for a reader who will read nothing else.
#include <algorithm>

#include "server/designs/stop_sample.h"
#include "server/report/sections.h"
#include "server/report/suppression.h"

namespace caravan {
namespace {

using Sentences = std::vector<std::string>;

void AddMainFinding(const Findings& findings, ReportPage& page) {
  const GroupRow& all = findings.estimate.groups.front();
  page.KeyFigure(
      findings.Say("{rate} cases per 100,000 people", {{"rate", findings.Rate(all.prevalence)}}),
      findings.Say("(95% limits {limits})", {{"limits", findings.Limits(all)}}));
  const Json values = {
      {"total", findings.Total(all.total)},
      {"limits", findings.Range(findings.Total(all.total_lower), findings.Total(all.total_upper))},
      {"most", findings.Total(all.total_upper)},
      {"population", findings.Whole(all.population)},
      {"covers", findings.language.Word(findings.estimate.headline->covers_notice)}};
  Sentences text;
  if (all.prevalence == 0) {
    text.push_back(
        findings.Say("This does not show that the disease is absent: there may be up to {most} "
                     "cases among {population} {covers}.",
                     values));
  } else {
    if (all.prevalence < 0.2) {
      const double share = findings.hiding.active() ? TwoDigits(all.prevalence) : all.prevalence;
      text.push_back(
          findings.Say("The survey estimates that about 1 person in {people} has the "
                       "disease.",
                       {{"people", findings.Whole(TwoDigits(1 / share))}}));
    }
    text.push_back(
        findings.Say("That is {total} cases ({limits}) among {population} {covers}.", values));
  }
  const HeadlineChoices& choices = findings.estimate.headline->choices;
  if (!choices.post_stratified && choices.weights != "listed")
    text.push_back(findings.Say("The frame is the list from which the sample was drawn."));
  text.push_back(
      findings.Say("Only a sample was examined, so the true figure is not known exactly. It very "
                   "likely lies between the two limits."));
  page.Paragraph(text);
}

std::string CasesFoundSentence(const Findings& findings) {
  const auto cases = static_cast<int64_t>(findings.estimate.tally.cases);
  if (findings.hiding.cases) return findings.Say("The number of cases that they found is hidden.");
  if (cases == 0) return findings.Say("No case was confirmed.");
  return findings.language.Plural(cases, "{count} case was confirmed.",
                                  "{count} cases were confirmed.");
}

Sentences FieldWorkSentences(const Findings& findings) {
  const Language& language = findings.language;
  const Tally& tally = findings.estimate.tally;
  const Json examined = {{"people", findings.People(tally.examined)}};
  Sentences text = {
      findings.units_are_people()
          ? findings.Say("The teams examined {people}.", examined)
          : language.Plural(
                static_cast<int64_t>(tally.visited),
                "The teams examined {people} in {count} area (a primary sampling unit, or PSU).",
                "The teams examined {people} in {count} areas (primary sampling units, or PSUs).",
                examined),
      CasesFoundSentence(findings)};
  if (!findings.turnout.rows.empty()) {
    const TurnoutRow& all = findings.turnout.rows.front();
    if (const std::string share = findings.Share(all.took_part, all.invited); share != kHiddenMark)
      text.push_back(findings.Say("Of those invited, {share} took part.", {{"share", share}}));
  }
  if (tally.unreachable > 0 && !findings.units_are_people()) {
    text.push_back(language.Plural(static_cast<int64_t>(tally.unreachable),
                                   "{count} selected area could not be reached.",
                                   "{count} selected areas could not be reached."));
  }
  if (const uint64_t missing = tally.pending + tally.not_collected; missing > 0) {
    text.push_back(findings.Say("A test result is missing for {people}.",
                                {{"people", findings.People(missing)}}));
  }
  return text;
}

// The groups of `by`, if they can be compared: several have limits, and none is hidden.
std::vector<const GroupRow*> ComparableGroups(const Findings& findings, const char* by) {
  std::vector<const GroupRow*> rows;
  for (const GroupRow& row : findings.estimate.groups) {
    if (row.by != by) continue;
    if (findings.hiding.Hides(row)) return {};
    if (!row.too_little_data && row.group != "unknown") rows.push_back(&row);
  }
  if (rows.size() < 2 || findings.estimate.tally.cases == 0) rows.clear();
  return rows;
}

void AddSexSentences(const Findings& findings, Sentences& text) {
  const std::vector<const GroupRow*> sexes = ComparableGroups(findings, "sex");
  if (sexes.empty()) return;
  text.push_back(findings.Say(
      "The prevalence is estimated at {female} per 100,000 among females, and {male} among males.",
      {{"female", findings.Rate(sexes[0]->prevalence)},
       {"male", findings.Rate(sexes[1]->prevalence)}}));
  for (const GroupRow* row : sexes) {
    if (!row->difference) continue;
    text.push_back(row->difference->lower > 0 || row->difference->upper < 0
                       ? findings.Say("That difference is unlikely to be due to chance.")
                       : findings.Say("That difference could be due to chance."));
  }
}

void AddHighestGroup(const Findings& findings, const char* by, const char* sentence,
                     Sentences& text) {
  const std::vector<const GroupRow*> rows = ComparableGroups(findings, by);
  if (rows.empty()) return;
  const GroupRow& top = **std::max_element(
      rows.begin(), rows.end(), [](auto* a, auto* b) { return a->prevalence < b->prevalence; });
  // A group with too little data for limits may be higher still.
  for (const GroupRow& row : findings.estimate.groups) {
    if (row.by == by && row.group != "unknown" && row.prevalence > top.prevalence) return;
  }
  text.push_back(findings.Say(sentence, {{"group", top.group},
                                         {"rate", findings.Rate(top.prevalence)},
                                         {"limits", findings.Limits(top)}}));
}

Sentences GroupSentences(const Findings& findings) {
  Sentences text;
  AddSexSentences(findings, text);
  AddHighestGroup(findings, "age_band",
                  Translatable("The age group with the highest estimate is {group}, with {rate} "
                               "per 100,000 ({limits})."),
                  text);
  AddHighestGroup(findings, "stratum",
                  Translatable("The part of the population (stratum) with the highest estimate is "
                               "{group}, with {rate} per 100,000 ({limits})."),
                  text);
  return text;
}

}  // namespace

void AddSummarySection(const Findings& findings, ReportPage& page) {
  const EstimateResult& estimate = findings.estimate;
  page.Heading(findings.Say("Summary"));
  if (!estimate.headline) {
    page.Paragraph(
        findings.Say("The survey is planned for a population of {population} people. No result "
                     "that gives an estimate has arrived yet.",
                     {{"population", findings.Whole(FramePeople(findings.plan))}}));
  } else if (findings.hiding.prevalence) {
    page.Paragraph(findings.Say(
        "The prevalence is not shown, because a small count could be worked out from it."));
  } else {
    AddMainFinding(findings, page);
  }
  if (estimate.tally.visited > 0) page.Paragraph(FieldWorkSentences(findings));
  page.Paragraph(GroupSentences(findings));
  if (!estimate.headline) return;
  Sentences closing;
  if (!estimate.headline->final)
    closing.push_back(findings.Say("These figures may change as more results arrive."));
  if (!WarningSentences(findings).empty())
    closing.push_back(
        findings.Say("Read these results together with the warnings in the last section."));
  page.Paragraph(closing);
}

}  // namespace caravan
