#include "server/forms/read_form.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/support/text.h"
#include "server/forms/messages.h"
#include "server/forms/xform.h"
#include "server/forms/xlsform.h"

namespace caravan {
namespace {

absl::StatusOr<XmlNode> ReadDocument(const NamedFile& file, FormFindings& findings) {
  const absl::string_view bytes = file.bytes;
  if (bytes.size() > kMaxFormFileBytes)
    return MakeError(messages::kFormFileTooLarge, {{"most", kMaxFormFileBytes >> 20}});
  if (absl::StartsWith(bytes, "\xD0\xCF\x11\xE0")) return MakeError(messages::kFormOldWorkbook);
  if (absl::StartsWith(bytes, "PK\3\4")) {
    ASSIGN_OR_RETURN(const FormSheets sheets, ReadFormSheets(bytes, findings));
    const std::string stem = std::filesystem::path(file.name).stem();
    return ConvertXlsForm(sheets, IsUtf8(stem) ? Printable(stem) : "", findings);
  }
  const size_t tag = bytes.substr(0, 200).find('<');
  if (tag == absl::string_view::npos) return MakeError(messages::kNotAForm);
  // Editors leave blank lines before the declaration, which XML does not allow.
  return ParseXml(absl::StripLeadingAsciiWhitespace(bytes).size() + tag == bytes.size() &&
                          absl::StartsWith(bytes.substr(tag), "<?xml")
                      ? bytes.substr(tag)
                      : bytes);
}

absl::StatusOr<CheckedForm> CheckForm(const NamedFile& file) {
  FormFindings findings;
  ASSIGN_OR_RETURN(const XmlNode html, ReadDocument(file, findings));
  std::string xform = XmlText(html);
  if (xform.size() > kMaxXFormBytes) return FormTooLarge();
  CheckedForm checked = {ReadXForm(html, findings), {}};
  findings.notes.AppendTo(checked.notes);
  for (Warning& note : checked.notes) note.values["file"] = file.name;
  RETURN_IF_ERROR(findings.faults.ToStatus());
  // A cell may hold a character that XML does not have.
  RETURN_IF_ERROR(At("as an XForm", ParseXml(xform).status()));
  checked.form.set_version(1);
  checked.form.set_xform(std::move(xform));
  if (checked.form.ByteSizeLong() > 2 * kMaxXFormBytes) return FormTooLarge();
  return checked;
}

}  // namespace

absl::StatusOr<CheckedForm> ReadForm(const NamedFile& file) {
  absl::StatusOr<CheckedForm> checked = CheckForm(file);
  RETURN_IF_ERROR(At(file.name, checked.status()));
  return checked;
}

std::string RepeatName(const std::string& path) { return path.substr(path.rfind('/') + 1); }

FormSummary SummariseForm(const CheckedForm& checked) {
  const v1::Form& form = checked.form;
  FormSummary summary = {form.id(),
                         form.title(),
                         form.of_households() ? "household" : "person",
                         form.version(),
                         form.own_version(),
                         {form.languages().begin(), form.languages().end()},
                         {},
                         checked.notes};
  for (const v1::Question& question : form.questions()) {
    QuestionSummary& row = summary.questions.emplace_back();
    row.name = question.name();
    row.type = question.type();
    row.label = question.label();
    if (!question.repeats().empty()) row.repeat = RepeatName(*question.repeats().rbegin());
    if (!question.feeds().empty()) row.feeds = question.feeds();
    row.is_private = question.is_private();
    for (const auto& choice : ChoicesOf(form, question).choices())
      row.choices.push_back(choice.name());
  }
  return summary;
}

}  // namespace caravan
