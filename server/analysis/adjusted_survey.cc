#include "server/analysis/adjusted_survey.h"

#include <algorithm>
#include <array>

#include "engine/estimation/imputation.h"
#include "engine/support/status.h"
#include "server/analysis/messages.h"
#include "server/analysis/post_stratification.h"
#include "server/designs/designs.h"
#include "server/field/survey_forms.h"

namespace caravan {
namespace {

constexpr WarningKind kPlannedListsAbsent = {
    "planned_lists_absent",
    "the plan asks for listed weights, but no PSU has a count of its eligible people, so frame "
    "weights are used"};
constexpr WarningKind kPlannedCensusUnfit = {
    "planned_census_unfit",
    "the plan's population table does not fit, so the headline is not post-stratified: {reason}. "
    "Give a table with "
    "--post-stratify"};

absl::Status SetWeights(const AnalysisChoices& given, AdjustedSurvey& survey, Warnings& warnings) {
  v1::Analysis& choices = survey.choices;
  if (choices.listed_weights() && !ListedOverFrame(survey.sample())) {
    if (!given.weights.empty()) {
      return MakeError(messages::kNoEligibleCounts);
    }
    warnings.push_back({&kPlannedListsAbsent});
    choices.set_listed_weights(false);
  }
  survey.weighting.listed = choices.listed_weights();
  if (choices.has_eligible_share()) survey.weighting.eligible_share = choices.eligible_share();
  absl::StatusOr<SampleWeights> weights = survey.Weigh(survey.weighting, warnings);
  if (!weights.ok() && !given.population) {
    warnings.push_back({&kPlannedCensusUnfit,
                        {{"fault", std::string(weights.status().message())},
                         {"reason", ToJson(NoticeOf(weights.status()))}}});
    choices.clear_census();
    survey.census.reset();
    weights = survey.Weigh(survey.weighting, warnings);
  }
  ASSIGN_OR_RETURN(survey.weights, std::move(weights));
  return absl::OkStatus();
}

void SetResults(AdjustedSurvey& survey) {
  for (const PeopleCell& cell : survey.sample().cells) {
    for (const auto count : {&PeopleCell::cleared, &PeopleCell::negative, &PeopleCell::positive,
                             &PeopleCell::missing, &PeopleCell::absent})
      survey.everyone.*count += cell.*count;
  }
  if (survey.everyone.missing > 0 && CanImpute(survey.sample()))
    survey.imputed = ImputeResults(survey.sample(), survey.imputations(), survey.seed);
  const v1::Analysis& choices = survey.choices;
  if (choices.impute() || !choices.has_impute()) survey.sets = survey.imputed;
  if (survey.sets.empty()) survey.sets = {ConfirmedCases(survey.sample())};
  survey.accuracy = {choices.has_sensitivity() ? choices.sensitivity() : 1,
                     choices.has_specificity() ? choices.specificity() : 1,
                     static_cast<double>(choices.sensitivity_of()),
                     static_cast<double>(choices.specificity_of())};
}

}  // namespace

absl::StatusOr<SampleWeights> AdjustedSurvey::Weigh(const Weighting& how,
                                                    Warnings& warnings) const {
  SampleWeights out = WeighSample(sample(), how);
  if (!census) return out;
  // Each cell is its youngest, with all the weight, and its oldest, whom the table must cover too.
  WeightedSample flat;
  flat.strata = cells.strata;
  for (size_t c = 0; c < out.cells.size(); ++c) {
    const PeopleCell& cell = sample().cells[c];
    const std::optional<AgeRange>& ages = cells.traits[c].ages;
    WeightedPsu& part = flat.psus.emplace_back();
    part.stratum = sample().psus[cell.psu].stratum;
    const double weight = out.Of(sample(), c);
    if (out.cells[c].count * weight == 0) continue;
    part.participants = {{cell.sex, cell.band, out.cells[c].count, weight}};
    if (!ages) continue;
    part.participants[0].age = ages->first;
    part.participants.push_back({cell.sex, cell.band, 0, weight, 0, 0, ages->last});
  }
  RETURN_IF_ERROR(PostStratify(*census, flat));
  warnings.insert(warnings.end(), flat.warnings.begin(), flat.warnings.end());
  std::vector<uint32_t> post_strata(out.cells.size());
  std::vector<double> populations(flat.factors.size());
  for (size_t c = 0; c < post_strata.size(); ++c) {
    if (flat.psus[c].participants.empty()) continue;
    const Alike& alike = flat.psus[c].participants[0];
    post_strata[c] = static_cast<uint32_t>(alike.post_stratum);
    populations[alike.post_stratum] +=
        alike.count * alike.weight * flat.factors[alike.post_stratum];
  }
  PostStratifyWeights(sample(), post_strata, populations, out);
  return out;
}

AdjustedSurvey AdjustedSurvey::WithOutcome(size_t grouping) const {
  // Where most of those whom screening cleared have no answer, the question is of a later station,
  // such as a smear, and they are negative. Otherwise their answers are missing like anyone's.
  std::array<double, 2> cleared = {};
  for (size_t c = 0; c < cells.traits.size(); ++c)
    cleared[cells.traits[c].groups->at(grouping).name == "unknown" ? 0 : 1] +=
        sample().cells[c].cleared;
  const bool asked_of_all = cleared[1] > cleared[0];
  AdjustedSurvey other = *this;
  for (size_t c = 0; c < cells.traits.size(); ++c) {
    PeopleCell& cell = other.cells.sample.cells[c];
    const std::string& answer = cells.traits[c].groups->at(grouping).name;
    const double people = cell.participants();
    if (answer != "unknown" || asked_of_all) cell.cleared = 0;
    cell.positive = answer == "yes" ? people : 0;
    cell.negative = answer == "no" ? people : 0;
    cell.missing = people - cell.known();
  }
  // The design's guesses are of the disease.
  if (other.weights.form == EstimatorForm::kAssisted) other.weights.form = EstimatorForm::kRatio;
  other.everyone = {};
  other.imputed.clear();
  other.sets.clear();
  SetResults(other);
  other.accuracy = {1, 1, 0, 0};
  return other;
}

absl::StatusOr<std::optional<AdjustedSurvey>> AdjustSurvey(const std::vector<TeamState>& teams,
                                                           absl::string_view plan_hash,
                                                           const EstimateOptions& options,
                                                           bool one_each, Warnings& warnings) {
  const v1::Plan& plan = teams.front().plan();
  const AnalysisChoices& given = options.analysis;
  AdjustedSurvey survey;
  const FormLibrary forms = FormsOf(teams);
  ASSIGN_OR_RETURN(survey.choices, ChoicesInForce(plan, forms, given));
  DropUnusableQuestions(forms, given.with_private, survey.choices, warnings);
  survey.limits = options.analysis.LimitsFor(plan);
  if (survey.choices.has_census())
    survey.census = given.population ? *given.population : TableOf(survey.choices.census());
  ASSIGN_OR_RETURN(SurveySample design, FamilyOf(plan).SampleOf(teams, options));
  survey.cells = GatherCells(teams, std::move(design), survey.choices,
                             survey.census ? &*survey.census : nullptr, one_each);
  const SurveySample& sample = survey.sample();
  if (std::none_of(sample.cells.begin(), sample.cells.end(), [&](const PeopleCell& cell) {
        return cell.participants() > 0 &&
               sample.psus[cell.psu].weight * sample.psus[cell.psu].population > 0;
      }))
    return std::nullopt;
  RETURN_IF_ERROR(SetWeights(given, survey, warnings));
  for (const char byte : plan_hash.substr(0, 8))
    survey.seed = survey.seed << 8 | static_cast<uint8_t>(byte);
  SetResults(survey);
  return survey;
}

}  // namespace caravan
