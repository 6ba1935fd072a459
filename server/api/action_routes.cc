
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/api/dashboard_routes.h"
#include "server/api/invitation_link.h"
#include "server/api/messages.h"
#include "server/api/route_parts.h"
#include "server/api/route_results.h"
#include "server/field/exchange.h"
#include "server/field/rulings.h"
#include "server/monitor/costs.h"
#include "server/output/qr.h"
#include "server/store/backup.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> InviteTablet(ApiCall& call) {
  InviteRequest request;
  request.options.team = call.arguments.Text("team");
  request.options.role = call.arguments.Flag("helper") ? v1::ROLE_HELPER : v1::ROLE_LEAD;
  request.options.replace = call.arguments.Flag("replace") && request.options.role == v1::ROLE_LEAD;
  RETURN_IF_ERROR(call.arguments.Finish());
  InvitationWithQr result;
  ASSIGN_OR_RETURN(result.invitation, MakeInvitation(call.survey, call.account.name, request));
  ASSIGN_OR_RETURN(result.qr, QrSvg(result.invitation.link));
  return ApiReply{ToJson(result)};
}

absl::StatusOr<ApiReply> RevokeTablet(ApiCall& call) {
  const std::string device = call.arguments.Text("device");
  const std::string why = TextOrNone(call.arguments, "why");
  const std::optional<uint64_t> after = call.arguments.OptionalCount("after");
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(Revoke(call.survey, call.account.name, device, why, after).status());
  return ApiReply{};
}

absl::StatusOr<ApiReply> TakeBundle(ApiCall& call) {
  ASSIGN_OR_RETURN(const NamedFile file, Upload(call.arguments, "file"));
  RETURN_IF_ERROR(call.arguments.Finish());
  ASSIGN_OR_RETURN(const IngestReport report,
                   IngestFile(call.survey, call.account.name, file.bytes));
  return ApiReply{ToJson(ViewIngest(report))};
}

absl::StatusOr<ApiReply> RuleOnRecords(ApiCall& call) {
  constexpr std::array<const char*, 3> kVerdicts = {"keep", "adopt", "set_aside"};
  const std::optional<Verdict> verdict = call.arguments.OptionalWord<Verdict>("verdict", kVerdicts);
  const RulingRequest request = {verdict.value_or(Verdict::kSetAside),
                                 call.arguments.TextList("records"), "",
                                 call.arguments.Text("why")};
  RETURN_IF_ERROR(call.arguments.Finish());
  if (!verdict || request.records.empty()) return MakeError(messages::kNoVerdict);
  ASSIGN_OR_RETURN(const size_t ruled, Rule(call.survey, call.account.name, request));
  return ApiReply{ToJson(RulingResult{ruled})};
}

absl::StatusOr<ApiReply> ChangeCosts(ApiCall& call) {
  Arguments& arguments = call.arguments;
  const CostChange change = {arguments.OptionalNumber("fixed"), arguments.OptionalNumber("per_psu"),
                             arguments.OptionalNumber("per_person"),
                             arguments.OptionalNumber("budget")};
  RETURN_IF_ERROR(arguments.Finish());
  RETURN_IF_ERROR(SetCosts(call.survey, call.account.name, change));
  return ApiReply{};
}

absl::StatusOr<ApiReply> DownloadBackup(ApiCall& call) {
  RETURN_IF_ERROR(call.survey.Audit(call.account.name, "backup", "downloaded"));
  ASSIGN_OR_RETURN(std::string bytes, ViaTemporaryFile([&](const std::string& path) {
                     return BackUp(call.survey.database(), path);
                   }));
  return ApiReply{
      {},
      absl::StrCat("caravan-backup-",
                   UtcText(call.survey.environment().Now().unix_ms).substr(0, 10), ".db"),
      std::move(bytes)};
}

}  // namespace

std::vector<ApiRoute> ActionRoutes() {
  return {
      {"invite", Rank::kCoordinator, InviteTablet}, {"revoke", Rank::kCoordinator, RevokeTablet},
      {"ingest", Rank::kCoordinator, TakeBundle},   {"rule", Rank::kCoordinator, RuleOnRecords},
      {"costs", Rank::kCoordinator, ChangeCosts},   {"backup", Rank::kCoordinator, DownloadBackup}};
}

}  // namespace caravan
