#include "server/field/survey_forms.h"

#include <algorithm>

#include "engine/support/status.h"
#include "server/forms/form_rules.h"

namespace caravan {

absl::StatusOr<AddedForm> AddForm(Survey& survey, absl::string_view actor, const NamedFile& file,
                                  bool apply) {
  RETURN_IF_ERROR(survey.NeedPlan());
  ASSIGN_OR_RETURN(CheckedForm checked, ReadForm(file));
  AddedForm result;
  RETURN_IF_ERROR(survey.FoldThenWrite([&]() -> absl::Status {
    std::vector<TeamState> teams;
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(TeamState state, survey.Folded(team));
      teams.push_back(std::move(state));
    }
    ASSIGN_OR_RETURN(const bool is_new, Revise(survey.plan(), FormsOf(teams), checked));
    result.summary = SummariseForm(checked);
    result.is_new = is_new;
    if (!apply) return absl::OkStatus();
    // A server that was restored from a backup may have got a version back from only some teams.
    const std::string encoded = checked.form.SerializeAsString();
    for (const TeamState& state : teams) {
      if (state.results.forms.Find(FormHash(encoded)) != nullptr) continue;
      ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(state.journal->team()));
      RETURN_IF_ERROR(survey.RecordAll(*journal, FormEvents(encoded)));
    }
    result.added = is_new;
    if (!is_new) return absl::OkStatus();
    return survey.Audit(actor, "form",
                        absl::StrCat(checked.form.id(), ", version ", checked.form.version(),
                                     ", from ", file.name));
  }));
  return result;
}

FormLibrary FormsOf(const std::vector<TeamState>& teams) {
  FormLibrary forms = teams.front().results.forms;
  for (const TeamState& team : teams) {
    for (const FormVersion& version : team.results.forms.versions()) {
      if (forms.Find(version.hash) == nullptr) forms.Add(version);
    }
  }
  return forms;
}

FormsInUse ListForms(const std::vector<TeamState>& teams) {
  std::map<std::string, uint64_t> filled;
  for (const TeamState& team : teams) {
    for (const auto& [key, records] : team.results.answers.all())
      ++filled[records[0].answers.form_hash()];
  }
  FormsInUse list;
  const FormLibrary forms = FormsOf(teams);
  for (const FormVersion& version : forms.versions()) {
    const FormSummary summary = SummariseForm({version.form, {}});
    FormInUse& row = list.forms.emplace_back(FormInUse{summary.form,
                                                       summary.title,
                                                       summary.subject,
                                                       summary.version,
                                                       summary.questions.size(),
                                                       filled[version.hash],
                                                       {}});
    for (const QuestionSummary& question : summary.questions) {
      if (question.repeat &&
          std::count(row.repeats.begin(), row.repeats.end(), *question.repeat) == 0)
        row.repeats.push_back(*question.repeat);
    }
  }
  return list;
}

}  // namespace caravan
