// All that a report is written from, and how its figures are shown.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/journal/routes/designs.h"
#include "server/analysis/estimate_result.h"
#include "server/language/language.h"
#include "server/monitor/progress_results.h"
#include "server/report/turnout.h"

namespace caravan {

// What is kept from the reader. By default, nothing.
struct Hiding {
  double below = 0;
  bool rounds = false;      // Some count of people is small, so all are rounded.
  bool cases = false;       // The number of confirmed cases is hidden.
  bool prevalence = false;  // So is every estimate.
  std::set<std::pair<std::string, std::string>> groups;  // Whose results are hidden: by, group.
  bool further_groups = false;                           // Some were left out.
  size_t warnings = 0;                                   // How many were left out.

  bool active() const { return below > 0; }
  bool Hides(const GroupRow& row) const { return groups.contains({row.by, row.group}); }
};

// Stands for a hidden result.
constexpr const char* kHiddenMark = "*";
// Stands for a figure that does not exist.
constexpr const char* kNoFigure = "–";

struct Findings {
  const v1::Plan& plan;
  const std::vector<TeamState>& teams;
  const Language& language;
  EstimateResult estimate = {};
  SurveyProgress status = {};
  Turnout turnout = {};
  Hiding hiding = {};

  bool units_are_people() const { return plan.clusters().people(); }
  // Under adaptive cluster sampling, which units were visited tells where the cases are.
  bool hides_places() const {
    return hiding.active() && RouteKindOf(plan.design()) == RouteKind::kClusters;
  }

  std::string Say(absl::string_view english, const Json& values = Json::object()) const {
    return language.Say(english, values);
  }
  // The name of the team with that id.
  std::string TeamLabel(const std::string& id) const;
  // A number that may always be shown, such as one of PSUs or of the frame's people.
  template <typename Number>
  std::string Whole(Number count) const {
    return language.Number(static_cast<double>(count), 0);
  }

  // A count of people or households that the teams met must pass through one of these four.
  // As it may be shown; nothing if it is hidden.
  std::optional<double> Disclosed(double count) const;
  // "120", or "< 5".
  template <typename Number>
  std::string Count(Number count) const {
    const std::optional<double> shown = Disclosed(static_cast<double>(count));
    return shown ? Whole(*shown) : "<\u00a0" + Whole(hiding.below);
  }
  // "120 people", or "fewer than 5 people".
  std::string People(uint64_t count) const;
  // A percentage, from the counts as they are shown.
  std::string Share(double part, double whole) const;

  // Weighted figures. A rate is per 100,000.
  std::string Rate(std::optional<double> share) const;
  std::string Total(std::optional<double> cases) const;
  std::string Range(const std::string& lower, const std::string& upper) const;
  template <typename Row>
  std::string Limits(const Row& row) const {
    return Range(Rate(row.lower), Rate(row.upper));
  }
};

// Decides what to hide, and takes out of `findings` all that could give it away.
void HideSmallCounts(double below, Findings& findings);

}  // namespace caravan
