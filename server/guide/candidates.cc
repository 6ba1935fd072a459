#include "server/guide/candidates.h"

#include <algorithm>
#include <cmath>
#include <thread>
#include <utility>

#include "absl/strings/match.h"
#include "server/comparison/comparison.h"
#include "server/designs/designs.h"

namespace caravan {
namespace {

// As in docs/simulations.md, and in `caravan size` after Mecatti et al. 2023.
constexpr double kHotOverPrevalence = 2;
constexpr double kCposaMinimumShare = 0.8;

// So that an answer takes seconds. A wave's model takes time with the square of the sample.
uint32_t GuideRepetitions(size_t psus, const std::string& design, uint32_t visits) {
  double repetitions = std::min(2e6 / static_cast<double>(psus), 1000.0);
  if (design == "waves") repetitions *= std::min(1e4 / (1.0 * visits * visits), 1.0);
  return static_cast<uint32_t>(std::max(repetitions, 30.0));
}

}  // namespace

Candidates::Candidates(Frame frame, const GuideAnswers& answers)
    : frame_(std::move(frame)),
      answers_(answers),
      has_known_cases_(FrameOrder(frame_).Sum(frame_.known_cases) > 0) {
  for (const auto& [role, column] : frame_.columns) {
    // A comma would part the name in a list of columns.
    if (role != "known_cases" || !has_known_cases_ || absl::StrContains(column, ',')) continue;
    balance_ = column;
    frame_.numbers[column] = frame_.known_cases;
  }
}

std::vector<std::string> Candidates::Fixed() const {
  std::vector<std::string> designs;
  if (!balance_.empty()) designs.emplace_back(placed() ? "lcube" : "cube");
  if (placed()) designs.emplace_back("lpm");
  designs.emplace_back("pareto");
  return designs;
}

std::vector<std::string> Candidates::Adaptive(uint32_t visits) const {
  std::vector<std::string> designs;
  for (const auto& [design, possible] :
       {std::pair("waves",
                  answers_.results != ResultDelay::kAfterFieldWork && answers_.teams_in_touch),
        {"cposa", answers_.results == ResultDelay::kOnTheSpot}}) {
    if (!possible) continue;
    const absl::StatusOr<PlanDraft> draft =
        DraftPlan(frame_, OptionsOfDesign(frame_, OptionsFor(design, visits), design));
    if (draft.ok() && draft->warnings.empty()) designs.emplace_back(design);
  }
  return designs;
}

PlanOptions Candidates::OptionsFor(const std::string& design, uint32_t visits) const {
  PlanOptions options;
  options.seed = "guided planning";
  options.size = visits;
  options.teams = answers_.teams;
  options.take = answers_.Examined();
  options.expected_prevalence = answers_.prevalence;
  options.clustering = answers_.clustering;
  if (!has_known_cases_ && !options.clustering) options.clustering = SizeInputs().clustering;
  if (!balance_.empty()) options.fixed.balance = {balance_};
  if (design != "cposa") return options;
  // Only here does the route change what is found.
  if (placed()) options.route = "shortest";
  options.size = static_cast<uint32_t>(std::ceil(kCposaMinimumShare * visits));
  options.budget = visits;
  options.threshold = std::min(kHotOverPrevalence * answers_.prevalence, 1.0);
  return options;
}

absl::StatusOr<ComparisonResult> Candidates::Simulate(const std::vector<std::string>& designs,
                                                      uint32_t visits) const {
  ComparisonOptions comparison;
  comparison.designs = designs;
  comparison.who_size = visits;
  comparison.who_only = true;
  comparison.costs = answers_.costs;
  comparison.truth.count =
      static_cast<uint32_t>(std::clamp<size_t>(200'000 / frame_.size(), 6, 30));
  comparison.monte_carlo.repetitions = GuideRepetitions(frame_.size(), designs.front(), visits);
  comparison.monte_carlo.threads = std::max(1U, std::thread::hardware_concurrency());
  return CompareDesigns(frame_, OptionsFor(designs.front(), visits), comparison);
}

PlanOptions Candidates::ToAdopt(const std::string& design, uint32_t visits) const {
  PlanOptions options = OptionsOfDesign(frame_, OptionsFor(design, visits), design);
  options.take = answers_.by_households ? 0 : answers_.invited.value_or(0);
  return options;
}

}  // namespace caravan
