// A form's questions over all its versions, and one of them as a variable of the analysis.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/journal/forms/answer_book.h"

namespace caravan {

struct MergedQuestion {
  v1::Question question;  // As the latest version that has it asks it. Private if any says so.
  std::vector<v1::ChoiceList::Choice>
      choices;  // The latest version's first, then those it dropped.

  // The end of `choices` where there is none.
  size_t RankOf(const std::string& choice) const;
};

// Those of the latest version first. Notes are left out.
std::vector<MergedQuestion> MergeQuestions(const FormLibrary& forms, const std::string& form);

struct AnswerVariable {
  std::string form;
  bool of_households = false;
  MergedQuestion merged;
  std::vector<std::string> wanted;  // If not empty, the variable is whether any of them was chosen.
};

// `text` is QUESTION or FORM/QUESTION, perhaps followed by =CHOICE or =CHOICE|CHOICE.
absl::StatusOr<AnswerVariable> FindVariable(const FormLibrary& forms, absl::string_view text);

}  // namespace caravan
