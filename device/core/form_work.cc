#include "device/core/form_work.h"

#include "absl/strings/escaping.h"
#include "device/core/people_work.h"
#include "engine/journal/forms/answer_edits.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/journal/forms/messages.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

// A draft is a setting under this name, followed by its subject's id.
std::string DraftPrefix(const std::string& psu, const std::string& form) {
  return absl::StrCat("answers\n", psu, "\n", form, "\n");
}

std::string DraftName(const AnswerBook::Key& key) {
  return DraftPrefix(std::get<0>(key), std::get<2>(key)) + std::get<1>(key);
}

absl::Status DiscardDraft(TabletStore& store, const AnswerBook::Key& key) {
  return store.database().Run("DELETE FROM settings WHERE name = ?", {DraftName(key)});
}

FormHeading HeadingOf(const v1::Form& form) {
  return {form.id(), form.title(), form.version(), form.of_households()};
}

absl::StatusOr<const Results*> CurrentResults(TabletStore& store) {
  RETURN_IF_ERROR(JoinedJournal(store).status());
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  return &fold->results();
}

absl::StatusOr<const FormVersion*> NeedForm(const FormLibrary& forms, const std::string& id,
                                            const std::string& hash) {
  const FormVersion* version = hash.empty() ? forms.Latest(id) : forms.Find(hash);
  if (version != nullptr && version->form.id() == id) return version;
  if (forms.Latest(id) == nullptr) return MakeError(messages::kNoSuchForm, {{"form", id}});
  return MakeError(messages::kNewerForm, {{"form", id}});
}

std::vector<std::string> ValuesFromPerson(const v1::Form& form, const v1::Person& person) {
  std::vector<std::string> values;
  for (const v1::Question& question : form.questions()) {
    const PersonField* field = FindFedField(question.feeds());
    // Each station judges the screening afresh.
    if (field == nullptr || question.feeds() == "screening" || field->get(person) == field->blank())
      continue;
    const std::string text = question.name() + "=" + field->get(person);
    if (ParseAnswers(form, {text}).ok()) values.push_back(text);
  }
  return values;
}

absl::Status ComposeChange(TabletStore& store, const TeamJournal& journal, const Member& self,
                           const AnswersChange& change, std::vector<v1::Event>& events) {
  const std::string& psu = std::get<0>(change.key);
  const std::string& form = std::get<2>(change.key);
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  if (change.kind == AnswersChange::Kind::kRemove) {
    ASSIGN_OR_RETURN(events.emplace_back(), ComposeWithdrawal(results, change.key));
    return absl::OkStatus();
  }
  RETURN_IF_ERROR(CheckMayRecordIn(journal, self, psu));
  ASSIGN_OR_RETURN(const FormVersion* const version,
                   NeedForm(results.forms, form, change.form_hash));
  const bool moves = !change.new_id.empty() && change.new_id != std::get<1>(change.key);
  if (moves && !results.answers.Find({psu, change.new_id, form}).empty()) {
    return MakeError(messages::kAlreadyFilled, {{"form", form}, {"id", change.new_id}});
  }
  ASSIGN_OR_RETURN(
      events, ComposeAnswerEvents(*journal.plan().plan, results, fold->index(), *version, psu,
                                  moves ? change.new_id : std::get<1>(change.key), change.values));
  if (!moves) return absl::OkStatus();
  for (const FilledForm& one : results.answers.Find(change.key))
    events[0].mutable_answers()->add_supersedes(one.hash);
  return absl::OkStatus();
}

absl::Status KeepDraft(TabletStore& store, const AnswersChange& change) {
  ASSIGN_OR_RETURN(const Results* const results, CurrentResults(store));
  ASSIGN_OR_RETURN(const FormVersion* const version,
                   NeedForm(results->forms, std::get<2>(change.key), change.form_hash));
  // Unchecked, since it may be half typed.
  const std::string draft =
      JsonText({{"form_hash", absl::BytesToHexString(version->hash)}, {"values", change.values}});
  if (draft.size() > kMaxMessageBytes)
    return MakeError(messages::kLongAnswers, {{"most", kMaxAnswersBytes}});
  return store.PutPrivate(DraftName(change.key), draft);
}

}  // namespace

std::vector<FormHeading> ViewForms(const FormLibrary& forms) {
  std::vector<FormHeading> headings;
  for (const FormVersion* version : forms.Current()) headings.push_back(HeadingOf(version->form));
  return headings;
}

absl::StatusOr<FormList> FormsView(TabletStore& store, const std::string& psu) {
  ASSIGN_OR_RETURN(const Results* const results, CurrentResults(store));
  ASSIGN_OR_RETURN(const TeamJournal* const journal, store.Journal());
  FormList list = {psu, {}};
  const auto& all = results->answers.all();
  for (const FormVersion* version : results->forms.Current()) {
    const v1::Form& form = version->form;
    FormProgress& progress = list.forms.emplace_back();
    progress.heading = HeadingOf(form);
    for (auto entry = all.lower_bound({psu, "", ""});
         entry != all.end() && std::get<0>(entry->first) == psu; ++entry) {
      if (std::get<2>(entry->first) != form.id()) continue;
      const std::string& id = std::get<1>(entry->first);
      ++progress.filled;
      if (Disagree(entry->second) || !HasSubject(*results, form, psu, id))
        progress.doubtful.push_back(id);
    }
    for (std::string& id : InvitedSubjects(*journal->plan().plan, *results, form, psu)) {
      if (!all.contains({psu, id, form.id()})) progress.waiting.push_back(std::move(id));
    }
    const std::string prefix = DraftPrefix(psu, form.id());
    RETURN_IF_ERROR(
        store.database().ForEach("SELECT name FROM settings WHERE instr(name, ?) = 1 ORDER BY name",
                                 {prefix}, [&](const SqlRow& row) {
                                   progress.drafts.emplace_back(row.Bytes(0).substr(prefix.size()));
                                   return absl::OkStatus();
                                 }));
  }
  return list;
}

absl::StatusOr<OpenedForm> OpenForm(TabletStore& store, const AnswerBook::Key& key, uint64_t record,
                                    std::string& xform) {
  ASSIGN_OR_RETURN(const Results* const results, CurrentResults(store));
  ASSIGN_OR_RETURN(const std::string draft, store.GetPrivate(DraftName(key)));
  const std::vector<FilledForm>& filled = results->answers.Find(key);
  const v1::Answers* saved = filled.empty() ? nullptr : &filled[record % filled.size()].answers;
  OpenedForm opened;
  std::string hash = saved == nullptr ? "" : saved->form_hash();
  if (!draft.empty()) {
    const Json json = Json::parse(draft, nullptr, false);
    Arguments kept(&json);
    hash = absl::HexStringToBytes(kept.Text("form_hash"));
    opened.values = kept.TextList("values");
    opened.drafted = true;
  }
  ASSIGN_OR_RETURN(const FormVersion* const version,
                   NeedForm(results->forms, std::get<2>(key), hash));
  const v1::Form& form = version->form;
  opened.heading = HeadingOf(form);
  opened.form_hash = absl::BytesToHexString(version->hash);
  for (const v1::Question& question : form.questions()) {
    opened.questions.push_back(
        {question.name(), question.path(), {question.repeats().begin(), question.repeats().end()}});
  }
  opened.known = HasSubject(*results, form, std::get<0>(key), std::get<1>(key));
  opened.records = Disagree(filled) ? filled.size() : std::min<size_t>(filled.size(), 1);
  if (draft.empty() && saved != nullptr) opened.values = AnswerTexts(form, ValuesOf(form, *saved));
  const Recorded* person = PersonIn(*results, std::get<0>(key), std::get<1>(key));
  opened.uninvited = person != nullptr && !person->invited;
  if (!opened.values && person != nullptr)
    opened.from_person = ValuesFromPerson(form, person->person);
  xform = form.xform();
  return opened;
}

AnswersChange ReadAnswersChange(Arguments& arguments) {
  AnswersChange change;
  if (arguments.Flag("draft")) change.kind = AnswersChange::Kind::kDraft;
  if (arguments.Flag("discard_draft")) change.kind = AnswersChange::Kind::kDiscardDraft;
  if (arguments.Flag("remove")) change.kind = AnswersChange::Kind::kRemove;
  change.key = {arguments.Text("psu"), arguments.Text("id"), arguments.Text("form")};
  change.form_hash = absl::HexStringToBytes(arguments.OptionalText("form_hash").value_or(""));
  change.values = arguments.TextList("values");
  change.new_id = arguments.OptionalText("new_id").value_or("");
  return change;
}

absl::StatusOr<AnswersResult> RecordAnswers(TabletStore& store, Environment& environment,
                                            const AnswersChange& change) {
  AnswersResult result = {change.new_id.empty() ? std::get<1>(change.key) : change.new_id,
                          std::get<0>(change.key), std::get<2>(change.key)};
  if (change.kind == AnswersChange::Kind::kDraft) {
    RETURN_IF_ERROR(store.database().Write([&] { return KeepDraft(store, change); }));
  } else if (change.kind == AnswersChange::Kind::kDiscardDraft) {
    RETURN_IF_ERROR(DiscardDraft(store, change.key));
  } else {
    RETURN_IF_ERROR(
        WriteEvents(store, environment, Intent::kSave,
                    [&](const TeamJournal& journal, const Member& self,
                        std::vector<v1::Event>& events) -> absl::Status {
                      RETURN_IF_ERROR(ComposeChange(store, journal, self, change, events));
                      if (events.back().has_person() &&
                          events.back().person().screening() != v1::SCREENING_NOT_DONE)
                        result.screening = kScreeningNames[events.back().person().screening()];
                      return DiscardDraft(store, change.key);
                    }));
  }
  return result;
}

}  // namespace caravan
