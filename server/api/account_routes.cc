#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/messages.h"
#include "server/api/route_results.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> LoggedIn(ApiCall& call, const std::string& name) {
  ApiReply reply;
  ASSIGN_OR_RETURN(reply.session, StartSession(call.survey, name));
  return reply;
}

absl::StatusOr<ApiReply> SetUp(ApiCall& call) {
  const std::string token = call.arguments.Text("token");
  const std::string name = call.arguments.Text("name");
  const std::string password = call.arguments.Text("password");
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(UseSetupToken(call.survey, token, name, password));
  return LoggedIn(call, name);
}

absl::StatusOr<ApiReply> LogIn(ApiCall& call) {
  const std::string name = call.arguments.Text("name");
  const std::string password = call.arguments.Text("password");
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(CheckPassword(call.survey, name, password));
  return LoggedIn(call, name);
}

absl::StatusOr<ApiReply> LogOut(ApiCall& call) {
  RETURN_IF_ERROR(EndSession(call.survey, call.session));
  return ApiReply{Json::object(), "", "", ""};
}

// The pages ask this every few seconds, and fetch again when `version` has moved.
absl::StatusOr<ApiReply> AnswerPulse(ApiCall& call) {
  ASSIGN_OR_RETURN(const int64_t changes, call.survey.database().Integer("PRAGMA data_version"));
  const absl::Status planned = call.survey.NeedPlan();
  if (!planned.ok() && !absl::IsFailedPrecondition(planned)) return planned;
  const int64_t hour = call.survey.environment().Now().unix_ms /
                       3'600'000;  // Some warnings depend on the time alone.
  Pulse pulse;
  pulse.name = call.account.name;
  pulse.role = call.account.rank;
  if (planned.ok()) {
    pulse.survey = call.survey.plan().name();
    pulse.design = DesignName(call.survey.plan().design());
    pulse.has_positions = call.survey.plan().coordinates() != v1::COORDINATES_NONE;
    pulse.rehearsal = call.survey.plan().rehearsal();
    pulse.has_matrix = IsSequential(call.survey.plan().design());
  }
  pulse.version = absl::StrCat(changes, ".", hour);
  return ApiReply{ToJson(pulse)};
}

absl::StatusOr<ApiReply> SetPassword(ApiCall& call) {
  const std::string current = call.arguments.Text("current");
  const std::string password = call.arguments.Text("password");
  RETURN_IF_ERROR(call.arguments.Finish());
  if (!CheckPassword(call.survey, call.account.name, current).ok())
    return MakeError(messages::kWrongPassword);
  RETURN_IF_ERROR(ChangePassword(call.survey, call.account.name, password));
  return LoggedIn(call, call.account.name);
}

absl::StatusOr<ApiReply> NewAccount(ApiCall& call) {
  const Account account = {call.arguments.Text("name"),
                           call.arguments.Flag("coordinator") ? Rank::kCoordinator : Rank::kViewer};
  const std::string password = call.arguments.Text("password");
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(AddAccount(call.survey, call.account.name, account, password));
  return ApiReply{};
}

absl::StatusOr<ApiReply> DropAccount(ApiCall& call) {
  const std::string name = call.arguments.Text("name");
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(RemoveAccount(call.survey, call.account.name, name));
  return ApiReply{};
}

}  // namespace

std::vector<ApiRoute> AccountRoutes() {
  return {{"setup", Rank::kAnyone, SetUp},
          {"login", Rank::kAnyone, LogIn},
          {"pulse", Rank::kViewer, AnswerPulse, Lane::kPulse},
          {"password", Rank::kViewer, SetPassword},
          {"logout", Rank::kViewer, LogOut},
          {"accounts", Rank::kCoordinator,
           [](ApiCall& call) { return JsonReply(ListAccounts(call.survey)); }},
          {"add_account", Rank::kCoordinator, NewAccount},
          {"remove_account", Rank::kCoordinator, DropAccount}};
}

}  // namespace caravan
