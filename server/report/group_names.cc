#include "server/report/group_names.h"

#include <map>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace caravan {
namespace {

std::string FieldLabel(const Language& language, const std::string& field) {
  static const std::map<std::string, const char*> kLabels = {
      {"sex", Translatable("Sex")},
      {"age_band", Translatable("Age group")},
      {"age", Translatable("Age")},
      {"stratum", Translatable("Stratum")},
      {"team", Translatable("Team")},
      {"psu", Translatable("PSU")},
      {"screening", Translatable("Screening")}};
  const auto label = kLabels.find(field);
  return label != kLabels.end() ? language.Say(label->second)
                                : language.Say("Answer to “{question}”", {{"question", field}});
}

// The names of strata and PSUs are users' text, whatever they look like.
std::string ValueLabel(const Findings& findings, const std::string& field,
                       const std::string& value) {
  const Language& language = findings.language;
  if (field == "team") return findings.TeamLabel(value);
  if (field == "stratum" || field == "psu") return value;
  if (value == "unknown") return language.Say("Not recorded");
  if (value == "not asked") return language.Say("Not asked");
  if (field == "sex") return value == "female" ? language.Say("Female") : language.Say("Male");
  if (field != "screening") return value;
  if (value == "positive") return language.Say("Screened positive");
  return value == "negative" ? language.Say("Screened negative") : language.Say("Not screened");
}

}  // namespace

std::string GroupingLabel(const Language& language, const std::string& by) {
  std::vector<std::string> labels = absl::StrSplit(by, ':');
  for (std::string& label : labels) label = FieldLabel(language, label);
  return absl::StrJoin(labels, " × ");
}

std::string GroupLabel(const Findings& findings, const std::string& by, const std::string& group) {
  if (by == "all") return findings.Say("Everyone");
  const std::vector<std::string> fields = absl::StrSplit(by, ':');
  std::vector<std::string> values = absl::StrSplit(group, ", ");
  if (values.size() != fields.size()) return group;
  for (size_t i = 0; i < fields.size(); ++i) values[i] = ValueLabel(findings, fields[i], values[i]);
  return absl::StrJoin(values, ", ");
}

}  // namespace caravan
