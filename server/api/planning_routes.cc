#include <thread>

#include "absl/strings/str_split.h"
#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/messages.h"
#include "server/api/plan_request_reader.h"
#include "server/api/route_parts.h"
#include "server/api/route_results.h"
#include "server/comparison/comparison.h"
#include "server/field/survey_forms.h"
#include "server/guide/plan_review.h"
#include "server/guide/saved_draft.h"
#include "server/intake/delimited.h"
#include "server/monitor/costs.h"
#include "server/monitor/survey_map.h"
#include "server/output/comparison_figures.h"
#include "server/output/comparison_text.h"
#include "server/output/design_text.h"
#include "server/output/tables.h"
#include "server/planning/plan_form.h"
#include "server/planning/plan_options.h"

namespace caravan {
namespace {

constexpr size_t kPreviewRows = 8;

// How the file was read and, once there is a size, what the plan would be. It shows no draw.
// A fault comes back beside the file's columns, so that the page can offer them as the cure.
absl::StatusOr<ApiReply> PreviewPlan(ApiCall& call) {
  ASSIGN_OR_RETURN(PlanRequest request, ReadPlanRequest(call));
  const absl::StatusOr<Table> table = ReadFrameTable(request.frame_file.bytes, request.frame);
  FramePreview shown;
  PlanPreview& preview = shown.preview;
  if (table.ok()) preview.header = table->header;
  const auto reply = [&](const absl::Status& fault) {
    if (!fault.ok()) {
      preview.fault = std::string(fault.message());
      preview.failure = DescribeError(fault);
    }
    return ApiReply{ToJson(shown)};
  };
  const absl::StatusOr<Frame> frame = ReadRequestedFrame(request);
  if (!frame.ok()) return reply(frame.status());
  preview.frame = SummariseFrame(*frame);
  preview.rows = SheetJson(FrameSheet(*frame, kPreviewRows)).get<std::vector<Json>>();
  preview.points = PointsText(Flatten(frame->x, frame->y, frame->degrees()));
  shown.geography = GeographyOfFrame(*frame);
  if (request.options.size == 0 && request.options.stratum_sizes.empty() && !request.initial_sample)
    return reply(absl::OkStatus());
  const absl::StatusOr<FrozenPlan> frozen = FreezeRequest(std::move(request), *frame);
  if (!frozen.ok()) return reply(frozen.status());
  PlanSummary& plan = preview.plan.emplace(SummariseUnfrozen(*frame, *frozen));
  preview.records_people = RecordsPeople(frozen->plan);
  plan.notes = DesignSentences(plan.drawn);
  return reply(absl::OkStatus());
}

absl::StatusOr<ApiReply> Freeze(ApiCall& call) {
  Arguments& arguments = call.arguments;
  const CostChange costs = {
      arguments.OptionalNumber("cost_fixed"), arguments.OptionalNumber("cost_per_psu"),
      arguments.OptionalNumber("cost_per_person"), arguments.OptionalNumber("funds")};
  ASSIGN_OR_RETURN(PlanRequest request, ReadPlanRequest(call));
  ASSIGN_OR_RETURN(const Frame frame, ReadRequestedFrame(request));
  const std::string basis = RecommendationBasis(frame, request.options);
  ASSIGN_OR_RETURN(const FrozenPlan frozen, FreezeRequest(std::move(request), frame));
  if (!call.survey.NeedPlan().ok())
    RETURN_IF_ERROR(SetCosts(call.survey, call.account.name, costs));
  RETURN_IF_ERROR(call.survey.Freeze(frozen, call.account.name));
  RETURN_IF_ERROR(CloseDraft(call.survey, basis));
  return ApiReply{ToJson(SummarisePlan(frame, frozen))};
}

// Without `apply`, it only checks.
absl::StatusOr<ApiReply> TakeForm(ApiCall& call) {
  ASSIGN_OR_RETURN(const NamedFile file, Upload(call.arguments, "file"));
  const bool apply = call.arguments.Flag("apply");
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(AddForm(call.survey, call.account.name, file, apply));
}

// The other requests wait meanwhile, so it is offered only while there is no survey to watch.
absl::StatusOr<ApiReply> Simulate(ApiCall& call) {
  Arguments& arguments = call.arguments;
  ComparisonOptions comparison;
  comparison.designs = arguments.TextList("designs");
  comparison.truth.column = TextOrNone(arguments, "truth");
  comparison.hold = TextOrNone(arguments, "hold");
  comparison.costs = ReadCostRates(arguments);
  ASSIGN_OR_RETURN(PlanRequest request, ReadPlanRequest(call));
  if (call.survey.NeedPlan().ok()) return MakeError(messages::kSimulateAfterFreeze);
  if (comparison.designs.size() > 12) return MakeError(messages::kTooManyDesigns);
  if (request.initial_sample) return MakeError(messages::kSimulateDrawnSample);
  if (!comparison.truth.column.empty())
    request.frame.numbers.emplace_back("truth", comparison.truth.column);
  request.seed = request.seed.value_or("1");
  ASSIGN_OR_RETURN(const Frame frame, ReadRequestedFrame(request));
  ASSIGN_OR_RETURN(const PlanOptions options, RequestedOptions(std::move(request), frame));
  comparison.monte_carlo = {
      static_cast<uint32_t>(std::clamp<size_t>(5'000'000 / frame.size(), 50, 2000)), 0,
      std::max(1U, std::thread::hardware_concurrency())};
  ASSIGN_OR_RETURN(const ComparisonResult result, CompareDesigns(frame, options, comparison));
  return ApiReply{
      ToJson(ComparisonWithPage{{result}, ComparisonPage(result), TradeFigure(result.compared)})};
}

}  // namespace

std::vector<ApiRoute> PlanningRoutes() {
  return {{"plan_form", Rank::kViewer,
           [](ApiCall&) { return absl::StatusOr<ApiReply>(ApiReply{ToJson(MakePlanForm())}); }},
          {"preview", Rank::kCoordinator, PreviewPlan},
          {"simulate", Rank::kCoordinator, Simulate},
          {"form", Rank::kCoordinator, TakeForm},
          {"plan", Rank::kCoordinator, Freeze}};
}

}  // namespace caravan
