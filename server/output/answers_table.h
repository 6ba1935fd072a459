// The answers to one questionnaire, over all its versions.
#pragma once

#include <string>
#include <vector>

#include "server/output/sheet.h"
#include "server/store/survey.h"

namespace caravan {

struct AnswersWanted {
  std::string form = {};    // It may be empty where there is only one.
  std::string repeat = {};  // Empty for the questions that are in none.
  bool with_private = false;
};

// One row for each filled form, or for each instance of the repeat. It borrows `teams`.
absl::StatusOr<Sheet> AnswersSheet(const std::vector<TeamState>& teams, const AnswersWanted& wanted,
                                   Warnings& warnings);

}  // namespace caravan
