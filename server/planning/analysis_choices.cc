#include "server/planning/analysis_choices.h"

#include <algorithm>
#include <functional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "engine/journal/people/person_fields.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/forms/merged_questions.h"
#include "server/forms/messages.h"
#include "server/planning/choice_messages.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kPlannedQuestionUnusable = {
    "planned_question_unusable",
    "the plan asks for {choice}, which is left out since a form was revised: {reason}"};

constexpr uint32_t kFewestImputations = 20;
constexpr uint32_t kMostImputations = 1000;

void SetAges(const AgeRange& range, v1::Census::Ages& ages) {
  ages.set_first(range.first);
  ages.set_last(range.last);
}

v1::Census CensusOf(const PopulationTable& table) {
  v1::Census census;
  census.set_by_stratum(table.by_stratum);
  census.set_by_sex(table.by_sex);
  census.set_by_age(table.by_age);
  for (const AgeRange& band : table.bands) SetAges(band, *census.add_bands());
  for (const auto& [cell, people] : table.people) {
    v1::Census::Cell& row = *census.add_cells();
    row.set_stratum(cell.stratum);
    row.set_sex(static_cast<uint32_t>(cell.sex));
    row.set_band(static_cast<uint32_t>(cell.band));
    row.set_people(people);
  }
  for (const auto& [group, ages] : table.ages) {
    v1::Census::Span& span = *census.add_spans();
    span.set_stratum(group.first);
    span.set_sex(static_cast<uint32_t>(group.second));
    SetAges(ages, *span.mutable_ages());
  }
  return census;
}

absl::Status SetWeighting(const AnalysisChoices& given, v1::Analysis& analysis) {
  if (!given.weights.empty() && given.weights != "frame" && given.weights != "listed")
    return MakeError(messages::kBadWeights, {{"given", given.weights}});
  if (!given.missing.empty() && given.missing != "impute" && given.missing != "negative")
    return MakeError(messages::kBadMissing, {{"given", given.missing}});
  if (!given.weights.empty()) analysis.set_listed_weights(given.weights == "listed");
  if (!given.missing.empty()) analysis.set_impute(given.missing == "impute");
  if (given.eligible_share) {
    if (!(*given.eligible_share > 0 && *given.eligible_share <= 1))
      return MakeError(messages::kBadEligibleShare);
    analysis.set_eligible_share(*given.eligible_share);
  }
  if (given.imputations) {
    if (*given.imputations < kFewestImputations || *given.imputations > kMostImputations)
      return MakeError(messages::kBadImputations,
                       {{"least", kFewestImputations}, {"most", kMostImputations}});
    analysis.set_imputations(*given.imputations);
  }
  if (given.population) *analysis.mutable_census() = CensusOf(*given.population);
  return absl::OkStatus();
}

absl::Status SetAccuracy(const AnalysisChoices& given, v1::Analysis& analysis) {
  if (given.sensitivity && *given.sensitivity != analysis.sensitivity())
    analysis.clear_sensitivity_of();
  if (given.specificity && *given.specificity != analysis.specificity())
    analysis.clear_specificity_of();
  if (given.sensitivity) analysis.set_sensitivity(*given.sensitivity);
  if (given.specificity) analysis.set_specificity(*given.specificity);
  if (given.sensitivity_of) analysis.set_sensitivity_of(*given.sensitivity_of);
  if (given.specificity_of) analysis.set_specificity_of(*given.specificity_of);
  const double sensitivity = analysis.has_sensitivity() ? analysis.sensitivity() : 1;
  const double specificity = analysis.has_specificity() ? analysis.specificity() : 1;
  if (!(sensitivity <= 1 && specificity <= 1 && sensitivity + specificity > 1)) {
    return MakeError(messages::kBadTestAccuracy);
  }
  if (given.sensitivity_of && (*given.sensitivity_of == 0 || !analysis.has_sensitivity()))
    return MakeError(messages::kLoneSensitivityOf);
  if (given.specificity_of && (*given.specificity_of == 0 || !analysis.has_specificity()))
    return MakeError(messages::kLoneSpecificityOf);
  return absl::OkStatus();
}

// No field that would name a person, and not the result itself.
std::vector<std::string> GroupingFields(const v1::Plan& plan) {
  std::vector<std::string> fields = {"age_band", "stratum", "team"};
  if (!plan.clusters().people()) fields.emplace_back("psu");
  for (const PersonField& field : PersonFields()) {
    if (field.kind != PersonField::Kind::kText && field.number != v1::Person::kTestFieldNumber)
      fields.emplace_back(field.key);
  }
  return fields;
}

absl::Status CheckQuestion(const FormLibrary& forms, const std::string& text, bool with_private) {
  ASSIGN_OR_RETURN(const AnswerVariable variable, FindVariable(forms, text));
  if (with_private || !variable.merged.question.is_private()) return absl::OkStatus();
  return MakeError(messages::kPrivateQuestion, {{"question", variable.merged.question.name()}});
}

absl::Status SetQuestions(const FormLibrary& forms, const AnalysisChoices& given,
                          v1::Analysis& analysis) {
  if (!given.covariates.empty()) analysis.clear_covariates();
  for (const std::string& covariate : given.covariates) {
    RETURN_IF_ERROR(CheckQuestion(forms, covariate, given.with_private));
    analysis.add_covariates(covariate);
  }
  if (!given.outcomes.empty()) analysis.clear_outcomes();
  for (const std::string& outcome : given.outcomes) {
    RETURN_IF_ERROR(CheckQuestion(forms, outcome, given.with_private));
    if (FindVariable(forms, outcome)->wanted.empty())
      return MakeError(messages::kOutcomeWithoutAnswer, {{"question", outcome}});
    analysis.add_outcomes(outcome);
  }
  return absl::OkStatus();
}

absl::Status SetGroups(const v1::Plan& plan, const FormLibrary& forms, const AnalysisChoices& given,
                       v1::Analysis& analysis) {
  if (!given.age_bands.empty()) analysis.clear_age_bands();
  for (const std::string& text : given.age_bands) {
    uint32_t age = 0;
    if (!absl::SimpleAtoi(text, &age) || age > kMaxAge ||
        (!analysis.age_bands().empty() && age <= *analysis.age_bands().rbegin())) {
      return MakeError(messages::kBadAgeBands, {{"given", text}});
    }
    analysis.add_age_bands(age);
  }
  if (!given.by.empty()) analysis.clear_by();
  const std::vector<std::string> fields = GroupingFields(plan);
  for (const std::string& by : given.by) {
    for (const absl::string_view field : absl::StrSplit(by, ':')) {
      if (const std::string name(field); GroupsByAnswer(name) && !forms.versions().empty()) {
        RETURN_IF_ERROR(CheckQuestion(forms, name, given.with_private));
      } else if (std::count(fields.begin(), fields.end(), field) == 0) {
        return MakeError(messages::kBadGrouping,
                         {{"fields", absl::StrJoin(fields, ", ")}, {"given", field}});
      }
    }
    analysis.add_by(by);
  }
  return absl::OkStatus();
}

Warning AccuracyWords(const char* what, bool given, double value, uint64_t people) {
  Warning accuracy = {&messages::kChoiceOfAccuracy, {{"what", what}, {"share", given ? value : 1}}};
  if (people == 0) return accuracy;
  return {&messages::kChoiceOfMeasuredAccuracy, {{"accuracy", accuracy}, {"people", people}}};
}

Warning CensusWords(const v1::Analysis& analysis) {
  if (!analysis.has_census()) return {&messages::kChoiceOfNoCensus};
  const v1::Census& census = analysis.census();
  double people = 0;
  for (const v1::Census::Cell& cell : census.cells()) people += cell.people();
  std::vector<std::string> parts;
  for (const auto& [by, name] : {std::pair(census.by_stratum(), "stratum"),
                                 {census.by_sex(), "sex"},
                                 {census.by_age(), "age band"}}) {
    if (by) parts.emplace_back(name);
  }
  return {&messages::kChoiceOfCensus,
          {{"people", people},
           {"divided", !parts.empty()},
           {"parts", absl::StrJoin(parts, " and ")},
           {"by", parts}}};
}

}  // namespace

absl::StatusOr<v1::Analysis> ChoicesInForce(const v1::Plan& plan, const FormLibrary& forms,
                                            const AnalysisChoices& given) {
  v1::Analysis analysis = plan.analysis();
  RETURN_IF_ERROR(SetWeighting(given, analysis));
  RETURN_IF_ERROR(SetAccuracy(given, analysis));
  RETURN_IF_ERROR(SetGroups(plan, forms, given, analysis));
  RETURN_IF_ERROR(SetQuestions(forms, given, analysis));
  return analysis;
}

bool GroupsByAnswer(const std::string& field) {
  return field != "age_band" && field != "stratum" && field != "team" &&
         FindPersonField(field) == nullptr;
}

void DropUnusableQuestions(const FormLibrary& forms, bool with_private, v1::Analysis& analysis,
                           Warnings& warnings) {
  for (auto* list :
       {analysis.mutable_by(), analysis.mutable_covariates(), analysis.mutable_outcomes()}) {
    const auto is_unusable = [&](const std::string& text) {
      std::vector<std::string> questions = {text};
      if (list == &analysis.by()) {
        questions = absl::StrSplit(text, ':');
        std::erase_if(questions, std::not_fn(GroupsByAnswer));
      }
      absl::Status status;
      for (const std::string& question : questions)
        status.Update(CheckQuestion(forms, question, with_private));
      if (!status.ok())
        warnings.push_back(
            {&kPlannedQuestionUnusable, {{"choice", text}, {"reason", ToJson(NoticeOf(status))}}});
      return !status.ok();
    };
    list->erase(std::remove_if(list->begin(), list->end(), is_unusable), list->end());
  }
}

PopulationTable TableOf(const v1::Census& census) {
  PopulationTable table = {census.by_stratum(), census.by_sex(), census.by_age(), {}};
  for (const v1::Census::Ages& band : census.bands())
    table.bands.push_back({band.first(), band.last()});
  for (const v1::Census::Cell& cell : census.cells())
    table.people[{cell.stratum(), cell.sex(), cell.band()}] = cell.people();
  for (const v1::Census::Span& span : census.spans())
    table.ages[{span.stratum(), span.sex()}] = {span.ages().first(), span.ages().last()};
  return table;
}

std::vector<ChoiceInWords> DescribeChoices(const v1::Analysis& analysis) {
  const std::vector<std::string> questions(analysis.covariates().begin(),
                                           analysis.covariates().end());
  const Warning weights = {&messages::kChoiceOfWeights,
                           {{"weights", analysis.listed_weights() ? "listed" : "frame"}}};
  const Warning share = {
      &messages::kChoiceOfShare,
      {{"share", analysis.has_eligible_share() ? analysis.eligible_share() : 1}}};
  const Warning missing = {&messages::kChoiceOfMissing,
                           {{"impute", analysis.impute() || !analysis.has_impute()}}};
  const Warning imputations = {
      &messages::kChoiceOfImputations,
      {{"count", analysis.has_imputations() ? analysis.imputations() : kUsualImputations}}};
  const Warning covariates = {
      questions.empty() ? &messages::kChoiceOfNoCovariate : &messages::kChoiceOfCovariates,
      {{"joined", absl::StrJoin(questions, " and ")}, {"questions", questions}}};
  return {{"weights", weights, analysis.has_listed_weights()},
          {"eligible_share", share, analysis.has_eligible_share()},
          {"missing", missing, analysis.has_impute()},
          {"imputations", imputations, analysis.has_imputations()},
          {"post_stratify", CensusWords(analysis), analysis.has_census()},
          {"sensitivity",
           AccuracyWords("sensitivity", analysis.has_sensitivity(), analysis.sensitivity(),
                         analysis.sensitivity_of()),
           analysis.has_sensitivity()},
          {"specificity",
           AccuracyWords("specificity", analysis.has_specificity(), analysis.specificity(),
                         analysis.specificity_of()),
           analysis.has_specificity()},
          {"impute_from", covariates, !questions.empty()}};
}

}  // namespace caravan
