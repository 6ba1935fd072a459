#include "server/forms/form_rules.h"

#include "engine/journal/forms/answer_values.h"
#include "engine/journal/forms/form_limits.h"
#include "server/forms/messages.h"

namespace caravan {
namespace {

const char* SubjectWord(const v1::Form& form) {
  return form.of_households() ? "household" : "person";
}

// What must stay the same for old and new answers to share a column.
std::string ShapeOf(const v1::Question& question) {
  std::string shape = question.type();
  if (shape == "integer" || shape == "decimal" || shape == "range") shape = "number";
  if (shape == "barcode" || shape == "calculate" || shape == "hidden") shape = "text";
  for (const std::string& repeat : question.repeats())
    absl::StrAppend(&shape, " in ", RepeatName(repeat));
  return shape;
}

absl::Status CheckPlanRecordsSubject(const v1::Plan& plan, const v1::Form& form) {
  if (form.of_households() ? plan.recording() == v1::RECORDING_HOUSEHOLDS
                           : plan.recording() != v1::RECORDING_COUNTS && !plan.clusters().people())
    return absl::OkStatus();
  return MakeError(messages::kFormNeedsPeople,
                   {{"form", form.id()},
                    {"subject", SubjectWord(form)},
                    {"needed", form.of_households() ? "households" : "people"}});
}

absl::Status FollowVersion(const v1::Form& before, v1::Form& form,
                           std::vector<std::string>& kept_private) {
  if (before.of_households() != form.of_households())
    return MakeError(messages::kFormRevisionSubject,
                     {{"form", form.id()}, {"subject", SubjectWord(before)}});
  for (const v1::Question& earlier : before.questions()) {
    const std::optional<uint32_t> index = FindQuestion(form, earlier.name());
    if (!index || earlier.type() == "note") continue;
    v1::Question& question = *form.mutable_questions(static_cast<int>(*index));
    if (ShapeOf(question) != ShapeOf(earlier) && question.type() != "note") {
      return MakeError(messages::kFormRevisionType, {{"question", question.name()},
                                                     {"before", ShapeOf(earlier)},
                                                     {"version", before.version()},
                                                     {"now", ShapeOf(question)}});
    }
    if (!earlier.is_private() || question.is_private()) continue;
    if (!question.feeds().empty())
      return MakeError(messages::kFeedWasPrivate, {{"question", question.name()}});
    question.set_is_private(true);
    kept_private.push_back(question.name());
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<bool> Revise(const v1::Plan& plan, const FormLibrary& known, CheckedForm& checked) {
  v1::Form& form = checked.form;
  RETURN_IF_ERROR(CheckPlanRecordsSubject(plan, form));
  std::vector<std::string> kept_private;
  for (const FormVersion& version : known.versions()) {
    if (version.form.id() == form.id())
      RETURN_IF_ERROR(FollowVersion(version.form, form, kept_private));
  }
  if (!kept_private.empty())
    checked.notes.push_back({&messages::kFormStaysPrivate, {{"questions", kept_private}}});
  const FormVersion* latest = known.Latest(form.id());
  if (latest != nullptr) {
    form.set_version(latest->form.version());
    if (FormHash(form.SerializeAsString()) == latest->hash) return false;
    form.set_version(form.version() + 1);
    std::vector<std::string> dropped;
    for (const v1::Question& question : latest->form.questions()) {
      if (question.type() != "note" && !FindQuestion(form, question.name()))
        dropped.push_back(question.name());
    }
    if (!dropped.empty())
      checked.notes.push_back({&messages::kFormQuestionDropped, {{"questions", dropped}}});
  }
  if (known.versions().size() >= kMaxFormVersions ||
      (latest == nullptr && known.Current().size() >= kMaxForms))
    return MakeError(messages::kFormsTooMany,
                     {{"forms", kMaxForms}, {"versions", kMaxFormVersions}});
  return true;
}

absl::Status AttachForms(const std::vector<CheckedForm>& forms, v1::Plan& plan,
                         FormLibrary& known) {
  for (CheckedForm checked : forms) {
    if (known.Latest(checked.form.id()) != nullptr)
      return MakeError(messages::kFormIdTwice, {{"form", checked.form.id()}});
    RETURN_IF_ERROR(Revise(plan, known, checked).status());
    plan.add_forms(checked.form.SerializeAsString());
    known.Add(*plan.forms().rbegin());
  }
  return absl::OkStatus();
}

}  // namespace caravan
