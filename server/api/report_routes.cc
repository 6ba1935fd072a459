#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/route_parts.h"
#include "server/report/report.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> AnswerReport(ApiCall& call) {
  ASSIGN_OR_RETURN(const EstimateOptions options, ReadEstimateOptions(call));
  const ReportOptions report = {call.arguments.OptionalText("language").value_or("en"),
                                call.arguments.OptionalCount("hide_below")};
  RETURN_IF_ERROR(call.arguments.Finish());
  ASSIGN_OR_RETURN(std::string html, MakeReport(call.survey, options, report));
  return ApiReply{{}, "report.html", std::move(html)};
}

}  // namespace

std::vector<ApiRoute> ReportRoutes() { return {{"report", Rank::kViewer, AnswerReport}}; }

}  // namespace caravan
