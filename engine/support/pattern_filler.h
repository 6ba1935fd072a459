// Puts values into the pattern of a warning or an error; warning.h has the syntax. This class
// writes the command line's English, and a subclass another language.
#pragma once

#include <cstdint>
#include <string>

#include "absl/strings/string_view.h"
#include "engine/support/json.h"

namespace caravan {

class PatternFiller {
 public:
  virtual ~PatternFiller() = default;

  std::string Fill(absl::string_view pattern, const Json& values) const;

  // Fill(), with the places in front and the file's rows behind.
  std::string Sentence(absl::string_view pattern, const Json& values) const;

  // With thousands grouped.
  virtual std::string Number(double value, int decimals) const;

 protected:
  // A number that has no format, given as English writes it.
  virtual std::string Digits(std::string english) const { return english; }
  virtual bool IsSingular(int64_t count) const { return count == 1; }
  // A value that is itself a warning or an error.
  virtual std::string Inner(const Json& notice) const { return notice.value("text", ""); }
  // The pattern or the plain name that has that key, such as "phrase.or"; else `english`.
  virtual std::string Lookup(const std::string& /*key*/, absl::string_view english) const {
    return std::string(english);
  }

 private:
  std::string Phrase(const char* name, const char* english, const Json& values) const;
  std::string AndMore(const std::string& listed, size_t more) const;
  std::string ListText(const Json& list, absl::string_view format) const;
  std::string UnitsText(const Json& values, absl::string_view format) const;
  std::string ValueText(const Json& value, absl::string_view format) const;
  std::string FigureText(const Json& value, absl::string_view format) const;
  std::string Duration(int64_t ms) const;
};

}  // namespace caravan
