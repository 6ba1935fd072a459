#include "server/guide/recommendation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/simulation/plausible_truth.h"
#include "engine/support/status.h"
#include "server/comparison/verdict.h"
#include "server/guide/candidates.h"
#include "server/guide/reasons.h"

namespace caravan {
namespace {

// A difference is taken as real beyond this many Monte Carlo standard errors.
constexpr double kClearMargin = 2;

Figure TypicalError(const SimulatedDesign& design) {
  const SimulatedAccuracy& accuracy = design.primary_accuracy();
  return {accuracy.rmse.value_or(0), accuracy.rmse_error.value_or(0)};
}

// The mean reach of the 95% limits either way, as a share of the prevalence.
Figure Reach(const SimulatedDesign& design) {
  const SimulatedAccuracy& accuracy = design.primary_accuracy();
  return {accuracy.width.value_or(0) / 2, accuracy.width_error.value_or(0) / 2};
}

bool ClearlyAbove(const Figure& a, const Figure& b) {
  return a.value - b.value > kClearMargin * std::hypot(a.error, b.error) + 1e-9;
}

double ToHundredths(double value) { return std::round(100 * value) / 100; }

double RatioOrOne(double a, double b) { return b > 1e-9 ? a / b : 1; }

// Without an exponent, for a form's field.
std::string PlainDecimal(double share) {
  const std::string text = absl::StrFormat("%.12f", share);
  return text.substr(0, std::max(text.find_last_not_of('0'), text.find('.') + 1) + 1);
}

Named<std::string> OptionsAsText(const PlanOptions& options) {
  Named<std::string> texts;
  texts.emplace_back("design", options.design);
  texts.emplace_back("size", absl::StrCat(options.size));
  texts.emplace_back("expected_prevalence", PlainDecimal(options.expected_prevalence.value_or(0)));
  if (options.take > 0) texts.emplace_back("take", absl::StrCat(options.take));
  if (options.budget) texts.emplace_back("budget", absl::StrCat(*options.budget));
  if (options.threshold) texts.emplace_back("threshold", PlainDecimal(*options.threshold));
  for (const std::string& column : options.fixed.balance) texts.emplace_back("balance", column);
  return texts;
}

class Guide {
 public:
  Guide(Frame frame, const GuideAnswers& answers, const SizeRange& range)
      : candidates_(std::move(frame), answers), answers_(answers), range_(range) {}

  absl::StatusOr<Recommendation> Run() {
    ExplainAnswers();
    RETURN_IF_ERROR(ChooseFixed());
    RETURN_IF_ERROR(RaiseSizeIfNeeded());
    RETURN_IF_ERROR(ChooseAdaptive());
    if (!candidates_.placed()) Explain({&reasons::kNoPositions});
    ExplainOutcome();
    result_.adopted = candidates_.ToAdopt(result_.design, visits_);
    result_.options = OptionsAsText(result_.adopted);
    return std::move(result_);
  }

 private:
  void Explain(const Warning& reason) { result_.reasons.push_back(NoticeOf(reason)); }
  const SimulatedDesign& Chosen() const { return *result_.designs.Find(result_.design); }

  void ExplainAnswers() {
    const bool known = candidates_.has_known_cases();
    Explain({&reasons::kAssumed,
             {{"per_100k", 1e5 * answers_.prevalence},
              {"clustering", answers_.clustering.value_or(known ? kClusteringBeyondKnown
                                                                : SizeInputs().clustering)},
              {"beyond_known", known},
              {"participation", answers_.participation}}});
    if (answers_.funds) {
      Explain({&reasons::kSizeForFunds, {{"funds", *answers_.funds}, {"psus", visits_}}});
    } else {
      Explain(
          {&reasons::kSizeForPrecision, {{"precision", answers_.precision}, {"psus", visits_}}});
    }
  }

  // The order of preference holds unless the runs clearly speak against it. They are too few to
  // rank designs that are close, and picking the least error would mostly pick chance.
  absl::Status ChooseFixed() {
    const std::vector<std::string> preferred = candidates_.Fixed();
    std::vector<std::string> others = preferred;
    if (others.size() > 1) others.pop_back();  // The WHO design is always run.
    ASSIGN_OR_RETURN(const ComparisonResult tried, candidates_.Simulate(others, visits_));
    Named<SimulatedDesign>& designs = result_.designs = {};
    designs.emplace_back(preferred.back(), tried.compared.who);
    for (const auto& entry : tried.compared.designs) {
      if (entry.first != preferred.back()) designs.push_back(entry);
    }
    result_.truths = tried.cases.truths;
    surveys_ = tried.reps;
    result_.design =
        *std::find_if(preferred.begin(), preferred.end(), [&](const std::string& name) {
          return std::none_of(designs.begin(), designs.end(), [&](const auto& other) {
            return ClearlyAbove(TypicalError(*designs.Find(name)), TypicalError(other.second));
          });
        });
    return absl::OkStatus();
  }

  // The size never goes below the formula's: the made-up maps are only a guess.
  absl::Status RaiseSizeIfNeeded() {
    const Figure reach = Reach(Chosen());
    if (answers_.funds || visits_ == range_.most || !ClearlyAbove(reach, {answers_.precision, 0}))
      return absl::OkStatus();
    const double needed = std::ceil(visits_ * std::pow(reach.value / answers_.precision, 2));
    visits_ = static_cast<uint32_t>(std::min<double>(needed, range_.most));
    Explain({&reasons::kSizeRaised, {{"precision", reach.value}, {"psus", visits_}}});
    return ChooseFixed();
  }

  void ExplainFixed() {
    const double error = RatioOrOne(TypicalError(Chosen()).value,
                                    TypicalError(result_.designs.front().second).value);
    if (result_.design != result_.designs.front().first) {
      Explain({result_.design == "lpm" ? &reasons::kSpread : &reasons::kBalanced,
               {{"error", ToHundredths(error)}}});
    } else if (candidates_.Fixed().size() > 1) {
      Explain({&reasons::kWhoIsBest});
    }
  }

  // By the rule of `caravan simulate`, against the chosen fixed design. Of those that pay, it takes
  // the one that finds the most cases.
  absl::Status ChooseAdaptive() {
    const std::vector<std::string> names =
        answers_.cases_matter ? candidates_.Adaptive(visits_) : std::vector<std::string>();
    const SimulatedDesign fixed = Chosen();
    Named<Warning> verdicts;
    bool adapts = false;
    for (const std::string& name : names) {
      ASSIGN_OR_RETURN(const ComparisonResult tried, candidates_.Simulate({name}, visits_));
      const SimulatedDesign& own = *tried.compared.designs.Find(name);
      result_.designs.emplace_back(name, own);
      const double effort =
          RatioOrOne(own.examined.mean.value_or(0), fixed.examined.mean.value_or(0));
      const double yield = RatioOrOne(own.mean_cases, fixed.mean_cases) / effort;
      const double error =
          RatioOrOne(TypicalError(own).value, TypicalError(fixed).value) * std::sqrt(effort);
      const WarningKind* kind = &reasons::kFindsFewer;
      if (error > kBearableError) kind = &reasons::kCostsPrecision;
      if (yield < kWorthwhileYield) kind = &reasons::kFindsFewMore;
      verdicts.emplace_back(
          name, Warning{kind, {{"yield", ToHundredths(yield)}, {"error", ToHundredths(error)}}});
      if (kind != &reasons::kFindsFewer || (adapts && own.mean_cases <= Chosen().mean_cases))
        continue;
      adapts = true;
      result_.design = name;
      surveys_ = tried.reps;
    }
    if (adapts) {
      Explain({&reasons::kFindsMore, verdicts.Find(result_.design)->values});
    } else {
      ExplainFixed();
    }
    if (names.empty())
      Explain({answers_.cases_matter ? &reasons::kCannotAdapt : &reasons::kEstimateOnly});
    for (auto& [name, verdict] : verdicts) {
      verdict.values["design"] = name;
      if (name != result_.design) Explain(verdict);
    }
    return absl::OkStatus();
  }

  void ExplainOutcome() {
    const Figure reach = Reach(Chosen());
    Explain({&reasons::kExpected,
             {{"cases", Chosen().mean_cases},
              {"precision", reach.value},
              {"coverage", Chosen().primary_accuracy().coverage.value_or(0)},
              {"surveys", surveys_}}});
    // A miss that whole percentages would not show is left unsaid.
    if (!answers_.funds && ClearlyAbove(reach, {answers_.precision + 0.005, 0})) {
      result_.warnings.push_back(
          {&reasons::kMissesPrecision, {{"reached", reach.value}, {"wanted", answers_.precision}}});
    }
    if (result_.design == "waves" && answers_.results == ResultDelay::kWeeks)
      result_.warnings.push_back({&reasons::kWavesWait});
  }

  Candidates candidates_;
  GuideAnswers answers_;
  SizeRange range_;
  uint32_t visits_ = range_.first;
  uint32_t surveys_ = 0;  // That were simulated of the chosen design.
  Recommendation result_;
};

}  // namespace

absl::StatusOr<Recommendation> Recommend(Frame frame, const GuideAnswers& answers) {
  ASSIGN_OR_RETURN(const SizeRange range, SizeFromAnswers(frame, answers));
  return Guide(std::move(frame), answers, range).Run();
}

}  // namespace caravan
