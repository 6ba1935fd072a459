// The values of one filled form: as actions give them, and as the journal keeps them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/journal/forms/answer_book.h"

namespace caravan {

// The index of the question with that name.
std::optional<uint32_t> FindQuestion(const v1::Form& form, absl::string_view name);

// Empty where the choices are not known beforehand.
const v1::ChoiceList& ChoicesOf(const v1::Form& form, const v1::Question& question);
// Whether its answer is several choices, with spaces between.
bool TakesSeveral(const v1::Question& question);
// The choices that an answer names.
std::vector<std::string> ChosenIn(const v1::Question& question, const std::string& value);

// Each text is NAME=VALUE, or inside repeats NAME[2]=VALUE. It checks types and choices; relevance
// and constraints are for the form's engine.
absl::StatusOr<v1::AnswerValues> ParseAnswers(const v1::Form& form,
                                              const std::vector<std::string>& texts);
std::vector<std::string> AnswerTexts(const v1::Form& form, const v1::AnswerValues& values);

// Without any entry that does not fit `form`, as a faulty tablet might write.
v1::AnswerValues ValuesOf(const v1::Form& form, const v1::Answers& answers);

// What one person or household said to a question outside any repeat.
struct GivenAnswer {
  // Unknown: the form is not filled, its version lacks the question, it was left blank, or two
  // tablets disagree.
  enum class State { kUnknown, kDidNotApply, kAnswered };
  State state = State::kUnknown;
  std::string value = {};
};
GivenAnswer AnswerTo(const FormLibrary& forms, const std::vector<FilledForm>& filled,
                     absl::string_view question);

// Whether those records of one form differ.
bool Disagree(const std::vector<FilledForm>& filled);

}  // namespace caravan
