#include "engine/journal/forms/answer_values.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "absl/time/civil_time.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/journal/forms/messages.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

bool IsFiniteNumber(absl::string_view text) {
  double number = 0;
  return absl::SimpleAtod(text, &number) && std::isfinite(number);
}

// What the answer should have been; null if it is that.
const char* ExpectedInstead(const v1::Form& form, const v1::Question& question,
                            const std::string& value) {
  const std::string& type = question.type();
  int64_t whole = 0;
  absl::CivilDay day;
  if (type == "integer" && !absl::SimpleAtoi(value, &whole)) return "integer";
  if ((type == "decimal" || type == "range") && !IsFiniteNumber(value)) return "number";
  if (type == "date" && !absl::ParseCivilTime(value, &day)) return "date";
  const auto& choices = ChoicesOf(form, question).choices();
  if (choices.empty()) return nullptr;
  for (const std::string& name : ChosenIn(question, value)) {
    if (std::none_of(choices.begin(), choices.end(),
                     [&](const auto& choice) { return choice.name() == name; }))
      return "choice";
  }
  return nullptr;
}

absl::StatusOr<v1::AnswerValues::Entry> ParseAnswer(const v1::Form& form, absl::string_view text) {
  const size_t equals = text.find('=');
  if (equals == absl::string_view::npos || !IsUtf8(text))
    return MakeError(messages::kBadAnswerText);
  const std::vector<absl::string_view> parts = absl::StrSplit(text.substr(0, equals), '[');
  const std::optional<uint32_t> index = FindQuestion(form, parts[0]);
  if (!index) {
    return MakeError(messages::kNoSuchQuestion,
                     {{"version", form.version()}, {"form", form.id()}, {"question", parts[0]}});
  }
  const v1::Question& question = form.questions(static_cast<int>(*index));
  v1::AnswerValues::Entry entry;
  entry.set_question(*index);
  entry.set_value(std::string(text.substr(equals + 1)));
  bool placed = static_cast<int>(parts.size()) == question.repeats_size() + 1;
  for (size_t i = 1; i < parts.size(); ++i) {
    uint32_t position = 0;
    placed &= absl::SimpleAtoi(absl::StripSuffix(parts[i], "]"), &position) && position > 0 &&
              position <= kMaxRepeats;
    entry.add_positions(position);
  }
  if (!placed) {
    return MakeError(messages::kBadRepeatPosition, {{"question", question.name()},
                                                    {"repeats", question.repeats_size()},
                                                    {"most", kMaxRepeats}});
  }
  if (entry.value().size() > kMaxAnswerBytes) {
    return MakeError(messages::kLongAnswer,
                     {{"question", question.name()}, {"most", kMaxAnswerBytes}});
  }
  const char* expected =
      entry.value().empty() ? nullptr : ExpectedInstead(form, question, entry.value());
  if (expected == nullptr) return entry;
  return MakeError(messages::kBadAnswer, {{"question", question.name()}, {"expected", expected}});
}

}  // namespace

std::optional<uint32_t> FindQuestion(const v1::Form& form, absl::string_view name) {
  for (int i = 0; i < form.questions_size(); ++i) {
    if (form.questions(i).name() == name) return static_cast<uint32_t>(i);
  }
  return std::nullopt;
}

const v1::ChoiceList& ChoicesOf(const v1::Form& form, const v1::Question& question) {
  return question.has_list() && question.list() < static_cast<uint32_t>(form.lists_size())
             ? form.lists(static_cast<int>(question.list()))
             : v1::ChoiceList::default_instance();
}

bool TakesSeveral(const v1::Question& question) {
  return question.type() == "select_multiple" || question.type() == "rank";
}

std::vector<std::string> ChosenIn(const v1::Question& question, const std::string& value) {
  if (!TakesSeveral(question)) return {value};
  return absl::StrSplit(value, ' ', absl::SkipEmpty());
}

absl::StatusOr<v1::AnswerValues> ParseAnswers(const v1::Form& form,
                                              const std::vector<std::string>& texts) {
  // Sorted, so that the same answers give the same bytes.
  std::map<std::pair<uint32_t, std::vector<uint32_t>>, v1::AnswerValues::Entry> entries;
  for (const std::string& text : texts) {
    ASSIGN_OR_RETURN(const v1::AnswerValues::Entry entry, ParseAnswer(form, text));
    entries[{entry.question(), {entry.positions().begin(), entry.positions().end()}}] = entry;
  }
  v1::AnswerValues values;
  for (auto& entry : entries) *values.add_entries() = std::move(entry.second);
  if (values.ByteSizeLong() <= kMaxAnswersBytes) return values;
  return MakeError(messages::kLongAnswers, {{"most", kMaxAnswersBytes}});
}

std::vector<std::string> AnswerTexts(const v1::Form& form, const v1::AnswerValues& values) {
  std::vector<std::string> texts;
  for (const v1::AnswerValues::Entry& entry : values.entries()) {
    std::string& text =
        texts.emplace_back(form.questions(static_cast<int>(entry.question())).name());
    for (const uint32_t position : entry.positions()) absl::StrAppend(&text, "[", position, "]");
    absl::StrAppend(&text, "=", entry.value());
  }
  return texts;
}

v1::AnswerValues ValuesOf(const v1::Form& form, const v1::Answers& answers) {
  v1::AnswerValues values;
  if (!values.ParseFromString(answers.values())) return {};
  const auto is_unfit = [&](const v1::AnswerValues::Entry& entry) {
    return entry.question() >= static_cast<uint32_t>(form.questions_size()) ||
           entry.positions_size() !=
               form.questions(static_cast<int>(entry.question())).repeats_size();
  };
  auto& entries = *values.mutable_entries();
  entries.erase(std::remove_if(entries.begin(), entries.end(), is_unfit), entries.end());
  return values;
}

GivenAnswer AnswerTo(const FormLibrary& forms, const std::vector<FilledForm>& filled,
                     absl::string_view question) {
  GivenAnswer agreed;
  for (const FilledForm& one : filled) {
    const FormVersion* version = forms.Find(one.answers.form_hash());
    const std::optional<uint32_t> index =
        version == nullptr ? std::nullopt : FindQuestion(version->form, question);
    if (!index) continue;
    GivenAnswer given = {GivenAnswer::State::kDidNotApply};
    const v1::AnswerValues values = ValuesOf(version->form, one.answers);
    for (const v1::AnswerValues::Entry& entry : values.entries()) {
      if (entry.question() == *index) given = {GivenAnswer::State::kAnswered, entry.value()};
    }
    if (given.state == GivenAnswer::State::kAnswered && given.value.empty()) continue;
    if (agreed.state != GivenAnswer::State::kUnknown && agreed.value != given.value) return {};
    agreed = std::move(given);
  }
  return agreed;
}

bool Disagree(const std::vector<FilledForm>& filled) {
  return std::any_of(filled.begin(), filled.end(), [&](const FilledForm& one) {
    return one.answers.form_hash() != filled[0].answers.form_hash() ||
           one.answers.values() != filled[0].answers.values();
  });
}

}  // namespace caravan
