// How the headline is made. A plan may freeze each choice, and an estimate may override it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "caravan/v1/plan.pb.h"
#include "engine/journal/forms/answer_book.h"
#include "engine/support/warning.h"
#include "server/intake/population_table.h"

namespace caravan {

constexpr uint32_t kUsualImputations = 100;

// As they were given. One that is empty was not.
struct AnalysisChoices {
  std::string weights = {};  // "frame" or "listed".
  std::optional<double> eligible_share = {};
  std::string missing = {};  // "impute" or "negative".
  std::optional<uint32_t> imputations = {};
  std::optional<PopulationTable> population = {};
  std::optional<double> sensitivity = {}, specificity = {};
  std::optional<uint64_t> sensitivity_of = {}, specificity_of = {};
  std::vector<std::string> age_bands = {};
  std::vector<std::string> by = {};
  std::vector<std::string> covariates = {}, outcomes = {};
  bool with_private =
      false;  // Private questions may be used: only a coordinator will see the result.
};

// The choices of `given`, and those of the plan where it has none. Fails on one that makes no
// sense. A sample size goes with its sensitivity or specificity, and is not kept for another.
absl::StatusOr<v1::Analysis> ChoicesInForce(const v1::Plan& plan, const FormLibrary& forms,
                                            const AnalysisChoices& given);

// Whether a part of --by names a question, and not one of the built-in fields.
bool GroupsByAnswer(const std::string& field);

// Takes out of `analysis` the plan's questions that a revision has made private or unfit.
void DropUnusableQuestions(const FormLibrary& forms, bool with_private, v1::Analysis& analysis,
                           Warnings& warnings);

PopulationTable TableOf(const v1::Census& census);

// A choice in a few words, such as "listed weights".
struct ChoiceInWords {
  const char* choice;  // As in the table of options.
  Warning words;
  bool given;
};
// Those that can change the headline, always in the same order.
std::vector<ChoiceInWords> DescribeChoices(const v1::Analysis& analysis);

}  // namespace caravan
