#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/output/route_gpx.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> DownloadGpx(ApiCall& call) {
  RETURN_IF_ERROR(call.arguments.Finish());
  ApiReply reply;
  reply.file_name = "route.gpx";
  ASSIGN_OR_RETURN(reply.file, RoutesAsGpx(call.survey));
  RETURN_IF_ERROR(call.survey.Audit(call.account.name, "export", reply.file_name));
  return reply;
}

}  // namespace

std::vector<ApiRoute> RoadRoutes() { return {{"gpx", Rank::kCoordinator, DownloadGpx}}; }

}  // namespace caravan
