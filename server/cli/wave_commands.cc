// `wave`, and `bundle`, which takes a wave to a team that has no link.
#include "server/cli/commands.h"
#include "server/field/exchange.h"
#include "server/output/wave_text.h"

namespace caravan {
namespace {

struct WaveArguments : WaveRequest {
  bool check = false;
};

absl::Status RunWave(Program& program, Survey& survey, WaveArguments& arguments) {
  ASSIGN_OR_RETURN(const WaveStatus status, CheckWaves(survey));
  if (arguments.check) return program.Print(ToJson(status), WaveStatusText(status));
  if (status.next) {
    std::string text = WaveStatusText(status);
    text.pop_back();
    Program::Note(text);
    if (program.IsInteractive() &&
        !Program::Confirm(arguments.end ? "End the survey here? That cannot be undone."
                                        : "Draw it now? That cannot be undone."))
      return absl::CancelledError("nothing was changed");
    if (!arguments.number) arguments.number = status.next;
  }
  return PrintReport(program, DrawNextWave(survey, TerminalUser(), arguments), DrawnWaveText);
}

void AddBundleCommand(Program& program) {
  struct Arguments {
    std::string team, file;
  };
  auto arguments = std::make_shared<Arguments>();
  CLI::App& bundle = AddSurveyCommand(
      program, "bundle", "Save what a sync would bring a team, such as a new wave, as a file",
      "--team team-2 -o for-team-2.bundle", [&program, arguments](Survey& survey) -> absl::Status {
        const auto& [team, file] = *arguments;
        ASSIGN_OR_RETURN(const std::string bytes, BundleForTeam(survey, TerminalUser(), team));
        RETURN_IF_ERROR(WriteFile(file, IfPresent::kRefuse, bytes));
        return program.Print(
            {{"team", team}, {"file", file}},
            absl::StrCat("Saved ", file, ". Only the tablets of ", team, " can read it.\n"));
      });
  bundle.add_option("--team", arguments->team, "The team that it is for")->required();
  bundle.add_option("-o,--output", arguments->file, "The file to make")->required();
}

}  // namespace

void AddWaveCommands(Program& program) {
  auto arguments = std::make_shared<WaveArguments>();
  CLI::App& wave = AddSurveyCommand(
      program, "wave", "Draw the next wave from the results in hand. It cannot be undone", "",
      [&program, arguments](Survey& survey) { return RunWave(program, survey, *arguments); });
  CLI::Option* check =
      wave.add_flag("--check", arguments->check, "Only say how many results are in and still out");
  AddCount(wave, "--number", arguments->number, "Draw only if the next wave has this number");
  wave.add_flag("--anyway", arguments->anyway,
                "Draw even though no stop of the latest wave has come back");
  wave.add_flag("--end", arguments->end, "Draw no more waves: end the survey with those so far")
      ->excludes(check);
  AddBundleCommand(program);
}

}  // namespace caravan
