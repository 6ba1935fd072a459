#include <fstream>

#include "engine/support/text.h"
#include "server/cli/commands.h"
#include "server/maps/base_map_summary.h"
#include "server/maps/messages.h"
#include "server/maps/team_map.h"

namespace caravan {
namespace {

struct TilesArguments {
  std::string file, credit, team, output;
  bool remove = false;
};

std::string MapSizeText(uint64_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e6 ? Grouped(size / 1e3) + " kB" : Grouped(size / 1e6, 1) + " MB";
}

std::string BaseMapText(const BaseMapSummary& summary) {
  if (!summary.map) return "This survey has no base map.\n";
  const StoredBaseMap& map = *summary.map;
  std::string text =
      absl::StrCat("The base map has ", MapSizeText(map.bytes), " of ",
                   map.vector ? "vector" : "raster", " tiles, at zoom levels ", map.min_zoom,
                   " to ", map.max_zoom, ". It is kept beside the database, and not in backups.\n");
  if (!map.credit.empty()) absl::StrAppend(&text, "Credit: ", map.credit, "\n");
  for (const auto& [team, bytes] : summary.teams)
    absl::StrAppend(&text, "A tablet of ", team, " downloads ", MapSizeText(bytes), ".\n");
  return text;
}

absl::Status WriteTeamMap(Program& program, Survey& survey, const TilesArguments& arguments) {
  ASSIGN_OR_RETURN(PmtilesFile base, NeedBaseMap(survey));
  ASSIGN_OR_RETURN(const auto map, TeamMap::Of(survey, base, arguments.team, base.max_zoom()));
  if (map->size() == 0) return MakeError(messages::kNoTilesForTeam, {{"name", arguments.team}});
  const std::string& path = arguments.output;
  RETURN_IF_ERROR(
      PublishFile(path, IfPresent::kRefuse, [&](const std::string& temporary) -> absl::Status {
        std::ofstream out(temporary, std::ios::binary);
        for (uint64_t offset = 0; offset < map->size(); offset += kMaxTileBytes) {
          ASSIGN_OR_RETURN(const std::string piece, map->Read(base, offset, kMaxTileBytes));
          out << piece;
        }
        out.close();
        return out ? absl::OkStatus() : MakeError(messages::kBaseMapNotWritten, {{"path", path}});
      }));
  return program.Print({{"file", path}, {"team", arguments.team}, {"bytes", map->size()}},
                       absl::StrCat("Wrote ", path, " (", MapSizeText(map->size()),
                                    "). On the tablet, tap More and then Read a map file.\n"));
}

absl::Status RunTiles(Program& program, Survey& survey, const TilesArguments& arguments) {
  if (arguments.remove) RETURN_IF_ERROR(RemoveBaseMap(survey, TerminalUser()));
  if (!arguments.file.empty()) {
    RETURN_IF_ERROR(
        At(arguments.file, AddBaseMap(survey, TerminalUser(), arguments.file, arguments.credit)));
  }
  if (!arguments.team.empty()) return WriteTeamMap(program, survey, arguments);
  return PrintReport(program, SummariseBaseMap(survey, true), BaseMapText);
}

}  // namespace

void AddTilesCommand(Program& program) {
  auto arguments = std::make_shared<TilesArguments>();
  CLI::App& command = AddSurveyCommand(
      program, "tiles", "Add a base map for the dashboard and the tablets", "country.pmtiles",
      [&program, arguments](Survey& survey) { return RunTiles(program, survey, *arguments); });
  CLI::Option* file = command.add_option(
      "FILE", arguments->file,
      "An MBTiles or PMTiles file, of pictures or vector tiles. It replaces any earlier base map. "
      "Without it, the present one is described");
  command
      .add_option("--credit", arguments->credit,
                  "The map's source, to show beside it (default: what the file says)")
      ->needs(file);
  CLI::Option* team = command.add_option(
      "--team", arguments->team, "Write this team's part of the map to a file, for its tablets");
  CLI::Option* output =
      command.add_option("-o,--output", arguments->output, "That file, ending in .pmtiles");
  team->needs(output);
  output->needs(team);
  command.add_flag("--remove", arguments->remove, "Remove the base map")->excludes(file, team);
}

}  // namespace caravan
