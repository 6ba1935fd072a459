#include "absl/strings/str_format.h"
#include "engine/simulation/clustered_population.h"
#include "engine/support/status.h"
#include "server/cli/commands.h"

namespace caravan {
namespace {

struct GenerateArguments {
  std::string kind;
  std::string file;
  ClusteredOptions options;
  bool degrees = false;
};

absl::Status RunGenerate(Program& program, const GenerateArguments& arguments) {
  ASSIGN_OR_RETURN(const std::vector<GridCell> cells, GenerateClustered(arguments.options));
  Sheet sheet;
  sheet.columns = {"id",
                   "name",
                   "population",
                   arguments.degrees ? "lon" : "x",
                   arguments.degrees ? "lat" : "y",
                   "cases"};
  const auto digits = static_cast<int>(std::to_string(cells.size()).size());
  // Degrees make a made-up land with cells about 2 km wide, where the Sahara is emptiest.
  const auto place = [&](uint32_t index, double origin) {
    return arguments.degrees ? (50 * origin + index) / 50 : index + 0.5;
  };
  sheet.for_each_row = [&](absl::FunctionRef<void(const Cells&)> emit) {
    for (size_t i = 0; i < cells.size(); ++i) {
      const GridCell& cell = cells[i];
      emit({absl::StrFormat("%0*d", digits, i + 1),
            absl::StrCat("Area ", cell.row + 1, "-", cell.column + 1), int64_t{cell.population},
            place(cell.column, 11), place(cell.row, 19), int64_t{cell.cases}});
    }
  };
  return PrintSheet(program, sheet, arguments.file,
                    {{"psus", cells.size()},
                     {"population", arguments.options.people},
                     {"cases", arguments.options.cases}});
}

}  // namespace

void AddGenerateCommand(Program& program) {
  auto arguments = std::make_shared<GenerateArguments>();
  ClusteredOptions& options = arguments->options;
  CLI::App& generate = program.Add(
      "generate", "Make a test population as a frame, with its true cases in the column `cases`",
      "caravan generate clustered --seed 7 -o population.csv",
      [&program, arguments] { return RunGenerate(program, *arguments); });
  generate.add_option("KIND", arguments->kind, "The model")
      ->required()
      ->check(CLI::IsMember({"clustered"}));
  generate.add_option("-o,--output", arguments->file, "A file, in place of standard output");
  const auto whole = [&](const char* flag, auto& value, const char* help) {
    generate.add_option(flag, value, help)->transform(WholeNumber())->capture_default_str();
  };
  whole("--side", options.side, "The grid has side x side PSUs");
  whole("--people", options.people, "In all");
  whole("--cases", options.cases, "In all");
  whole("--clusters", options.clusters, "Gaussian clusters of cases");
  whole("--seed", options.seed, "The same seed gives the same population");
  generate
      .add_option("--clustered-share", options.clustered_share, "The share of cases in clusters")
      ->capture_default_str();
  generate
      .add_option("--spread", options.spread,
                  "A cluster's standard deviation, as a share of the side")
      ->capture_default_str();
  generate.add_flag("--degrees", arguments->degrees,
                    "Give latitude and longitude in place of x and y");
}

}  // namespace caravan
