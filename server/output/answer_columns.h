// The columns that a question's answers fill in an export.
#pragma once

#include <string>

#include "server/forms/merged_questions.h"
#include "server/output/sheet.h"

namespace caravan {

// Adds a column under the nearest name that Stata and SPSS take, and that the sheet lacks.
void AddColumn(const std::string& name, ColumnMeaning meaning, Sheet& sheet);

// The answer; for choices also their labels; and for a select_multiple a 0 or 1 for each choice.
class AnswerColumns {
 public:
  AnswerColumns(MergedQuestion merged, Sheet& sheet);

  const v1::Question& question() const { return merged_.question; }

  // Labels are those of `choices`, the list that the interviewer saw.
  void Append(const std::string& value, const v1::ChoiceList& choices, Cells& row) const;

 private:
  MergedQuestion merged_;
  bool numeric_;
  bool each_choice_;
};

}  // namespace caravan
