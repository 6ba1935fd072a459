#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/route_parts.h"
#include "server/field/import.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> TakeImport(ApiCall& call) {
  Arguments& arguments = call.arguments;
  ImportRequest request;
  ImportOptions& options = request.options;
  ASSIGN_OR_RETURN(request.file, Upload(arguments, "file"));
  ASSIGN_OR_RETURN(options.parents, OptionalUpload(arguments, "parents"));
  for (const ImportColumn& column : ImportColumns())
    options.columns[column.key] = TextOrNone(arguments, column.key);
  options.read = {TextOrNone(arguments, "encoding"), TextOrNone(arguments, "decimal"),
                  TextOrNone(arguments, "sheet")};
  options.means = arguments.TextList("means");
  request.apply = arguments.Flag("apply");
  request.replace = arguments.Flag("replace");
  request.skip_faulty = arguments.Flag("skip_faulty");
  request.leave_open = arguments.Flag("leave_open");
  request.prefix_psu = arguments.Flag("prefix_psu");
  RETURN_IF_ERROR(arguments.Finish());
  ASSIGN_OR_RETURN(const ImportReport report,
                   ImportRecords(call.survey, call.account.name, request));
  return ApiReply{ToJson(report)};
}

}  // namespace

std::vector<ApiRoute> ImportRoutes() { return {{"import", Rank::kCoordinator, TakeImport}}; }

}  // namespace caravan
