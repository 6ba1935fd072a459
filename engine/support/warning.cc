#include "engine/support/warning.h"

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr size_t kMostListed = 12;

std::string ValueText(const Json& value, absl::string_view format);

std::string AndMore(size_t more) { return more > 0 ? absl::StrCat(" and ", more, " more") : ""; }

std::string ListText(const Json& list, absl::string_view format) {
  const bool whole = format == "all" || format == "or" || format == "lines";
  std::vector<std::string> items;
  for (size_t i = 0; i < list.size() && (whole || i < kMostListed); ++i)
    items.push_back(ValueText(list[i], whole ? "" : format));
  if (format == "lines") return absl::StrJoin(items, "\n  ");
  return absl::StrJoin(items, format == "or" ? " or " : ", ") + AndMore(list.size() - items.size());
}

std::string ChosenText(const std::string& value, absl::string_view choices) {
  for (absl::string_view choice : absl::StrSplit(choices, '|')) {
    if (absl::ConsumePrefix(&choice, value + "=")) return std::string(choice);
  }
  return value;
}

std::string ValueText(const Json& value, absl::string_view format) {
  if (absl::StrContains(format, '=')) return ChosenText(ValueText(value, ""), format);
  if (value.is_string()) return value.get<std::string>();
  if (value.is_array()) return ListText(value, format);
  if (value.is_object()) return value.value("text", "");
  if (!value.is_number() || format.empty()) return value.dump();
  if (format == "g") return absl::StrCat(value.get<double>());
  const int decimals = absl::EndsWith(format, ".1") ? 1 : 0;
  if (format[0] == '%') return Grouped(100 * value.get<double>(), decimals) + "%";
  if (format == "km") return Grouped(value.get<double>()) + " km";
  if (format == "duration") return DurationText(value.get<int64_t>());
  if (format[0] == ',') return Grouped(value.get<double>(), decimals);
  return Counted(value.get<int64_t>(), format);
}

// The value `units`, each with its entry of `figures` where there is that list.
std::string UnitsText(const Json& values, absl::string_view format) {
  const Json units = values.value("units", Json());
  if (units.is_null()) return "... (a coordinator can see who)";
  if (!values.contains("figures")) return ValueText(units, format);
  Json items = Json::array();
  for (size_t i = 0; i < units.size(); ++i) {
    items.push_back(
        absl::StrCat(ValueText(units[i], ""), " (", ValueText(values["figures"][i], format), ")"));
  }
  return ValueText(items, "");
}

}  // namespace

std::string FillPattern(const char* pattern, const Json& values) {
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

std::string Warning::Text() const {
  std::string text;
  for (const char* place : {"design", "team"}) {
    if (values.contains(place)) text += ValueText(values[place], "") + ": ";
  }
  if (values.contains("domain"))
    absl::StrAppend(&text, "domain ", ValueText(values["domain"], ""), ": ");
  if (values.contains("file")) text += ValueText(values["file"], "") + ": ";
  text += FillPattern(kind->pattern, values);
  if (!values.contains("file_rows")) return text;
  const Json& count = values["file_row_count"];
  const Json& rows = values["file_rows"];
  return absl::StrCat(text, absl::EndsWith(text, "?") ? " " : ". ", ValueText(count, "row"), ": ",
                      ListText(rows, "all"), AndMore(count.get<size_t>() - rows.size()));
}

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
