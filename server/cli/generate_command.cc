#include "absl/strings/str_format.h"
#include "engine/simulation/clustered_population.h"
#include "engine/simulation/epidemic.h"
#include "engine/simulation/plausible_truth.h"
#include "server/cli/commands.h"

namespace caravan {
namespace {

struct GenerateArguments {
  std::string kind;
  std::string file;
  std::optional<uint32_t> side, people, scenario, day;
  ClusteredOptions clustered;
  EpidemicOptions epidemic;
  bool degrees = false;
  bool curves = false;
  std::array<const CLI::App*, 2> own_options = {};  // Of each kind.
};

using Emitter = absl::FunctionRef<void(const Cells&)>;

// The columns that both kinds of frame begin with.
struct GridColumns {
  bool degrees;
  size_t cells;

  std::vector<std::string> Names() const {
    return {"id", "name", "population", degrees ? "lon" : "x", degrees ? "lat" : "y", "cases"};
  }
  Cells Row(size_t index, const GridCell& cell) const {
    // Degrees make a made-up land with cells about 2 km wide, where the Sahara is emptiest.
    const auto place = [&](uint32_t at, double origin) {
      return degrees ? (50 * origin + at) / 50 : at + 0.5;
    };
    return {absl::StrFormat("%0*d", static_cast<int>(std::to_string(cells).size()), index + 1),
            absl::StrCat("Area ", cell.row + 1, "-", cell.column + 1),
            int64_t{cell.population},
            place(cell.column, 11),
            place(cell.row, 19),
            int64_t{cell.cases}};
  }
};

absl::Status GenerateClusteredFrame(Program& program, const GenerateArguments& arguments) {
  ClusteredOptions options = arguments.clustered;
  options.side = arguments.side.value_or(options.side);
  options.people = arguments.people.value_or(options.people);
  if (arguments.scenario) options.clustered_share = kScenarioShares[*arguments.scenario - 1];
  ASSIGN_OR_RETURN(const std::vector<GridCell> cells, GenerateClustered(options));
  std::vector<double> people;
  std::vector<double> cases;
  for (const GridCell& cell : cells) {
    people.push_back(cell.population);
    cases.push_back(cell.cases);
  }
  const GridColumns columns = {arguments.degrees, cells.size()};
  const Sheet sheet = {columns.Names(), [&](Emitter emit) {
                         for (size_t i = 0; i < cells.size(); ++i) emit(columns.Row(i, cells[i]));
                       }};
  return PrintSheet(program, sheet, arguments.file,
                    {{"psus", cells.size()},
                     {"population", options.people},
                     {"cases", options.cases},
                     {"k", ClusteringOf(people, cases)}});
}

Sheet CurvesSheet(const Epidemic& epidemic) {
  Sheet sheet = {{"day"}, [&epidemic](Emitter emit) {
                   int64_t number = 0;
                   for (const EpidemicDay& day : epidemic.days) {
                     Cells cells = {++number};
                     for (const int64_t people : day.people) cells.emplace_back(people);
                     cells.insert(cells.end(), {day.moran_cases, day.moran_known});
                     emit(cells);
                   }
                 }};
  sheet.columns.insert(sheet.columns.end(), kEpidemicStates.begin(), kEpidemicStates.end());
  sheet.columns.insert(sheet.columns.end(), {"moran_cases", "moran_known"});
  return sheet;
}

absl::Status GenerateEpidemicFrame(Program& program, const GenerateArguments& arguments) {
  EpidemicOptions options = arguments.epidemic;
  options.side = arguments.side.value_or(options.side);
  options.people = arguments.people.value_or(options.people);
  options.days = arguments.day.value_or(arguments.curves ? options.days : 15);
  options.seed = arguments.clustered.seed;
  ASSIGN_OR_RETURN(const Epidemic epidemic, RunEpidemic(options));
  const GridColumns columns = {arguments.degrees, epidemic.cells.size()};
  Sheet sheet = {
      columns.Names(), [&](Emitter emit) {
        for (uint32_t i = 0; i < epidemic.cells.size(); ++i) {
          const EpidemicCell& cell = epidemic.cells[i];
          Cells cells = columns.Row(
              i, {i % options.side, i / options.side, static_cast<uint32_t>(cell.population),
                  static_cast<uint32_t>(cell.cases)});
          cells.insert(cells.end(), {cell.known_cases, cell.contacts, cell.trips, cell.distance});
          emit(cells);
        }
      }};
  sheet.columns.insert(sheet.columns.end(), {"known_cases", "contacts", "trips", "distance"});
  const EpidemicDay& last = epidemic.days.back();
  return PrintSheet(program, arguments.curves ? CurvesSheet(epidemic) : sheet, arguments.file,
                    {{"psus", epidemic.cells.size()},
                     {"population", options.people},
                     {"day", options.days},
                     {"cases", last.people[2] + last.people[3]},
                     {"moran_cases", last.moran_cases},
                     {"moran_known", last.moran_known}});
}

}  // namespace

void AddGenerateCommand(Program& program) {
  auto arguments = std::make_shared<GenerateArguments>();
  CLI::App& generate = program.Add(
      "generate", "Make a test population as a frame, with its true cases in the column `cases`",
      "caravan generate clustered --scenario 6 --seed 7 -o population.csv", [&program, arguments] {
        const bool clustered = arguments->kind == "clustered";
        for (const CLI::Option* option : arguments->own_options[clustered ? 1 : 0]->get_options()) {
          if (option->count() > 0)
            return Invalid(option->get_name(), " is not for ", arguments->kind, "; leave it out");
        }
        return (clustered ? GenerateClusteredFrame : GenerateEpidemicFrame)(program, *arguments);
      });
  generate.add_option("KIND", arguments->kind, "The model")
      ->required()
      ->check(CLI::IsMember({"clustered", "epidemic"}));
  generate.add_option("-o,--output", arguments->file, "A file, in place of standard output");
  AddCount(generate, "--side", arguments->side, "The grid has side x side PSUs (15; epidemic 20)");
  AddCount(generate, "--people", arguments->people, "In all (250000; epidemic 20000)");
  AddCount(generate, "--seed", arguments->clustered.seed,
           "The same seed gives the same population (1)");
  generate.add_flag("--degrees", arguments->degrees,
                    "Give latitude and longitude in place of x and y");

  CLI::App& clustered = *generate.add_option_group("clustered");
  ClusteredOptions& options = arguments->clustered;
  AddCount(clustered, "--cases", options.cases, "In all (1250)");
  AddCount(clustered, "--clusters", options.clusters, "Gaussian clusters of cases (3)");
  AddCount(clustered, "--scenario", arguments->scenario,
           "One of the six of Mecatti et al., from no clustering to the most (6)")
      ->check(CLI::Range(1, 6))
      ->excludes(clustered.add_option("--clustered-share", options.clustered_share,
                                      "Or: the share of cases in clusters"));
  clustered.add_option("--spread", options.spread,
                       "A cluster's standard deviation, as a share of the side (0.04)");

  CLI::App& epidemic = *generate.add_option_group("epidemic");
  AddCount(epidemic, "--day", arguments->day,
           "The day to show (15), or the last of the curves (70)");
  epidemic.add_flag("--curves", arguments->curves,
                    "In place of the frame, each day's counts and Moran's I");
  epidemic.add_option("--rho", arguments->epidemic.rho,
                      "The population's spatial autocorrelation (0.5)");
  AddCount(epidemic, "--first-cases", arguments->epidemic.first_cases, "Exposed at the start (10)");
  AddCount(epidemic, "--lockdown", arguments->epidemic.lockdown, "Its first day (29)");
  epidemic.add_flag("--uneven-screening", arguments->epidemic.uneven_screening,
                    "The four quadrants find different shares of their cases");
  arguments->own_options = {&clustered, &epidemic};
}

}  // namespace caravan
