// A survey's questionnaires while it is under way.
#pragma once

#include <string>
#include <vector>

#include "server/forms/read_form.h"
#include "server/store/survey.h"

namespace caravan {

struct AddedForm {
  Inline<FormSummary> summary;
  bool is_new = false;  // It differs from the latest version.
  bool added = false;
  CARAVAN_JSON_FIELDS(AddedForm, summary, is_new, added)
};

// Adds a form, or revises the one with its id, in every team's journal. It is safe to repeat.
absl::StatusOr<AddedForm> AddForm(Survey& survey, absl::string_view actor, const NamedFile& file,
                                  bool apply);

struct FormInUse {
  std::string form, title, subject;
  uint32_t version = 0;
  uint64_t questions = 0, filled = 0;
  std::vector<std::string> repeats;
  CARAVAN_JSON_FIELDS(FormInUse, form, title, subject, version, questions, filled, repeats)
};

struct FormsInUse {
  std::vector<FormInUse> forms;  // Every version, oldest first.
  CARAVAN_JSON_FIELDS(FormsInUse, forms)
};
FormsInUse ListForms(const std::vector<TeamState>& teams);

// Those of every team.
FormLibrary FormsOf(const std::vector<TeamState>& teams);

}  // namespace caravan
