#include "engine/support/warning.h"

#include <cstdlib>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/support/pattern_filler.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr size_t kMostListed = 12;

std::string ChosenText(const std::string& value, absl::string_view choices) {
  for (absl::string_view choice : absl::StrSplit(choices, '|')) {
    if (absl::ConsumePrefix(&choice, value + "=")) return std::string(choice);
  }
  return value;
}

bool PatternNames(absl::string_view pattern, absl::string_view value) {
  return absl::StrContains(pattern, absl::StrCat("{", value, "}")) ||
         absl::StrContains(pattern, absl::StrCat("{", value, "|"));
}

}  // namespace

std::string PatternFiller::Number(double value, int decimals) const {
  return Grouped(value, decimals);
}

std::string PatternFiller::Phrase(const char* name, const char* english, const Json& values) const {
  return Fill(Lookup(absl::StrCat("phrase.", name), english), values);
}

std::string PatternFiller::AndMore(const std::string& listed, size_t more) const {
  if (more == 0) return listed;
  return Phrase("and_more", "{listed} and {more} more", {{"listed", listed}, {"more", more}});
}

std::string PatternFiller::ListText(const Json& list, absl::string_view format) const {
  const bool whole = format == "all" || format == "or" || format == "lines";
  std::vector<std::string> items;
  for (size_t i = 0; i < list.size() && (whole || i < kMostListed); ++i)
    items.push_back(ValueText(list[i], whole ? "" : format));
  if (format == "lines") return absl::StrJoin(items, "\n  ");
  return AndMore(absl::StrJoin(items, format == "or" ? Lookup("phrase.or", " or ") : ", "),
                 list.size() - items.size());
}

// The value `units`, each with its entry of `figures` where there is that list.
std::string PatternFiller::UnitsText(const Json& values, absl::string_view format) const {
  const Json units = values.value("units", Json());
  if (units.is_null()) return Lookup("phrase.withheld", "... (a coordinator can see who)");
  if (!values.contains("figures")) return ValueText(units, format);
  Json items = Json::array();
  for (size_t i = 0; i < units.size(); ++i) {
    items.push_back(
        absl::StrCat(ValueText(units[i], ""), " (", ValueText(values["figures"][i], format), ")"));
  }
  return ValueText(items, "");
}

std::string PatternFiller::Duration(int64_t ms) const {
  const int64_t minutes = std::abs(ms / 60'000);
  const int64_t hours = minutes / 60;
  const int64_t days = hours / 24;
  if (minutes < 120) return Phrase("minutes", "{count|minute}", {{"count", minutes}});
  if (hours < 48) return Phrase("hours", "{count|hour}", {{"count", hours}});
  if (days < 730) return Phrase("days", "{count|day}", {{"count", days}});
  return Phrase("years", "{count|year}", {{"count", days / 365}});
}

std::string PatternFiller::FigureText(const Json& value, absl::string_view format) const {
  if (format.empty()) return Digits(value.dump());
  const auto number = value.get<double>();
  if (format == "g") return Digits(absl::StrCat(number));
  const int decimals = absl::EndsWith(format, ".1") ? 1 : 0;
  if (format[0] == '%')
    return Phrase("percent", "{number}%", {{"number", Number(100 * number, decimals)}});
  if (format == "km") return Number(number, 0) + " km";
  if (format == "duration") return Duration(value.get<int64_t>());
  if (format[0] == ',') return Number(number, decimals);
  const auto count = value.get<int64_t>();
  std::pair<std::string, std::string> noun = absl::StrSplit(format, '/');
  if (noun.second.empty()) noun.second = noun.first + "s";
  return absl::StrCat(Number(static_cast<double>(count), 0), " ",
                      IsSingular(count) ? noun.first : noun.second);
}

std::string PatternFiller::ValueText(const Json& value, absl::string_view format) const {
  if (absl::StrContains(format, '=')) return ChosenText(ValueText(value, ""), format);
  if (value.is_array()) return ListText(value, format);
  if (value.is_object()) return Inner(value);
  if (value.is_number()) return FigureText(value, format);
  std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  if (absl::ConsumePrefix(&format, "@")) return Lookup(absl::StrCat(format, ".", text), text);
  return text;
}

std::string PatternFiller::Fill(absl::string_view pattern, const Json& values) const {
  std::string text;
  bool inside = false;
  for (const absl::string_view part : absl::StrSplit(pattern, absl::ByAnyChar("{}"))) {
    if (std::exchange(inside, !inside)) {
      const std::pair<std::string, std::string> name =
          absl::StrSplit(part, absl::MaxSplits('|', 1));
      text += name.first == "units" ? UnitsText(values, name.second)
                                    : ValueText(values.value(name.first, Json()), name.second);
    } else {
      absl::StrAppend(&text, part);
    }
  }
  return text;
}

std::string PatternFiller::Sentence(absl::string_view pattern, const Json& values) const {
  std::string text = Fill(pattern, values);
  if (values.contains("file_rows")) {
    const Json& count = values["file_row_count"];
    const Json& rows = values["file_rows"];
    const std::string listed = AndMore(ListText(rows, "all"), count.get<size_t>() - rows.size());
    absl::StrAppend(
        &text, absl::EndsWith(text, "?") ? " " : ". ",
        Phrase("rows", "{count|row}: {listed}", {{"count", count}, {"listed", listed}}));
  }
  for (const std::string place : {"file", "domain", "team", "design"}) {
    if (!values.contains(place) || PatternNames(pattern, place)) continue;
    text = Phrase(absl::StrCat("at_", place).c_str(),
                  place == "domain" ? "domain {place}: {text}" : "{place}: {text}",
                  {{"place", values[place]}, {"text", text}});
  }
  return text;
}

std::string FillPattern(const char* pattern, const Json& values) {
  return PatternFiller().Fill(pattern, values);
}

std::string Warning::Text() const { return PatternFiller().Sentence(kind->pattern, values); }

Json Warning::ToJson() const {
  return {{"code", kind->code}, {"values", values}, {"text", Text()}};
}

std::vector<std::string> WarningTexts(const Warnings& warnings) {
  std::vector<std::string> texts;
  texts.reserve(warnings.size());
  for (const Warning& warning : warnings) texts.push_back(warning.Text());
  return texts;
}

void PutWarnings(const Warnings& warnings, Json& json) {
  json["warnings"] = WarningTexts(warnings);
  json["notices"] = Json::array();
  for (const Warning& warning : warnings) json["notices"].push_back(warning.ToJson());
}

}  // namespace caravan
