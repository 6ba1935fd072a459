#include <unistd.h>

#include <iostream>
#include <thread>

#include "server/cli/plan_arguments.h"
#include "server/comparison/comparison.h"
#include "server/output/comparison_text.h"

namespace caravan {
namespace {

struct SimulateArguments : PlanArguments {
  ComparisonOptions comparison;
  std::string output;
  bool progress = false;
};

// Drawn on standard error, and erased at the end.
class ProgressBar {
 public:
  ~ProgressBar() {
    if (shown_ >= 0) std::cerr << "\r" + std::string(kCells + 8, ' ') + "\r";
  }

  void Show(double share) {
    const int percent = static_cast<int>(100 * std::min(share, 1.0));
    if (percent == std::exchange(shown_, percent)) return;
    const size_t full = kCells * percent / 100;
    std::cerr << absl::StrCat("\r[", std::string(full, '#'), std::string(kCells - full, '.'), "] ",
                              percent, "%");
  }

 private:
  static constexpr size_t kCells = 40;
  int shown_ = -1;
};

absl::StatusOr<ComparisonResult> Compare(SimulateArguments& arguments) {
  ComparisonOptions& comparison = arguments.comparison;
  if (!comparison.truth.column.empty())
    arguments.frame.numbers.emplace_back("--truth", comparison.truth.column);
  if (comparison.designs.size() == 1) arguments.options.design = comparison.designs[0];
  ASSIGN_OR_RETURN(const Frame frame, arguments.Read());
  ASSIGN_OR_RETURN(const PlanOptions options,
                   RequestedOptions(std::move(static_cast<PlanRequest&>(arguments)), frame));
  ProgressBar bar;
  if (arguments.progress || isatty(STDERR_FILENO) != 0)
    comparison.monte_carlo.progress = [&bar](double share) { bar.Show(share); };
  return CompareDesigns(frame, options, comparison);
}

absl::Status RunSimulate(Program& program, SimulateArguments& arguments) {
  const absl::StatusOr<ComparisonResult> result = Compare(arguments);
  if (!result.ok() || arguments.output.empty()) return PrintReport(program, result, ComparisonText);
  // The figures are shown even if the page cannot be written, since they took time.
  absl::Status written = WritePage(arguments.output, ComparisonPage(*result));
  RETURN_IF_ERROR(PrintReport(program, result, ComparisonText));
  if (written.ok()) Program::Note(absl::StrCat("Wrote ", arguments.output, "."));
  return written;
}

}  // namespace

void AddSimulateCommand(Program& program) {
  auto arguments = std::make_shared<SimulateArguments>();
  ComparisonOptions& comparison = arguments->comparison;
  arguments->seed = "1";
  comparison.monte_carlo = {2000, 0, std::max(1U, std::thread::hardware_concurrency())};
  CLI::App& simulate = program.Add(
      "simulate", "Try designs on your frame, beside the WHO design",
      "caravan simulate villages.csv --design cposa,acs:lpm,lpm --size 70 --threshold 0.005 "
      "--expected-prevalence 0.005 --clustering 1 -o designs.html",
      [&program, arguments] { return RunSimulate(program, *arguments); });
  arguments->AddFrameOptions(simulate);
  AddList(simulate, "--design", comparison.designs,
          "Any designs that `plan` takes; acs:lpm is acs with --initial lpm")
      ->required()
      ->type_name(DesignChoices(true) + ",...");
  using Stage = PlanOption::Stage;
  arguments->AddOptions(simulate, {Stage::kDraw, Stage::kHot, Stage::kDesign});
  simulate.add_option("-o,--output", arguments->output, "Also write an HTML page with plots");

  CLI::App& runs = *simulate.add_option_group("The simulation");
  runs.add_option("--truth", comparison.truth.column,
                  "Each PSU's true cases. Else they are made up, from --expected-prevalence and "
                  "--clustering or from the known cases")
      ->type_name("COLUMN");
  AddCount(runs, "--truths", comparison.truth.count,
           "How many maps of cases to make up (default: 50, and fewer on a large frame)");
  runs.add_option("--reach", comparison.truth.reach,
                  "How far made-up clusters reach, as a share of the map's side (default: 0.08)");
  runs.add_option("--unrelated", comparison.truth.unrelated,
                  "The share of made-up variation that is unrelated to place (default: 0.1, 0.5 "
                  "and 0.9 in turn)");
  AddCount(runs, "--reps", comparison.monte_carlo.repetitions,
           "Surveys for each design (default: 2000)");
  runs.add_option("--seed", arguments->seed, "The same seed gives the same figures (default: 1)");
  AddCount(runs, "--threads", comparison.monte_carlo.threads,
           "How many threads to use; the figures stay the same (default: all cores)");
  runs.add_flag("--progress", arguments->progress,
                "Show the progress bar even where there is no terminal");
  AddCount(runs, "--who-size", comparison.who_size, "The WHO design's size (default: --size)");
  runs.add_flag("--who-only", comparison.who_only,
                "Save time: do not also judge against the best fixed design");
  runs.add_option("--hold", comparison.hold,
                  "psus or cost: size each design to match the WHO design in that");
  runs.add_option("--sweep", comparison.sweeps,
                  "Also try these: size, threshold, max-run or gamma. It may be repeated")
      ->type_name("NAME=A,B,...")
      ->allow_extra_args(false);

  CLI::App& costs = *simulate.add_option_group("Costs (by default Kenya's in 2016, in US dollars)");
  costs.add_option("--cost-fixed", comparison.costs.fixed,
                   "The fixed cost of a survey (default: 2900000)");
  costs.add_option("--cost-per-psu", comparison.costs.per_psu,
                   "The cost of each PSU visited (default: 18900)");
  costs.add_option("--cost-per-person", comparison.costs.per_person,
                   "The cost of each person examined (default: 6.5)");
  costs.add_option("--cost-per-km", comparison.costs.per_distance,
                   "The cost of each km, or map unit, travelled (default: 0)");
  costs.add_option("--cost-per-hour", comparison.costs.per_hour,
                   "With --roads, the cost of each hour of driving (default: 0)");
  costs.add_option(
      "--route-discount", comparison.route_discount,
      "The share off a PSU's cost for posa and cposa (default: 0; Mecatti et al. take 0.2)");
}

}  // namespace caravan
