#include "engine/support/text.h"
#include "server/cli/plan_arguments.h"
#include "server/output/design_text.h"
#include "server/output/route_gpx.h"
#include "server/output/tables.h"

namespace caravan {
namespace {

std::string PlanText(const v1::Plan& plan, const std::string& path, const PlanSummary& summary) {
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
  const std::string design = DesignText(summary.drawn);
  return absl::StrCat(AlignedText(rows, "rllrrr"), design.empty() ? "" : "\n", design,
                      "\nThe plan is frozen in ", path, ", with the hash\n", *summary.plan_hash,
                      "\nNext: `caravan serve ", path, "`, then `caravan invite ", path,
                      " --team team-1`.\n");
}

// An earlier GPX file of Caravan's may be replaced, and nothing else.
absl::Status WriteGpx(Survey& survey, const std::string& file) {
  ASSIGN_OR_RETURN(const std::string gpx, RoutesAsGpx(survey));
  return WriteFile(file, FileStartsWith(file, kGpxStart) ? IfPresent::kReplace : IfPresent::kRefuse,
                   gpx);
}

absl::Status RunPlan(Program& program, PlanArguments& arguments, const std::string& output,
                     const std::string& gpx) {
  ASSIGN_OR_RETURN(const Frame frame, arguments.Read());
  if (!gpx.empty()) RETURN_IF_ERROR(CheckGpxCanHold(frame.coordinates));
  ASSIGN_OR_RETURN(const FrozenPlan frozen, FreezeRequest(std::move(arguments), frame));
  RETURN_IF_ERROR(Survey::Create({output}, frozen, SystemEnvironment()));
  for (const Warning& warning : frozen.warnings) Program::Warn(warning.Text());
  if (!gpx.empty()) {
    ASSIGN_OR_RETURN(const auto survey, Survey::Open({output}, &SystemEnvironment()));
    RETURN_IF_ERROR(At(absl::StrCat("the plan is frozen in ", output,
                                    ", and `caravan gpx` can still write its routes"),
                       WriteGpx(*survey, gpx)));
    Program::Note(absl::StrCat("Wrote ", gpx, "."));
  }
  const PlanSummary summary = SummarisePlan(frame, frozen);
  return program.Print(ToJson(summary), PlanText(frozen.plan, output, summary));
}

void AddPlanCommand(Program& program) {
  auto arguments = std::make_shared<PlanArguments>();
  auto output = std::make_shared<std::string>();
  auto gpx = std::make_shared<std::string>();
  CLI::App& plan = program.Add(
      "plan", "Freeze a survey from a frame. It never overwrites a file",
      "caravan plan villages.csv -o survey.db --design cposa --size 70 --threshold 0.005 --teams 3",
      [&program, arguments, output, gpx] { return RunPlan(program, *arguments, *output, *gpx); });
  arguments->AddFrameOptions(plan);
  plan.add_option("-o,--output", *output, "The survey database to make")->required();
  arguments->AddDesignOption(plan, true);
  using Stage = PlanOption::Stage;
  arguments->AddOptions(
      plan, {Stage::kDraw, Stage::kHot, Stage::kDesign, Stage::kFreeze, Stage::kAnalysis});
  plan.add_option("--gpx", *gpx, "Also write the teams' routes for a GPS")->type_name("FILE");
}

void AddGpxCommand(Program& program) {
  auto output = std::make_shared<std::string>();
  AddSurveyCommand(
      program, "gpx", "Write the teams' routes for a GPS", "-o route.gpx",
      [&program, output](Survey& survey) -> absl::Status {
        RETURN_IF_ERROR(WriteGpx(survey, *output));
        return program.Print({{"file", *output}}, absl::StrCat("Wrote ", *output, ".\n"));
      })
      .add_option("-o,--output", *output, "The GPX file to write")
      ->required();
}

}  // namespace

void AddPlanningCommands(Program& program) {
  auto arguments = std::make_shared<PlanArguments>();
  auto output = std::make_shared<std::string>();
  CLI::App& command =
      program.Add("frame", "Print a list of PSUs as Caravan understands it, as clean CSV",
                  "caravan frame villages.csv --population pop_2025",
                  [&program, arguments, output]() -> absl::Status {
                    ASSIGN_OR_RETURN(const Frame frame, arguments->Read());
                    if (program.json() && output->empty())
                      return program.Print(ToJson(SummariseFrame(frame)), "");
                    return PrintSheet(program, FrameSheet(frame), *output,
                                      program.json() ? ToJson(SummariseFrame(frame)) : Json());
                  });
  arguments->AddFrameOptions(command);
  command.add_option("-o,--output", *output, "A file, in place of standard output");
  AddPlanCommand(program);
  AddGpxCommand(program);
}

}  // namespace caravan
