// What the actions on questionnaires give.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/support/json_fields.h"

namespace caravan {

struct FormHeading {
  std::string form, title;
  uint32_t version = 0;
  bool of_households = false;
  CARAVAN_JSON_FIELDS(FormHeading, form, title, version, of_households)
};

struct QuestionPlace {
  std::string name, path;
  std::vector<std::string> repeats;
  CARAVAN_JSON_FIELDS(QuestionPlace, name, path, repeats)
};

// A form as it is to be shown for one person or household. Each value is NAME=VALUE.
struct OpenedForm {
  Inline<FormHeading> heading;
  std::string form_hash;
  std::vector<QuestionPlace> questions;
  bool known = false;      // This tablet has the person or the household.
  bool uninvited = false;  // It has, and they are not eligible or were not drawn.
  uint64_t records = 0;    // Above 1, tablets disagree, and `record` chooses among them.
  bool drafted = false;    // The values were not saved.
  std::optional<std::vector<std::string>> values;  // Nothing for a new form.
  std::vector<std::string> from_person;            // For a new form's questions that feed a field.
  CARAVAN_JSON_FIELDS(OpenedForm, heading, form_hash, questions, known, uninvited, records, drafted,
                      values, from_person)
};

struct FormProgress {
  Inline<FormHeading> heading;
  uint64_t filled = 0;
  std::vector<std::string> waiting;  // Those who are invited, and for whom it is not filled.
  std::vector<std::string> drafts;
  std::vector<std::string> doubtful;  // Filled differently on two tablets, or for an unknown id.
  CARAVAN_JSON_FIELDS(FormProgress, heading, filled, waiting, drafts, doubtful)
};

struct FormList {
  std::string psu;
  std::vector<FormProgress> forms;
  CARAVAN_JSON_FIELDS(FormList, psu, forms)
};

struct AnswersResult {
  std::string saved, psu, form;
  std::optional<std::string> screening = {};  // The person's, if the answers changed their record.
  CARAVAN_JSON_FIELDS(AnswersResult, saved, psu, form, screening)
};

}  // namespace caravan
