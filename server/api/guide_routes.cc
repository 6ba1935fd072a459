#include <algorithm>
#include <utility>

#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/messages.h"
#include "server/api/plan_request_reader.h"
#include "server/api/route_parts.h"
#include "server/guide/plan_review.h"
#include "server/guide/protocol.h"
#include "server/guide/recommendation.h"
#include "server/guide/rehearsal.h"
#include "server/guide/saved_draft.h"
#include "server/language/language.h"
#include "server/planning/recording_choices.h"

namespace caravan {
namespace {

absl::StatusOr<const Language*> ReadersLanguage(Arguments& arguments) {
  return Language::Find(arguments.OptionalText("language").value_or("en"));
}

absl::StatusOr<ApiReply> AnswerSaveDraft(ApiCall& call) {
  const std::string text = call.arguments.Text("text");
  const std::vector<std::string> file_ids = call.arguments.TextList("file_ids");
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(SaveDraftText(call.survey, text, file_ids));
  return ApiReply{};
}

absl::StatusOr<ApiReply> AnswerSaveDraftFile(ApiCall& call) {
  ASSIGN_OR_RETURN(const NamedFile file, Upload(call.arguments, "file"));
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(SaveDraftFile(call.survey, file));
}

// Those that are no options of a plan.
GuideAnswers ReadGuideAnswers(Arguments& arguments) {
  GuideAnswers answers;
  answers.prevalence = arguments.OptionalNumber("per_100k").value_or(0) / 1e5;
  if (const auto invited = arguments.OptionalCount("invited"))
    answers.invited = static_cast<uint32_t>(std::min<uint64_t>(*invited, UINT32_MAX));
  for (const auto& [name, share] : {std::pair("participation_percent", &answers.participation),
                                    {"precision_percent", &answers.precision}}) {
    if (const auto percent = arguments.OptionalNumber(name)) *share = *percent / 100;
  }
  answers.funds = arguments.OptionalNumber("funds");
  answers.costs = ReadCostRates(arguments);
  answers.results =
      arguments.OptionalWord<ResultDelay>("results", kResultDelayNames).value_or(answers.results);
  answers.teams_in_touch = !arguments.Flag("out_of_touch");
  answers.cases_matter = arguments.Flag("cases_matter");
  return answers;
}

// The reasons are kept, for the annex of a plan that is frozen as it was recommended.
absl::StatusOr<ApiReply> AnswerRecommend(ApiCall& call) {
  GuideAnswers answers = ReadGuideAnswers(call.arguments);
  ASSIGN_OR_RETURN(PlanRequest request, ReadPlanRequest(call));
  if (call.survey.NeedPlan().ok()) return MakeError(messages::kSimulateAfterFreeze);
  answers.teams = request.options.teams;
  answers.clustering = request.options.clustering;
  answers.by_households = request.options.recording.record == "households";
  ASSIGN_OR_RETURN(const Frame frame, ReadRequestedFrame(request));
  ASSIGN_OR_RETURN(const Recommendation result, Recommend(frame, answers));
  RETURN_IF_ERROR(
      KeepReasons(call.survey, RecommendationBasis(frame, result.adopted), result.reasons));
  return ApiReply{ToJson(result)};
}

// Until there is a design, it only checks who is surveyed, and answers null.
absl::StatusOr<ApiReply> AnswerReview(ApiCall& call) {
  const GuideAnswers answers = ReadGuideAnswers(call.arguments);
  ASSIGN_OR_RETURN(const Language* const language, ReadersLanguage(call.arguments));
  ASSIGN_OR_RETURN(PlanRequest request, ReadPlanRequest(call));
  if (request.options.design.empty()) {
    v1::Plan plan;
    plan.set_min_age(request.options.min_age.value_or(0));
    RETURN_IF_ERROR(SetRecording(request.options, plan));
    return ApiReply{Json()};
  }
  ASSIGN_OR_RETURN(const Frame frame, ReadRequestedFrame(request));
  ASSIGN_OR_RETURN(const FrozenPlan trial, FreezeRequest(std::move(request), frame));
  return ApiReply{ToJson(ReviewPlan(
      frame, trial, {answers.costs, answers.participation, answers.invited}, *language))};
}

absl::StatusOr<ApiReply> AnswerProtocol(ApiCall& call) {
  ASSIGN_OR_RETURN(const Language* const language, ReadersLanguage(call.arguments));
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(ProtocolOf(call.survey, *language));
}

absl::StatusOr<ApiReply> AnswerProtocolAnnex(ApiCall& call) {
  ASSIGN_OR_RETURN(const Language* const language, ReadersLanguage(call.arguments));
  RETURN_IF_ERROR(call.arguments.Finish());
  ASSIGN_OR_RETURN(std::string page, ProtocolAnnex(call.survey, *language));
  return ApiReply{{}, absl::StrCat("protocol-annex-", language->tag(), ".html"), std::move(page)};
}

absl::StatusOr<ApiReply> AnswerStartRehearsal(ApiCall& call) {
  ASSIGN_OR_RETURN(const Language* const language, ReadersLanguage(call.arguments));
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(StartRehearsal(call.survey, call.account.name, language->Say("REHEARSAL")));
}

}  // namespace

std::vector<ApiRoute> GuideRoutes() {
  // The draft's writes are short, and must not wait for a simulation.
  return {{"draft", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(ReadSavedDraft(call.survey)); }, Lane::kParallel},
          {"save_draft", Rank::kCoordinator, AnswerSaveDraft, Lane::kParallel},
          {"save_draft_file", Rank::kCoordinator, AnswerSaveDraftFile},
          {"recommend", Rank::kCoordinator, AnswerRecommend},
          {"review", Rank::kCoordinator, AnswerReview},
          {"protocol", Rank::kViewer, AnswerProtocol, Lane::kParallel},
          {"protocol_annex", Rank::kViewer, AnswerProtocolAnnex, Lane::kParallel},
          {"rehearsal", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(ViewRehearsal(call.survey)); }, Lane::kParallel},
          {"start_rehearsal", Rank::kCoordinator, AnswerStartRehearsal},
          {"end_rehearsal", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(EndRehearsal(call.survey, call.account.name)); }}};
}

}  // namespace caravan
