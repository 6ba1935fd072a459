// The one way in for a questionnaire: an XLSForm workbook, or XForm XML.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/forms.pb.h"
#include "engine/support/json_fields.h"
#include "server/intake/read_table.h"

namespace caravan {

struct CheckedForm {
  v1::Form form;   // As version 1.
  Warnings notes;  // What it has that has no effect here.
};

// The format is told from the bytes. It fails with every place that is wrong or not supported.
absl::StatusOr<CheckedForm> ReadForm(const NamedFile& file);

struct QuestionSummary {
  std::string name, type, label;
  std::optional<std::string> repeat, feeds;
  bool is_private = false;
  std::vector<std::string> choices;
  CARAVAN_JSON_FIELDS(QuestionSummary, name, type, label, repeat, feeds, is_private, choices)
};

struct FormSummary {
  std::string form, title, subject;
  uint32_t version = 0;
  std::string own_version;
  std::vector<std::string> languages;
  std::vector<QuestionSummary> questions;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(FormSummary, form, title, subject, version, own_version, languages, questions,
                      warnings)
};
FormSummary SummariseForm(const CheckedForm& checked);

// The name of a repeat, from its path.
std::string RepeatName(const std::string& path);

}  // namespace caravan
