#include "server/output/design_text.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

std::string VisitsSentence(const ExpectedVisits& visits) {
  const std::string budget =
      visits.budget ? absl::StrCat(" The budget allows ", Grouped(*visits.budget), " at most.")
                    : "";
  if (!visits.mean)
    return "The number of visits cannot be foreseen: it rests on the cases' contacts." + budget;
  return absl::StrCat("Expect about ", Grouped(*visits.mean), " visits, and ", Grouped(*visits.p95),
                      " or fewer in 95% of surveys.", budget, " That assumes ",
                      visits.guessed ? "half to twice " : "", Grouped(1e5 * *visits.prevalence),
                      " positive per 100,000", visits.guessed ? ", where a PSU turns hot," : "",
                      " and a clustering k of ", *visits.clustering,
                      visits.guessed ? ". Give the expected prevalence for a better figure." : ".");
}

std::string HoursText(double hours) { return Grouped(hours, hours < 100 ? 1 : 0) + " hours"; }

std::string SavingText(double hours, double straight) {
  const double saved = straight - hours;
  return absl::StrFormat("against %s on the straight-line route: %s %s (%.0f%%)",
                         HoursText(straight), HoursText(std::abs(saved)),
                         saved < -1e-9 ? "more" : "saved",
                         straight > 0 ? 100 * std::abs(saved) / straight : 0);
}

void AddFieldWorkSentences(const FieldWorkSummary& work, std::vector<std::string>& sentences) {
  const char* stops = "Between their stops the teams drive ";
  if (work.covers == DrivingCovers::kExpectedStops) stops = "Expect the teams to drive about ";
  if (work.covers == DrivingCovers::kInitialSample)
    stops = "For the initial sample the teams drive ";
  if (work.covers == DrivingCovers::kFirstWave) stops = "In the first wave the teams drive ";
  sentences.push_back(absl::StrCat(
      stops, Grouped(work.driving_km), " km in ", HoursText(work.driving_hours),
      work.straight_hours ? ", " + SavingText(work.driving_hours, *work.straight_hours) : "",
      ". The roads are © OpenStreetMap contributors."));
  if (work.whole_route) {
    sentences.push_back(
        absl::StrCat("Through every PSU the routes take ", HoursText(work.whole_route->hours), ", ",
                     SavingText(work.whole_route->hours, work.whole_route->straight_hours), "."));
  }
  sentences.push_back(absl::StrCat(
      "Field work takes about ", Counted(std::llround(work.days), "day"),
      work.teams.size() > 1 ? " for the slowest team" : "", ", with ", work.days_per_psu,
      work.days_per_psu == 1 ? " day" : " days", " at each of the survey's ", Grouped(work.visits),
      " stops and ", kDrivingHoursPerDay, " hours of driving to a day."));
}

}  // namespace

std::vector<std::string> DesignSentences(const DesignSummary& design) {
  constexpr size_t kReasonsShown = 20;
  std::vector<std::string> sentences;
  const auto groups = design.ruled_out.value_or(std::vector<RuledOutSummary>());
  for (size_t i = 0; i < std::min(groups.size(), kReasonsShown); ++i) {
    sentences.push_back(absl::StrCat("Ruled out: ", Counted(groups[i].psus, "PSU"), " with ",
                                     Grouped(groups[i].population), " people (", groups[i].reason,
                                     ")."));
  }
  if (groups.size() > kReasonsShown)
    sentences.push_back(absl::StrCat("Others were ruled out for ", groups.size() - kReasonsShown,
                                     " more reasons."));
  if (design.households) {
    const HouseholdSummary& stages = *design.households;
    sentences.push_back(
        absl::StrCat("Teams list the households of each PSU, or of ",
                     Counted(stages.segments, "drawn segment"), " of a large one, and invite ",
                     stages.one_person ? "one eligible person" : "everyone eligible", " in ",
                     stages.take == 0 ? "all" : Grouped(stages.take), " of them."));
  } else if (design.recording) {
    sentences.push_back(absl::StrCat("Teams record ", design.recording->text(), "."));
  }
  if (design.eligibility)
    sentences.push_back(absl::StrCat("Eligible: ", EligibilityText(*design.eligibility), "."));
  if (design.gls) {
    const GlsSummary& gls = *design.gls;
    sentences.push_back(absl::StrCat(
        Counted(gls.positions, "position"), " on a map of ", gls.map == "grid" ? "cells" : gls.map,
        ", with gamma ", gls.gamma, ". People to test: ",
        gls.people == 0 ? "everyone at each stop" : Grouped(gls.people), "."));
  }
  if (design.waves) {
    sentences.push_back(absl::StrCat(
        "The waves have ", absl::StrJoin(design.waves->sizes, ", "), " PSUs, with a focus of ",
        design.waves->focus, ". The plan draws the first, and a coordinator each later one."));
  }
  if (design.route) {
    const RouteSummary& route = *design.route;
    const double given = route.given;
    const auto length = [&](double distance) { return Grouped(distance, given < 100 ? 2 : 0); };
    sentences.push_back(
        absl::StrFormat("The routes are %s %s long in straight lines, against %s in the file's "
                        "order: %s saved (%.0f%%).",
                        length(route.shortest), route.unit, length(route.given),
                        length(route.saved), given > 0 ? 100 * route.saved / given : 0));
  }
  if (design.spatial_balance) {
    sentences.push_back(
        absl::StrFormat("The spatial balance is %.3f; 0 is perfectly even, and a sample that "
                        "ignores the map has about 0.3.",
                        *design.spatial_balance));
  }
  if (design.visits) sentences.push_back(VisitsSentence(*design.visits));
  if (design.field_work) AddFieldWorkSentences(*design.field_work, sentences);
  if (design.lock)
    sentences.emplace_back("Tablets are locked: each team chooses a passphrase when it joins.");
  return sentences;
}

TextRows BalanceRows(const DesignSummary& design) {
  if (!design.balance) return {};
  TextRows rows = {{"Column", "Total in the frame", "From the sample", "Off by"}};
  for (const BalanceSummary& row : *design.balance) {
    const int decimals = std::abs(row.total) < 1000 ? 2 : 0;
    rows.push_back(
        {row.column, Grouped(row.total, decimals), Grouped(row.estimate, decimals),
         !row.relative_error ? "-" : absl::StrFormat("%+.2f%%", 100 * *row.relative_error)});
  }
  return rows;
}

std::string DesignText(const DesignSummary& design) {
  std::string text;
  for (const std::string& sentence : DesignSentences(design)) text += sentence + "\n";
  const TextRows rows = BalanceRows(design);
  return rows.empty() ? text : text + "\n" + AlignedText(rows, "lrrr");
}

}  // namespace caravan
