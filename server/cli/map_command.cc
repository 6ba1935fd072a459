#include "absl/strings/match.h"
#include "server/analysis/messages.h"
#include "server/cli/commands.h"
#include "server/output/map_report.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

struct MapArguments {
  std::string output;
  std::optional<double> threshold;
  bool districts = false;
};

absl::Status WriteMap(Program& program, const PrevalenceMap& map, const MapArguments& arguments) {
  const std::string& file = arguments.output;
  Json summary = ToJson(map.summary);
  if (file.empty()) return program.Print(summary, ModelledText(map.summary));
  if (absl::EndsWithIgnoreCase(file, ".html") || absl::EndsWithIgnoreCase(file, ".htm")) {
    RETURN_IF_ERROR(WritePage(file, ModelledPage(map)));
    summary["file"] = file;
    return program.Print(summary, absl::StrCat("Wrote ", file, ".\n"));
  }
  if (arguments.districts && map.summary.districts.empty())
    return MakeError(messages::kNoDistricts);
  return WriteTable(program,
                    arguments.districts ? ModelledDistrictsSheet(map) : ModelledPsusSheet(map),
                    file, "", std::move(summary));
}

}  // namespace

void AddMapCommand(Program& program) {
  auto arguments = std::make_shared<MapArguments>();
  CLI::App& command = AddSurveyCommand(
      program, "map", "Model the prevalence of every PSU, and list where to search for cases",
      "-o map.html", [&program, arguments](Survey& survey) {
        return survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
          RETURN_IF_ERROR(CheckHashes(teams));
          ASSIGN_OR_RETURN(const PrevalenceMap map, MapPrevalence(teams, arguments->threshold));
          for (const Warning& warning : map.summary.warnings) Program::Warn(warning.Text());
          return WriteMap(program, map, *arguments);
        });
      });
  command.add_option("-o,--output", arguments->output,
                     "A file ending in .html, .csv, .geojson, .xlsx, .dta or .sav. Without it, a "
                     "summary is printed");
  command.add_option("--threshold", arguments->threshold,
                     "The prevalence, as a share, whose chance of being passed is shown (default: "
                     "the plan's, or twice the overall one)");
  command.add_flag("--districts", arguments->districts,
                   "In a table, a row for each district in place of each PSU");
}

}  // namespace caravan
