#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/route_parts.h"
#include "server/output/report.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> AnswerReport(ApiCall& call) {
  ASSIGN_OR_RETURN(const EstimateOptions options, ReadEstimateOptions(call));
  RETURN_IF_ERROR(call.arguments.Finish());
  ASSIGN_OR_RETURN(std::string html, MakeReport(call.survey, options));
  return ApiReply{{}, "report.html", std::move(html)};
}

}  // namespace

std::vector<ApiRoute> ReportRoutes() { return {{"report", Rank::kViewer, AnswerReport}}; }

}  // namespace caravan
