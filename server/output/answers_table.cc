#include "server/output/answers_table.h"

#include <algorithm>
#include <set>

#include "engine/journal/forms/answer_edits.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/support/text.h"
#include "server/field/survey_forms.h"
#include "server/output/answer_columns.h"
#include "server/output/messages.h"

namespace caravan {
namespace {

constexpr WarningKind kPrivateLeftOut = {
    "private_left_out", "private answers are left out: {questions}. Add --private for them",
    Audience::kCoordinator};
constexpr WarningKind kRepeatsApart = {
    "repeats_apart", "each repeat is a table of its own: give --repeat {repeats|or}"};
constexpr WarningKind kVersionUnknown = {
    "version_unknown",
    "{count|filled form} cannot be read, since this server lacks their version, as after a "
    "restore. It comes back when their tablets sync"};

std::string InnermostRepeat(const v1::Question& question) {
  return question.repeats().empty() ? "" : RepeatName(*question.repeats().rbegin());
}

struct AnswerRows {
  FormLibrary forms;
  std::string form;
  bool of_repeat = false;
  bool with_position = false;
  std::vector<AnswerColumns> columns = {};
  std::map<std::string, size_t> column_of = {};  // By the question's name.

  Cells Lead(const TeamState& team, const FilledForm& one, const v1::Form& version,
             bool disagrees) const {
    const v1::Answers& answers = one.answers;
    Cells row = {team.journal->team(),
                 answers.psu(),
                 answers.subject(),
                 int64_t{version.version()},
                 UtcText(one.unix_ms),
                 ShortName(one.writer),
                 HasSubject(team.results, version, answers.psu(), answers.subject()),
                 disagrees};
    if (!with_position) return row;
    const TeamPlan& plan = team.journal->plan();
    const std::optional<PsuIndex> at = plan.Locate(answers.psu());
    row.push_back(at ? Cell(plan.legs[at->leg].y(at->psu)) : Cell());
    row.push_back(at ? Cell(plan.legs[at->leg].x(at->psu)) : Cell());
    return row;
  }

  void Emit(const TeamState& team, const FilledForm& one, bool disagrees,
            absl::FunctionRef<void(const Cells&)> emit) const {
    const FormVersion* version = forms.Find(one.answers.form_hash());
    if (version == nullptr) return;
    using Entries = std::vector<const v1::AnswerValues::Entry*>;  // One for each of `columns`.
    std::map<std::vector<uint32_t>, Entries> instances;
    if (!of_repeat) instances[{}].resize(columns.size());
    const v1::AnswerValues values = ValuesOf(version->form, one.answers);
    const auto question_of = [&](const auto& entry) -> const v1::Question& {
      return version->form.questions(static_cast<int>(entry.question()));
    };
    for (const v1::AnswerValues::Entry& entry : values.entries()) {
      const auto column = column_of.find(question_of(entry).name());
      if (column == column_of.end() || question_of(entry).type() == "note") continue;
      Entries& entries = instances[{entry.positions().begin(), entry.positions().end()}];
      entries.resize(columns.size());
      entries[column->second] = &entry;
    }
    for (const auto& [positions, entries] : instances) {
      Cells row = Lead(team, one, version->form, disagrees);
      for (const uint32_t position : positions) row.emplace_back(int64_t{position});
      for (size_t c = 0; c < columns.size(); ++c) {
        if (entries[c] == nullptr) columns[c].Append("", {}, row);
        if (entries[c] != nullptr)
          columns[c].Append(entries[c]->value(), ChoicesOf(version->form, question_of(*entries[c])),
                            row);
      }
      emit(row);
    }
  }
};

Sheet LeadColumns(const v1::Form& form, bool with_position) {
  const char* subject = form.of_households() ? "household" : "person";
  Sheet sheet = {{"team", "psu"}, {}};
  AddColumn(subject, {true, absl::StrCat("The ", subject, "'s id")}, sheet);
  AddColumn("form_version", {false, "The version of the form that was filled"}, sheet);
  AddColumn("saved", {true, "When it was last saved, in UTC, by the tablet's clock"}, sheet);
  AddColumn("saved_by", {true, "The tablet that saved it"}, sheet);
  AddColumn("matched", {false, absl::StrCat("1 if a ", subject, " of that PSU has the id")}, sheet);
  AddColumn("disagrees", {false, "1 if another tablet saved other answers, which have a row too"},
            sheet);
  if (with_position) sheet.columns.insert(sheet.columns.end(), {"lat", "lon"});
  return sheet;
}

absl::StatusOr<const FormVersion*> ChooseForm(const FormLibrary& forms, const std::string& id) {
  const std::vector<const FormVersion*> current = forms.Current();
  if (current.empty()) return MakeError(messages::kNoForms);
  if (id.empty() && current.size() == 1) return current[0];
  if (const FormVersion* named = forms.Latest(id)) return named;
  std::vector<std::string> ids;
  ids.reserve(current.size());
  for (const FormVersion* version : current) ids.push_back(version->form.id());
  return MakeError(messages::kChooseForm, {{"forms", ids}});
}

void WarnOfUnknownVersions(const std::vector<TeamState>& teams, const FormLibrary& forms,
                           Warnings& warnings) {
  int64_t count = 0;
  for (const TeamState& team : teams) {
    for (const auto& [key, filled] : team.results.answers.all())
      count += forms.Find(filled[0].answers.form_hash()) == nullptr ? 1 : 0;
  }
  if (count > 0) warnings.push_back({&kVersionUnknown, {{"count", count}}});
}

}  // namespace

absl::StatusOr<Sheet> AnswersSheet(const std::vector<TeamState>& teams, const AnswersWanted& wanted,
                                   Warnings& warnings) {
  AnswerRows rows = {FormsOf(teams), "", !wanted.repeat.empty(),
                     teams.front().plan().coordinates() == v1::COORDINATES_DEGREES};
  ASSIGN_OR_RETURN(const FormVersion* const latest, ChooseForm(rows.forms, wanted.form));
  rows.form = latest->form.id();
  Sheet sheet = LeadColumns(latest->form, rows.with_position);
  std::set<std::string> repeats;
  std::vector<std::string> left_out;
  for (MergedQuestion& merged : MergeQuestions(rows.forms, rows.form)) {
    const v1::Question& question = merged.question;
    const bool first = repeats.insert(InnermostRepeat(question)).second;
    if (InnermostRepeat(question) != wanted.repeat) continue;
    for (int i = 0; first && i < question.repeats_size(); ++i)
      AddColumn(RepeatName(question.repeats(i)), {false, "The position in this repeat, from 1"},
                sheet);
    if (question.is_private() && !wanted.with_private) {
      left_out.push_back(question.name());
      continue;
    }
    rows.column_of[question.name()] = rows.columns.size();
    rows.columns.emplace_back(std::move(merged), sheet);
  }
  repeats.erase("");
  if (rows.of_repeat && !repeats.contains(wanted.repeat))
    return MakeError(messages::kNoSuchRepeat, {{"form", rows.form}, {"given", wanted.repeat}});
  if (!rows.of_repeat && !repeats.empty())
    warnings.push_back({&kRepeatsApart, {{"repeats", repeats}}});
  if (!left_out.empty()) warnings.push_back({&kPrivateLeftOut, {{"questions", left_out}}});
  WarnOfUnknownVersions(teams, rows.forms, warnings);
  sheet.for_each_row = [&teams,
                        rows = std::move(rows)](absl::FunctionRef<void(const Cells&)> emit) {
    for (const TeamState& team : teams) {
      for (const auto& [key, filled] : team.results.answers.all()) {
        if (std::get<2>(key) != rows.form) continue;
        const bool disagrees = Disagree(filled);
        for (size_t i = 0; i < (disagrees ? filled.size() : 1); ++i)
          rows.Emit(team, filled[i], disagrees, emit);
      }
    }
  };
  return sheet;
}

}  // namespace caravan
