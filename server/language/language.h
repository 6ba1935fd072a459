// Says the text of a report, and the warnings in it, in English or French. The translations are
// the dashboard's own files, in web/locales.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/support/error_result.h"
#include "engine/support/pattern_filler.h"
#include "engine/support/warning.h"

namespace caravan {

// Marks a literal that reaches Language::Say() through a table or a variable.
constexpr const char* Translatable(const char* english) { return english; }

class Language final : public PatternFiller {
 public:
  // By its tag, "en" or "fr". It lives as long as the program, and threads may share it.
  static absl::StatusOr<const Language*> Find(absl::string_view tag);
  static const Language& English();

  const std::string& tag() const { return tag_; }

  // The translation of `english`, filled like the pattern of a warning. Give it a literal, so that
  // a test can find the text. A note after "##" tells two senses apart, and is not shown. The
  // result is plain text, to be escaped for HTML.
  std::string Say(absl::string_view english, const Json& values = Json::object()) const;
  // One of two texts, by the language's rule for `count`, which is also a value.
  std::string Plural(int64_t count, absl::string_view one, absl::string_view other,
                     Json values = Json::object()) const;

  // As a page words it, with no flag or command.
  std::string Word(const Warning& warning) const;
  std::string Word(const Notice& notice) const;

  // The plain name of a code name. `group` is such as "design", "estimator" or
  // "estimator_meaning"; see web/locales/en/messages/names.json.
  std::string Name(absl::string_view group, absl::string_view name) const;

  // "a, b and c".
  std::string List(const std::vector<std::string>& items) const;

  // "1,234.5" or "1 234,5".
  std::string Number(double value, int decimals) const override;
  // A share of 0.125 as "12.5%" or "12,5 %".
  std::string Percent(double share, int decimals) const;
  // The day of "2026-01-31" or "2026-01-31T08:00:00Z", as "31 January 2026" or "31 janvier 2026".
  std::string Date(absl::string_view utc) const;

 private:
  using Catalogue = std::map<std::string, std::string>;

  explicit Language(std::string tag);

  // Puts in the translation of each [[label]] of a field or a button.
  std::string WithLabels(absl::string_view pattern) const;

  std::string Digits(std::string english) const override;
  bool IsSingular(int64_t count) const override;
  std::string Inner(const Json& notice) const override;
  std::string Lookup(const std::string& key, absl::string_view english) const override;

  std::string tag_;
  Catalogue texts_;     // By their English.
  Catalogue messages_;  // By their code. The English page wording fills any gap.
};

}  // namespace caravan
