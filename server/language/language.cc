#include "server/language/language.h"

#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/time/civil_time.h"
#include "engine/support/text.h"
#include "server/language/locale_files.h"

namespace caravan {
namespace {

constexpr ErrorKind kUnknownLanguage = {"unknown_language",
                                        "there is no language \"{given}\"; give en or fr"};

void AddLocaleFile(const LocaleFile& file, std::map<std::string, std::string>& catalogue) {
  const Json entries = Json::parse(file.bytes.begin(), file.bytes.end(), nullptr, false);
  if (!entries.is_object()) return;
  for (const auto& entry : entries.items())
    catalogue[entry.key()] = entry.value().get<std::string>();
}

bool HasEveryValue(absl::string_view pattern, const Json& values) {
  const std::vector<absl::string_view> parts = absl::StrSplit(pattern, '{');
  return std::all_of(parts.begin() + 1, parts.end(), [&](absl::string_view part) {
    return values.contains(std::string(part.substr(0, part.find_first_of("|}"))));
  });
}

}  // namespace

Language::Language(std::string tag) : tag_(std::move(tag)) {
  for (const std::string& folder : {std::string("/en/"), "/" + tag_ + "/"}) {
    for (const LocaleFile& file : LocaleFiles()) {
      if (absl::StartsWith(file.path, folder))
        AddLocaleFile(file, absl::StrContains(file.path, "/messages/") ? messages_ : texts_);
    }
  }
  for (auto& [key, pattern] : messages_) pattern = WithLabels(pattern);
}

std::string Language::WithLabels(absl::string_view pattern) const {
  const std::vector<absl::string_view> parts = absl::StrSplit(pattern, "[[");
  std::string text(parts[0]);
  for (size_t i = 1; i < parts.size(); ++i) {
    const std::pair<std::string, std::string> label = absl::StrSplit(parts[i], "]]");
    text += Fill(Lookup("phrase.label", ""), {{"label", Say(label.first)}}) + label.second;
  }
  return text;
}

const Language& Language::English() {
  static const Language kEnglish("en");
  return kEnglish;
}

absl::StatusOr<const Language*> Language::Find(absl::string_view tag) {
  if (tag == "en") return &English();
  if (tag != "fr") return MakeError(kUnknownLanguage, {{"given", tag}});
  static const Language kFrench("fr");
  return &kFrench;
}

std::string Language::Say(absl::string_view english, const Json& values) const {
  const auto found = texts_.find(std::string(english));
  if (found != texts_.end()) return Fill(found->second, values);
  return Fill(english.substr(0, english.find("##")), values);
}

std::string Language::Plural(int64_t count, absl::string_view one, absl::string_view other,
                             Json values) const {
  values["count"] = Number(static_cast<double>(count), 0);
  return Say(IsSingular(count) ? one : other, values);
}

std::string Language::Word(const Warning& warning) const {
  return Sentence(Lookup(warning.kind->code, warning.kind->pattern), warning.values);
}

std::string Language::Word(const Notice& notice) const {
  const auto found = messages_.find(notice.code);
  if (found == messages_.end()) return notice.text;
  Json values = notice.values;
  values.emplace("text", notice.text);
  return HasEveryValue(found->second, values) ? Sentence(found->second, values) : notice.text;
}

std::string Language::Name(absl::string_view group, absl::string_view name) const {
  return Lookup(absl::StrCat(group, ".", name), absl::StrReplaceAll(name, {{"_", " "}}));
}

std::string Language::List(const std::vector<std::string>& items) const {
  if (items.size() < 2) return absl::StrJoin(items, "");
  return Say(
      "{others} and {last}",
      {{"others", absl::StrJoin(items.begin(), items.end() - 1, ", ")}, {"last", items.back()}});
}

std::string Language::Number(double value, int decimals) const {
  return Digits(Grouped(value, decimals));
}

std::string Language::Percent(double share, int decimals) const {
  return Fill(Lookup("phrase.percent", ""), {{"number", Number(100 * share, decimals)}});
}

std::string Language::Date(absl::string_view utc) const {
  absl::CivilDay day;
  if (!absl::ParseCivilTime(utc.substr(0, 10), &day)) return std::string(utc);
  return absl::StrCat(day.day(), tag_ == "fr" && day.day() == 1 ? "er " : " ",
                      Name("month", absl::StrCat(day.month())), " ", day.year());
}

// French groups thousands with a narrow no-break space.
std::string Language::Digits(std::string english) const {
  return tag_ == "fr" ? absl::StrReplaceAll(english, {{",", "\u202f"}, {".", ","}}) : english;
}

bool Language::IsSingular(int64_t count) const {
  return count == 1 || (tag_ == "fr" && count == 0);
}

std::string Language::Inner(const Json& notice) const {
  return Word(Notice{notice.value("code", ""), notice.value("values", Json::object()),
                     notice.value("text", "")});
}

std::string Language::Lookup(const std::string& key, absl::string_view english) const {
  const auto found = messages_.find(key);
  return found == messages_.end() ? std::string(english) : found->second;
}

}  // namespace caravan
