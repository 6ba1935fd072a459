#include "absl/strings/str_join.h"
#include "engine/support/text.h"
#include "server/cli/commands.h"
#include "server/field/survey_forms.h"

namespace caravan {
namespace {

struct FormArguments {
  std::string file, survey, output;
};

std::string FormSummaryText(const FormSummary& form) {
  std::vector<std::vector<std::string>> rows = {{"Name", "Type", "Notes", "Label"}};
  for (const QuestionSummary& question : form.questions) {
    std::vector<std::string> notes;
    if (question.repeat) notes.push_back("in " + *question.repeat);
    if (question.feeds) notes.push_back("feeds " + *question.feeds);
    if (question.is_private) notes.emplace_back("private");
    rows.push_back({question.name, question.type, absl::StrJoin(notes, ", "), question.label});
  }
  return absl::StrCat(
      form.title, " (", form.form, "), for each ", form.subject, ": ",
      Counted(std::ssize(form.questions), "question"),
      form.languages.size() > 1 ? ", in " + absl::StrJoin(form.languages, ", ") : "", ".\n\n",
      AlignedText(rows, "llll"));
}

std::string AddedFormText(const AddedForm& result) {
  const FormSummary& form = result.summary;
  return absl::StrCat(
      FormSummaryText(form),
      result.added ? "\nIt is now version " : "\nThe survey has it already, as version ",
      form.version, " of ", form.form,
      result.added ? ". Each tablet gets it when it next syncs.\n" : ".\n");
}

absl::Status RunForm(Program& program, const FormArguments& arguments) {
  ASSIGN_OR_RETURN(const NamedFile file, ReadNamedFile(arguments.file));
  if (!arguments.survey.empty()) {
    ASSIGN_OR_RETURN(const auto survey, Survey::Open({arguments.survey}, &SystemEnvironment()));
    ASSIGN_OR_RETURN(const AddedForm added, AddForm(*survey, TerminalUser(), file, true));
    for (const Warning& warning : added.summary.warnings) Program::Warn(warning.Text());
    return program.Print(ToJson(added), AddedFormText(added));
  }
  ASSIGN_OR_RETURN(const CheckedForm checked, ReadForm(file));
  if (!arguments.output.empty())
    RETURN_IF_ERROR(WriteFile(arguments.output, IfPresent::kRefuse, checked.form.xform()));
  return PrintReport<FormSummary>(program, SummariseForm(checked), FormSummaryText);
}

}  // namespace

void AddFormCommand(Program& program) {
  auto arguments = std::make_shared<FormArguments>();
  CLI::App& command = program.Add(
      "form", "Check a questionnaire, or add or revise one in a survey that is under way",
      "caravan form interview.xlsx --add-to survey.db",
      [&program, arguments] { return RunForm(program, *arguments); });
  command.add_option("FILE", arguments->file, "An XLSForm (xlsx) or an XForm (XML)")->required();
  CLI::Option* survey =
      command
          .add_option("--add-to", arguments->survey,
                      "A survey. If it has a form with this id, this becomes its next version")
          ->type_name("SURVEY.db");
  command.add_option("-o,--output", arguments->output, "Write the XForm that tablets would run")
      ->excludes(survey);
}

}  // namespace caravan
