// The sheets of an XLSForm, with each column under its one standard name.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/forms/form_findings.h"

namespace caravan {

// A cell's text by language. The key is empty for a column that names none.
using Translations = std::map<std::string, std::string>;

struct FormRow {
  RowPlace place = {};
  // Without the empty ones. A key is a plain column such as "label", or "bind:", "body:",
  // "instance:" or "media:" with an attribute.
  std::map<std::string, Translations> cells = {};

  // Empty where it is absent.
  const std::string& operator[](const std::string& column) const;
  const Translations& In(const std::string& column) const;
  void Set(const std::string& column, std::string text) { cells[column] = {{"", std::move(text)}}; }
};

struct FormSheets {
  std::vector<FormRow> survey, choices;
  FormRow settings = {{"settings row", 2}};
  std::vector<std::string> languages;  // In the order of their columns.
};

absl::StatusOr<FormSheets> ReadFormSheets(absl::string_view workbook, FormFindings& findings);

// For yes, true and their like; nothing for what is neither those nor their opposites.
std::optional<bool> YesOrNo(absl::string_view text);

}  // namespace caravan
