#include <numeric>

#include "engine/sampling/shortest_route.h"
#include "server/cli/plan_arguments.h"
#include "server/designs/designs.h"
#include "server/designs/hot_rules.h"
#include "server/output/design_text.h"

namespace caravan {
namespace {

struct DrawArguments : PlanArguments {
  uint32_t repetitions = 1;
  std::string output;
};

std::vector<uint32_t> RowOrder(const DrawnRows& rows, bool shortest) {
  std::vector<uint32_t> order(rows.rows.size());
  std::iota(order.begin(), order.end(), 0);
  return shortest ? ShortestRoute(rows.spots) : order;
}

absl::Status RunDraw(Program& program, DrawArguments& arguments) {
  ASSIGN_OR_RETURN(const DesignInfo* const info, FindDesign(arguments.options.design));
  if (!IsFixed(info->design)) return DependsOnResults();
  if (arguments.repetitions == 0) return Invalid("give --reps 1 or more");
  ASSIGN_OR_RETURN(const Frame frame, arguments.Read());
  ASSIGN_OR_RETURN(const PlanOptions options, RequestedOptions(arguments, frame));
  ASSIGN_OR_RETURN(PlanDraft draft, DraftPlan(frame, options));
  for (const Warning& warning : draft.warnings) Program::Warn(warning.Text());
  draft.plan.set_coordinates(frame.coordinates);
  const DesignSummary design = SummariseDesign(draft.plan);
  Json summary = {{"design", options.design},
                  {"size", options.size},
                  {"reps", arguments.repetitions},
                  {"seed", options.seed}};
  PutWarnings(draft.warnings, summary);
  summary.update(ToJson(design));
  if (const std::string text = DesignText(design); !text.empty())
    Program::Note(absl::StrCat(arguments.repetitions > 1 ? "Of the first sample:\n" : "", text));
  if (!arguments.seed) Program::Note("To draw the same again, give --seed " + options.seed);

  const auto draw = [&](uint32_t repetition) {
    return info->family().Draw(frame, draft, SeededUniforms(options.seed, repetition));
  };
  ASSIGN_OR_RETURN(const DrawnRows first, draw(1));
  Sheet sheet = {{"rep", "id", "probability"}, [&](absl::FunctionRef<void(const Cells&)> emit) {
                   for (int64_t repetition = 1; repetition <= arguments.repetitions; ++repetition) {
                     DrawnRows drawn =
                         repetition == 1 ? first : *draw(static_cast<uint32_t>(repetition));
                     for (const uint32_t row : RowOrder(drawn, draft.plan.has_route())) {
                       drawn.rows[row].insert(drawn.rows[row].begin(), repetition);
                       emit(drawn.rows[row]);
                     }
                   }
                 }};
  sheet.columns.insert(sheet.columns.end(), first.further_columns.begin(),
                       first.further_columns.end());
  return PrintSheet(program, sheet, arguments.output, summary);
}

}  // namespace

void AddDrawCommand(Program& program) {
  auto arguments = std::make_shared<DrawArguments>();
  CLI::App& draw =
      program.Add("draw", "Draw a sample of a fixed size, as CSV",
                  "caravan draw villages.csv --design lcube --size 70 --balance notified_2025",
                  [&program, arguments] { return RunDraw(program, *arguments); });
  arguments->AddFrameOptions(draw);
  arguments->AddDesignOption(draw, false);
  arguments->AddOptions(draw, {PlanOption::Stage::kDraw});
  draw.add_option("--seed", arguments->seed,
                  "With the same one, `plan` freezes the first sample; by default random");
  AddCount(draw, "--reps", arguments->repetitions, "Independent samples (1)");
  draw.add_option("-o,--output", arguments->output, "A file, in place of standard output");
}

}  // namespace caravan
