// A warning is a code with values and an audience. Each face words it from those.
#pragma once

#include <string>
#include <vector>

#include "engine/support/json.h"

namespace caravan {

enum class Audience {
  kEveryone,
  kCoordinator,  // It speaks of a person or of their records. Viewers are told only how many.
};

// Declare one, as a constant, beside the code that raises it.
struct WarningKind {
  const char* code;  // Stable: scripts and translations rely on it.
  // English. {name} is a value; {name|noun} counts it ("2 records"); {name|%} is a share as a whole
  // percentage, and {name|%.1} has one decimal; {name|,} and {name|,.1} group thousands.
  // {name|km} is a distance, and {name|duration} a length of time in milliseconds. {name|g} has
  // six digits at most. A long list is cut short, but not by {name|all}, {name|or} or {name|lines}.
  // {name|a=one text|b=another} chooses by the value, and shows any other value as it is. A value
  // may itself be a warning's ToJson().
  const char* pattern;
  Audience audience = Audience::kEveryone;
};

// Some values have a fixed meaning. `design`, `team`, `domain` and `file` say where it arose, and
// are written in front. `file_rows`, the first of `file_row_count`, are listed behind.
// `psu` is one PSU and `units` lists several; viewers see neither where each PSU
// is a person. `figures` has a number for each of `units`, which {units|FORMAT} writes in brackets.
struct Warning {
  const WarningKind* kind;
  Json values = Json::object();

  std::string Text() const;
  // `code`, `values` and `text`.
  Json ToJson() const;
};
using Warnings = std::vector<Warning>;

// Lets a warning be a value of another.
// NOLINTNEXTLINE(readability-identifier-naming): the JSON library looks for this name.
inline void to_json(Json& json, const Warning& warning) { json = warning.ToJson(); }

// A WarningKind's pattern with its values put in.
std::string FillPattern(const char* pattern, const Json& values);

std::vector<std::string> WarningTexts(const Warnings& warnings);

// Sets `warnings`, the English sentences, and `notices`, each warning's ToJson().
void PutWarnings(const Warnings& warnings, Json& json);

}  // namespace caravan
