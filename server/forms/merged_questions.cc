#include "server/forms/merged_questions.h"

#include <algorithm>
#include <map>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "engine/journal/forms/answer_values.h"
#include "server/forms/messages.h"

namespace caravan {
namespace {

absl::Status CheckVariable(const AnswerVariable& variable) {
  const v1::Question& question = variable.merged.question;
  const std::string& type = question.type();
  const bool divides = type == "select_one" || type == "integer" || type == "range" ||
                       type == "calculate" || type == "acknowledge" ||
                       (type == "select_multiple" && !variable.wanted.empty());
  if (!divides || !question.repeats().empty())
    return MakeError(messages::kQuestionUnfit, {{"question", question.name()}});
  std::vector<std::string> names;
  for (const v1::ChoiceList::Choice& choice : variable.merged.choices)
    names.push_back(choice.name());
  for (const std::string& choice : variable.wanted) {
    if (variable.merged.RankOf(choice) < names.size() || names.empty()) continue;
    return MakeError(messages::kUnknownChoice,
                     {{"question", question.name()}, {"given", choice}, {"choices", names}});
  }
  return absl::OkStatus();
}

}  // namespace

size_t MergedQuestion::RankOf(const std::string& choice) const {
  return std::find_if(choices.begin(), choices.end(),
                      [&](const auto& one) { return one.name() == choice; }) -
         choices.begin();
}

std::vector<MergedQuestion> MergeQuestions(const FormLibrary& forms, const std::string& form) {
  std::vector<MergedQuestion> merged;
  std::map<std::string, std::pair<size_t, std::set<std::string>>>
      seen;  // Its place and its choices.
  for (size_t v = forms.versions().size(); v-- > 0;) {
    const v1::Form& version = forms.versions()[v].form;
    for (const v1::Question& question : version.questions()) {
      if (version.id() != form || question.type() == "note") continue;
      auto& [place, choices] = seen.insert({question.name(), {merged.size(), {}}}).first->second;
      if (place == merged.size()) merged.push_back({question, {}});
      if (question.is_private()) merged[place].question.set_is_private(true);
      for (const v1::ChoiceList::Choice& choice : ChoicesOf(version, question).choices()) {
        if (choices.insert(choice.name()).second) merged[place].choices.push_back(choice);
      }
    }
  }
  return merged;
}

absl::StatusOr<AnswerVariable> FindVariable(const FormLibrary& forms, absl::string_view text) {
  const std::pair<std::string, std::string> parts = absl::StrSplit(text, absl::MaxSplits('=', 1));
  std::vector<AnswerVariable> found;
  for (const FormVersion* version : forms.Current()) {
    const std::string& id = version->form.id();
    for (MergedQuestion& merged : MergeQuestions(forms, id)) {
      const std::string& name = merged.question.name();
      if (parts.first != name && parts.first != absl::StrCat(id, "/", name)) continue;
      found.push_back({id, version->form.of_households(), std::move(merged),
                       absl::StrSplit(parts.second, '|', absl::SkipEmpty())});
    }
  }
  if (found.empty()) return MakeError(messages::kUnknownQuestion, {{"question", parts.first}});
  if (found.size() > 1)
    return MakeError(messages::kAmbiguousQuestion,
                     {{"question", parts.first}, {"form", found[0].form}});
  RETURN_IF_ERROR(CheckVariable(found[0]));
  return std::move(found[0]);
}

}  // namespace caravan
