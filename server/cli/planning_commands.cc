#include "absl/strings/str_join.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/cli/commands.h"
#include "server/output/tables.h"
#include "server/survey/plan_request.h"

namespace caravan {
namespace {

struct PlanArguments : PlanRequest {
  std::string output;
  std::string initial_sample_path;

  void AddFrameOptions(CLI::App& command) {
    command
        .add_option("FILE", frame_file.name, "The list of PSUs: CSV or TSV, in travelling order")
        ->required();
    const auto column = [&](const char* flag, std::string& name, const char* help) {
      AddColumnOption(command, flag, name, help);
    };
    column("--id", frame.id, "Each PSU's own code");
    column("--name", frame.name, "What people call it");
    column("--population", frame.population, "Its number of people");
    column("--lat", frame.lat, "Latitude, in degrees");
    column("--lon", frame.lon, "Longitude, in degrees");
    column("--x", frame.x, "A planar position, in place of --lon");
    column("--y", frame.y, "A planar position, in place of --lat");
    column("--stratum", frame.stratum, "Strata are sampled apart");
    column("--known-cases", frame.known_cases, "Cases known beforehand");
    AddReadOptions(command, frame.read);
  }

  absl::StatusOr<Frame> Read() {
    ASSIGN_OR_RETURN(frame_file.bytes, ReadFile(frame_file.name, kMaxTableBytes));
    ASSIGN_OR_RETURN(Frame read, ReadRequestedFrame(*this));
    Program::Note(absl::StrCat(
        "Read ", Counted(static_cast<int64_t>(read.size()), "PSU"),
        ". Columns: ", absl::StrJoin(read.columns, ", ", absl::PairFormatter(" = ")), "."));
    for (const std::string& warning : read.warnings) Program::Warn(warning);
    return read;
  }
};

std::string PlanText(const v1::Plan& plan, const std::string& path, const std::string& hash) {
  constexpr int kLegsShown = 40;
  std::vector<std::vector<std::string>> rows = {
      {"Leg", "Team", "Stratum", "PSUs", "People", "Size"}};
  for (int i = 0; i < std::min(plan.legs_size(), kLegsShown); ++i) {
    const v1::LegSummary& leg = plan.legs(i);
    rows.push_back({absl::StrCat(i + 1), leg.team(), leg.stratum().empty() ? "-" : leg.stratum(),
                    Grouped(leg.psus()), Grouped(leg.population()), Grouped(leg.size())});
  }
  if (plan.legs_size() > kLegsShown)
    rows.push_back({"...", absl::StrCat(plan.legs_size(), " in all")});
  return absl::StrCat(AlignedText(rows, "rllrrr"), "\nThe plan is frozen in ", path,
                      ", with the hash\n", hash, "\nNext: `caravan serve ", path,
                      "`, then `caravan invite ", path, " --team team-1`.\n");
}

absl::Status RunPlan(Program& program, PlanArguments& arguments) {
  ASSIGN_OR_RETURN(const Frame frame, arguments.Read());
  const std::string& neighbours = arguments.options.clusters.neighbours;
  for (const auto& [file, path] :
       {std::pair(&arguments.links, NeighboursAreListed(neighbours) ? neighbours : ""),
        {&arguments.initial_sample, arguments.initial_sample_path}}) {
    if (path.empty()) continue;
    ASSIGN_OR_RETURN(file->emplace(NamedFile{path, ""}).bytes, ReadFile(path, kMaxTableBytes));
  }
  ASSIGN_OR_RETURN(const FrozenPlan frozen, FreezeRequest(arguments, frame));
  RETURN_IF_ERROR(Survey::Create({arguments.output}, frozen, SystemEnvironment()));
  for (const std::string& warning : frozen.warnings) Program::Warn(warning);
  const Json json = PlanJson(frame, frozen);
  return program.Print(json, PlanText(frozen.plan, arguments.output, json["plan_hash"]));
}

void AddPlanCommand(Program& program) {
  auto arguments = std::make_shared<PlanArguments>();
  PlanOptions& options = arguments->options;
  CLI::App& plan = program.Add(
      "plan", "Freeze a survey from a frame. It never overwrites a file",
      "caravan plan villages.csv -o survey.db --design cposa --size 70 --threshold 0.005 --teams 3",
      [&program, arguments] { return RunPlan(program, *arguments); });
  arguments->AddFrameOptions(plan);
  plan.add_option("-o,--output", arguments->output, "The survey database to make")->required();
  plan.add_option("--design", options.design, "cposa; posa, which has no minimum size; or acs")
      ->required();
  plan.add_option("--size", options.size, "PSUs to select, before any that hot ones bring in")
      ->transform(WholeNumber());
  plan.add_option(
      "--threshold", arguments->threshold,
      "A PSU is hot from this share positive; a number, or a column with one for each PSU");
  plan.add_option("--min-cases", options.min_cases, "Or: a PSU is hot from this many cases")
      ->transform(WholeNumber());
  plan.add_option("--teams", options.teams, "Field teams (1)")->transform(WholeNumber());
  plan.add_option("--route", options.route, "given: the file's order");
  plan.add_option("--seed", arguments->seed,
                  "Makes the draws repeatable; by default random and secret");
  plan.add_option("--floor", options.floor, "The least probability of any PSU (0)");
  plan.add_option("--floor-share", options.floor_share,
                  "The least share of its initial probability (0.5)");
  plan.add_option("--max-run", options.max_run, "The most forced stops in a row (no limit)")
      ->transform(WholeNumber());
  plan.add_option("--expected-prevalence", options.expected_prevalence,
                  "Where the `assisted` estimator's guess starts (the threshold)");
  plan.add_option(
      "--estimator", options.estimator,
      "The primary one: ratio (default), pseudo_ht or assisted; for acs, ht (default) or hh");
  plan.add_option_function<std::string>(
          "--trigger",
          [&options](const std::string& word) { options.screening_triggers = word == "screening"; },
          "What makes a PSU hot: the test (default), or the screening where tests take weeks")
      ->check(CLI::IsMember({"test", "screening"}));
  plan.add_option("--take", options.take, "People to sample in each PSU, from those listed (all)")
      ->transform(WholeNumber());
  plan.add_flag("--check-digit", options.check_digit, "People's ids end in a Luhn check digit");
  plan.add_option("--title", options.name, "The survey's name (the frame's file name)");
  ClusterOptions& clusters = options.clusters;
  CLI::App& acs = *plan.add_option_group("Adaptive cluster sampling");
  acs.add_option("--neighbours", clusters.neighbours,
                 "grid, nearest:K, reported (by the team), or a file with the columns from and to");
  acs.add_option("--units", clusters.units,
                 "By default people, if no row has a population other than 1")
      ->check(CLI::IsMember({"areas", "people"}));
  acs.add_option("--initial-sample", arguments->initial_sample_path,
                 "A file with an id column, taken as a simple random sample")
      ->excludes(
          acs.add_option("--initial", clusters.initial, "How the initial sample is drawn: srs"));
  acs.add_option("--budget", clusters.budget, "The most units to visit in all (no limit)")
      ->transform(WholeNumber());
  acs.add_option("--retest-days", clusters.retest_days,
                 "Days until a negative person is due again (14); 0 for never")
      ->transform(WholeNumber());
}

}  // namespace

void AddPlanningCommands(Program& program) {
  auto arguments = std::make_shared<PlanArguments>();
  arguments->AddFrameOptions(program.Add(
      "frame", "Print a list of PSUs as Caravan understands it, as clean CSV",
      "caravan frame villages.csv --population pop_2025", [&program, arguments]() -> absl::Status {
        ASSIGN_OR_RETURN(const Frame frame, arguments->Read());
        if (program.json()) return program.Print(FrameJson(frame), "");
        return PrintSheet(program, FrameSheet(frame), "", {});
      }));
  AddPlanCommand(program);
}

}  // namespace caravan
