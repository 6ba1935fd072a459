#include <algorithm>

#include "absl/strings/escaping.h"
#include "engine/support/status.h"
#include "server/analysis/timeline.h"
#include "server/api/dashboard_routes.h"
#include "server/api/messages.h"
#include "server/api/route_parts.h"
#include "server/api/route_results.h"
#include "server/field/survey_forms.h"
#include "server/monitor/forecast.h"
#include "server/monitor/progress.h"
#include "server/monitor/psu_history.h"
#include "server/monitor/redaction.h"
#include "server/monitor/survey_map.h"
#include "server/output/codebook.h"
#include "server/output/exports.h"
#include "server/output/formats.h"
#include "server/output/matrix.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

constexpr size_t kMatrixSide = 60;

absl::StatusOr<ApiReply> AnswerOverview(ApiCall& call) {
  const bool with_points =
      call.arguments.Flag("points");  // The points never change, so a page asks once.
  return FromTeams(call, [&](const std::vector<TeamState>& teams) -> absl::StatusOr<Json> {
    RETURN_IF_ERROR(HashesWhenFolded(teams));
    Overview overview;
    ASSIGN_OR_RETURN(overview.status, StatusOfTeams(call.survey, teams));
    ASSIGN_OR_RETURN(overview.estimate, SharedEstimate(call.survey, teams));
    if (call.account.rank != Rank::kCoordinator) {
      Redact(call.survey.plan(), overview.status);
      Redact(call.survey.plan(), overview.estimate);
    }
    SurveyMap map = HidesUnits(call) ? SurveyMap() : MapOf(teams);
    if (with_points) overview.points = PointsText(map.points);
    overview.map = SummariseMap(std::move(map));
    return ToJson(overview);
  });
}

absl::StatusOr<ApiReply> Adjusted(ApiCall& call) {
  ASSIGN_OR_RETURN(EstimateOptions options, ReadEstimateOptions(call));
  options.analysis.with_private = call.account.rank == Rank::kCoordinator;
  return FromTeams(call, [&](const std::vector<TeamState>& teams) -> absl::StatusOr<Json> {
    RETURN_IF_ERROR(HashesWhenFolded(teams));
    ASSIGN_OR_RETURN(EstimateResult estimate, call.arguments.empty()
                                                  ? SharedEstimate(call.survey, teams)
                                                  : EstimateTeams(call.survey, teams, options));
    if (call.account.rank != Rank::kCoordinator) Redact(call.survey.plan(), estimate);
    return ToJson(estimate);
  });
}

absl::StatusOr<ApiReply> AnswerTimeline(ApiCall& call) {
  RETURN_IF_ERROR(call.arguments.Finish());
  ASSIGN_OR_RETURN(const std::vector<SeriesPoint> series, EstimateTimeline(call.survey));
  return ApiReply{ToJson(Timeline{series})};
}

absl::StatusOr<ApiReply> AuditLog(ApiCall& call) {
  const AuditPage page = {
      std::clamp<uint64_t>(call.arguments.OptionalCount("count").value_or(200), 1, 1000),
      call.arguments.OptionalCount("before").value_or(INT64_MAX)};
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(ListAudit(call.survey, page));
}

absl::StatusOr<ApiReply> OnePsu(ApiCall& call) {
  const std::optional<uint64_t> number = call.arguments.OptionalCount("number");
  const std::string id = call.arguments.OptionalText("id").value_or("");
  return FromTeams(call, [&](const std::vector<TeamState>& teams) -> absl::StatusOr<Json> {
    if (HidesUnits(call)) return NotForViewers();
    ASSIGN_OR_RETURN(const PsuHistory history, FindPsuHistory(teams, number, id));
    return ToJson(history);
  });
}

// A square of one leg's matrix, ending at the row `step` or else the latest.
absl::StatusOr<ApiReply> AnswerMatrix(ApiCall& call) {
  const uint64_t wanted = call.arguments.OptionalCount("leg").value_or(1);
  const std::optional<uint64_t> step = call.arguments.OptionalCount("step");
  return FromTeams(call, [&](const std::vector<TeamState>& teams) -> absl::StatusOr<Json> {
    for (const TeamState& team : teams) {
      const Route& route = team.journal->route();
      for (size_t at = 0; !route.any_order() && at < route.plan().legs.size(); ++at) {
        const TeamLeg& leg = route.plan().legs[at];
        if (leg.index + 1 != wanted) continue;
        const size_t steps = StepsTaken(route, at);
        const size_t last = std::min<size_t>(step.value_or(steps), steps);
        const size_t first = last - std::min(last, kMatrixSide * 2 / 3);
        const size_t end = std::min(leg.size(), first + kMatrixSide);
        MatrixWindow window = {team.plan().legs_size(), team.journal->team(), steps, first, {}, {}};
        for (size_t psu = first; psu < end; ++psu) window.psus.emplace_back(leg.id(psu));
        ForEachMatrixRow(route, at, first, last, [&](size_t, const std::vector<double>& row) {
          window.rows.emplace_back(row.data() + first, row.data() + end);
        });
        return ToJson(window);
      }
    }
    return MakeError(messages::kNoMatrix);
  });
}

absl::StatusOr<ApiReply> Export(ApiCall& call) {
  const std::string table = call.arguments.Text("table");
  const std::string format = call.arguments.Text("format");
  const bool codebook = call.arguments.Flag("codebook");
  const bool replicates = call.arguments.Flag("replicates");
  const AnswersWanted answers = {TextOrNone(call.arguments, "form"),
                                 TextOrNone(call.arguments, "repeat"),
                                 call.arguments.Flag("private")};
  ASSIGN_OR_RETURN(const EstimateOptions options, ReadEstimateOptions(call));
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(call.survey.NeedPlan());
  if (call.account.rank != Rank::kCoordinator &&
      (table == "people" || table == "households" || table == "results" || table == "answers" ||
       HidesUnits(call)))
    return NotForViewers();
  // A page sends its adjustments with every table; each takes those that it has a use for.
  TableOptions wanted = {replicates ? options.analysis : AnalysisOptions(), replicates, answers};
  if (table == "people") wanted.analysis.population = options.analysis.population;
  ApiReply reply;
  Warnings warnings;
  RETURN_IF_ERROR(
      WithTable(call.survey, table, wanted, warnings, [&](const Sheet& sheet) -> absl::Status {
        ASSIGN_OR_RETURN(reply.file, Encode(codebook ? CodebookOf(sheet) : sheet, format));
        return absl::OkStatus();
      }));
  reply.file_name = absl::StrCat(table, codebook ? "-codebook." : ".", format);
  RETURN_IF_ERROR(
      call.survey.Audit(call.account.name, "export",
                        reply.file_name + (answers.with_private ? ", with private answers" : "")));
  return reply;
}

}  // namespace

std::vector<ApiRoute> ViewRoutes() {
  return {{"overview", Rank::kViewer, AnswerOverview, Lane::kSharedByContacts},
          {"estimate", Rank::kViewer, Adjusted, Lane::kSharedByRecords},
          {"timeline", Rank::kViewer, AnswerTimeline, Lane::kSharedByRecords},
          {"psu", Rank::kViewer, OnePsu, Lane::kParallel},
          {"matrix", Rank::kViewer, AnswerMatrix, Lane::kParallel},
          {"export", Rank::kViewer, Export},
          {"forecast", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(ForecastSurvey(call.survey)); },
           Lane::kSharedByRecords},
          {"devices", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(ListDevices(call.survey)); }, Lane::kParallel},
          {"quarantine", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(ListQuarantine(call.survey)); },
           Lane::kSharedByRecords},
          {"forms", Rank::kCoordinator,
           [](ApiCall& call) {
             return FromTeams(call, [](const std::vector<TeamState>& teams) {
               return ToJson(ListForms(teams));
             });
           },
           Lane::kSharedByRecords},
          {"audit", Rank::kCoordinator, AuditLog, Lane::kParallel}};
}

}  // namespace caravan
