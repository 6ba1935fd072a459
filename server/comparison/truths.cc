#include "server/comparison/truths.h"

#include <numeric>

#include "absl/strings/str_join.h"
#include "engine/simulation/plausible_truth.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/comparison/messages.h"
#include "server/planning/plan_draft.h"

namespace caravan {
namespace {

absl::Status TakeColumn(const Frame& frame, const TruthOptions& options, Truths& truths) {
  if (options.count || options.reach || options.unrelated)
    return MakeError(messages::kTruthGivenTwice);
  const std::vector<double>& cases = truths.cases.emplace_back(frame.numbers.at(options.column));
  Problems problems;
  for (size_t row = 0; row < frame.size(); ++row) {
    if (!frame.InTarget(row) || (cases[row] >= 0 && cases[row] <= frame.population[row])) continue;
    problems.Add({&messages::kBadTrueCases, {{"column", options.column}}}, {.psu = frame.id[row]},
                 absl::StrCat(cases[row]));
  }
  truths.source = "the column " + options.column;
  return problems.ToStatus();
}

absl::Status MakeUp(const Frame& frame, const FrameOrder& order, const TruthOptions& options,
                    const PlanOptions& plan, uint64_t seed, Truths& truths) {
  const double known = order.Sum(frame.known_cases);
  if (known == 0 && (!plan.expected_prevalence || !plan.clustering)) {
    return MakeError(messages::kNoTruth);
  }
  TruthModel model = {plan.expected_prevalence.value_or(known / truths.population),
                      plan.clustering.value_or(kClusteringBeyondKnown)};
  model.reach = options.reach.value_or(model.reach);
  if (!(model.prevalence > 0 && model.prevalence <= 1))
    return MakeError(messages::kBadExpectedPrevalence);
  if (!(model.clustering >= 0 && model.clustering <= 100))
    return MakeError(messages::kBadTruthClustering);
  if (!(model.reach >= 1e-6 && model.reach <= 10))
    return Invalid("--reach is a share of the map's side, such as 0.08");
  if (options.unrelated && !(*options.unrelated >= 0 && *options.unrelated <= 1))
    return Invalid("--unrelated is a share from 0 to 1; write 50% as 0.5");
  const size_t count = options.count.value_or(std::clamp<size_t>(2'000'000 / frame.size(), 4, 50));
  if (count < 1 || count > 1000 || count * frame.size() > 200'000'000)
    return Invalid("give --truths from 1 to ", std::min<size_t>(1000, 200'000'000 / frame.size()));

  const std::vector<double> populations = order.Of(frame.population);
  const std::vector<double> known_cases = order.Of(frame.known_cases);
  const std::vector<Spot> spots = order.Spots(frame);
  Random random(~seed);
  for (int tries = 0; truths.cases.size() < count && tries < 10'000; ++tries) {
    model.unrelated =
        options.unrelated.value_or(kUnrelatedShares[truths.cases.size() % kUnrelatedShares.size()]);
    const std::vector<double> cases =
        PlausibleTruth(populations, known_cases, spots, model, random);
    if (*std::max_element(cases.begin(), cases.end()) == 0) continue;
    truths.unrelated.push_back(model.unrelated);
    std::vector<double>& by_row = truths.cases.emplace_back(frame.size());
    for (size_t unit = 0; unit < cases.size(); ++unit) by_row[order.rows[unit]] = cases[unit];
  }
  if (truths.cases.empty()) return MakeError(messages::kPrevalenceGivesNoCase);
  truths.source =
      absl::StrCat(Counted(std::ssize(truths.cases), "made-up map"), " of cases, ",
                   known > 0 ? "which follow the known ones, and beyond them have" : "with",
                   " a clustering k of ", model.clustering);
  return absl::OkStatus();
}

}  // namespace

uint64_t SeedNumber(const std::string& seed) {
  return static_cast<uint64_t>(SeededUniforms(seed, 0)() * 0x1p53);
}

TruthSummary Truths::Summary() const {
  const double total =
      std::accumulate(totals.begin(), totals.end(), 0.0) / static_cast<double>(totals.size());
  return {total, population, total / population, clustering, cases.size(), source};
}

absl::StatusOr<Truths> TruthsFor(const Frame& frame, const TruthOptions& options,
                                 const PlanOptions& plan, uint64_t seed) {
  const FrameOrder order(frame);
  if (order.rows.empty()) return MakeError(messages::kNobodyToSimulate);
  Truths truths;
  truths.population = order.Sum(frame.population);
  RETURN_IF_ERROR(options.column.empty() ? MakeUp(frame, order, options, plan, seed, truths)
                                         : TakeColumn(frame, options, truths));
  for (const std::vector<double>& cases : truths.cases) {
    if (truths.totals.emplace_back(order.Sum(cases)) == 0)
      return MakeError(messages::kTruthHasNoCase, {{"column", options.column}});
    truths.clustering += ClusteringOf(order.Of(frame.population), order.Of(cases)) /
                         static_cast<double>(truths.cases.size());
  }
  return truths;
}

}  // namespace caravan
