#include "server/forms/read_form.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/support/text.h"
#include "server/forms/xform.h"
#include "server/forms/xlsform.h"

namespace caravan {
namespace {

constexpr WarningKind kFormNote = {"form_note", "{note}"};

absl::StatusOr<XmlNode> ReadDocument(const NamedFile& file, FormFindings& findings) {
  const absl::string_view bytes = file.bytes;
  if (bytes.size() > kMaxFormFileBytes)
    return Invalid("a form's file may take ", kMaxFormFileBytes >> 20, " MiB; split the form");
  if (absl::StartsWith(bytes, "\xD0\xCF\x11\xE0"))
    return Invalid("this is an old xls workbook, or has a password; save it as xlsx with none");
  if (absl::StartsWith(bytes, "PK\3\4")) {
    ASSIGN_OR_RETURN(const FormSheets sheets, ReadFormSheets(bytes, findings));
    const std::string stem = std::filesystem::path(file.name).stem();
    return ConvertXlsForm(sheets, IsUtf8(stem) ? Printable(stem) : "", findings);
  }
  const size_t tag = bytes.substr(0, 200).find('<');
  if (tag == absl::string_view::npos)
    return Invalid("this is neither an XLSForm (xlsx) nor an XForm (XML)");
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
  CheckedForm checked = {ReadXForm(html, findings), findings.notes.Sentences()};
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
  FormSummary summary = {form.id(), form.title(), form.of_households() ? "household" : "person",
                         form.version(), form.own_version(),
                         {form.languages().begin(), form.languages().end()}, {}, {}};
  for (const v1::Question& question : form.questions()) {
    QuestionSummary& row = summary.questions.emplace_back();
    row.name = question.name();
    row.type = question.type();
    row.label = question.label();
    if (!question.repeats().empty()) row.repeat = RepeatName(*question.repeats().rbegin());
    if (!question.feeds().empty()) row.feeds = question.feeds();
    row.is_private = question.is_private();
    for (const auto& choice : ChoicesOf(form, question).choices()) row.choices.push_back(choice.name());
  }
  for (const std::string& note : checked.notes) summary.warnings.push_back({&kFormNote, {{"note", note}}});
  return summary;
}

}  // namespace caravan
