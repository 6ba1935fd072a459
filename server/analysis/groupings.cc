#include "server/analysis/groupings.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "engine/journal/forms/answer_values.h"
#include "server/planning/analysis_choices.h"

namespace caravan {
namespace {

constexpr size_t kMostStrataUnasked = 60;
constexpr uint64_t kLastRank = 0xFFFF;

GroupValue UnknownValue() { return {kLastRank, "unknown"}; }

GroupValue AgeBandValue(uint32_t age, const std::vector<uint32_t>& firsts) {
  const auto next = std::upper_bound(firsts.begin(), firsts.end(), age);
  const uint32_t first = next == firsts.begin() ? 0 : *(next - 1);
  if (next == firsts.end()) return {first, absl::StrCat(first, "+")};
  return {first, *next == first + 1 ? absl::StrCat(first) : absl::StrCat(first, "-", *next - 1)};
}

GroupValue AnswerValue(const AnswerVariable& variable, const GroupMember& member) {
  const MergedQuestion& merged = variable.merged;
  const std::string& subject =
      variable.of_households ? member.person->household() : member.person->id();
  const GivenAnswer given = AnswerTo(
      member.results.forms, member.results.answers.Find({member.psu, subject, variable.form}),
      merged.question.name());
  if (given.state == GivenAnswer::State::kUnknown) return UnknownValue();
  if (!variable.wanted.empty()) {
    const std::vector<std::string> chosen = ChosenIn(merged.question, given.value);
    const bool any = std::find_first_of(chosen.begin(), chosen.end(), variable.wanted.begin(),
                                        variable.wanted.end()) != chosen.end();
    return any ? GroupValue{1, "yes"} : GroupValue{0, "no"};
  }
  if (given.state == GivenAnswer::State::kDidNotApply) return {kLastRank - 1, "not asked"};
  const size_t rank = merged.RankOf(given.value);
  if (rank < merged.choices.size()) return {rank, merged.choices[rank].label()};
  uint32_t number = 0;
  return {absl::SimpleAtoi(given.value, &number) ? std::min<uint64_t>(number, kLastRank - 2)
                                                 : kLastRank - 2,
          given.value};
}

GroupValue FieldValue(const std::string& key, const GroupMember& member, const Grouping& grouping) {
  if (const auto answer = grouping.answers.find(key); answer != grouping.answers.end())
    return member.person == nullptr ? UnknownValue() : AnswerValue(answer->second, member);
  if (key == "stratum") return {member.stratum_number, member.stratum};
  if (key == "team") return {member.team.size(), member.team};
  if (key == "psu") return {member.psu.size(), member.psu};
  if (member.person == nullptr) return UnknownValue();
  if (key == "age_band")
    return member.person->has_age() ? AgeBandValue(member.person->age(), grouping.age_bands)
                                    : UnknownValue();
  const PersonField* field = FindPersonField(key);
  GroupValue value = {0, field == nullptr ? "" : field->get(*member.person)};
  if (value.name.empty() || value.name == "unknown") return UnknownValue();
  if (!absl::SimpleAtoi(value.name, &value.rank))
    value.rank =
        std::find(field->words.begin(), field->words.end(), value.name) - field->words.begin();
  return value;
}

}  // namespace

GroupValue Grouping::Of(const GroupMember& member) const {
  GroupValue value = FieldValue(fields.front(), member, *this);
  for (size_t i = 1; i < fields.size(); ++i) {
    const GroupValue part = FieldValue(fields[i], member, *this);
    value.rank = value.rank * (kLastRank + 1) + part.rank;
    absl::StrAppend(&value.name, ", ", part.name);
  }
  return value;
}

std::vector<Grouping> GroupingsOf(const v1::Analysis& choices, const FormLibrary& forms,
                                  size_t strata) {
  std::vector<uint32_t> age_bands = {15, 25, 35, 45, 55, 65};
  if (!choices.age_bands().empty())
    age_bands.assign(choices.age_bands().begin(), choices.age_bands().end());
  std::vector<Grouping> groupings;
  const auto add = [&](const std::string& by, bool asked) {
    for (Grouping& earlier : groupings) {
      if (earlier.by != by) continue;
      earlier.asked |= asked;
      return;
    }
    groupings.push_back({by, asked, absl::StrSplit(by, ':'), age_bands});
    for (const std::string& field : groupings.back().fields) {
      if (GroupsByAnswer(field)) groupings.back().answers[field] = *FindVariable(forms, field);
    }
  };
  add("sex", false);
  add("age_band", false);
  if (strata <= kMostStrataUnasked) add("stratum", false);
  for (const std::string& by : choices.by()) add(by, true);
  for (const auto& [questions, use] : {std::pair(&choices.covariates(), Grouping::Use::kCovariate),
                                       {&choices.outcomes(), Grouping::Use::kOutcome}}) {
    for (const std::string& text : *questions)
      groupings.push_back({text, true, {text}, {}, use, {{text, *FindVariable(forms, text)}}});
  }
  return groupings;
}

}  // namespace caravan
