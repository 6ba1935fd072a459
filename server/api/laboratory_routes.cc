#include "absl/strings/numbers.h"
#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/messages.h"
#include "server/api/route_parts.h"
#include "server/field/case_definition.h"
#include "server/field/lab_report_view.h"
#include "server/field/person_conflicts.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> ImportRows(ApiCall& call, std::optional<NamedFile> file) {
  Arguments& arguments = call.arguments;
  LabRequest request = {std::move(file)};
  LabOptions& options = request.options;
  for (const auto& [name, text] : {std::pair("specimen", &options.specimen),
                                   {"person", &options.person},
                                   {"psu", &options.psu},
                                   {"result", &options.result},
                                   {"positive", &options.positive},
                                   {"examined", &options.examined},
                                   {"pending", &options.pending},
                                   {"test_column", &options.test_column},
                                   {"run", &options.run},
                                   {"test", &options.test_name},
                                   {"sheet", &options.read.sheet},
                                   {"encoding", &options.read.encoding},
                                   {"decimal", &options.read.decimal}}) {
    *text = TextOrNone(arguments, name);
  }
  for (const auto& [name, ending] :
       {std::pair("means", ""), {"positive_words", "=positive"}, {"negative_words", "=negative"}}) {
    for (const std::string& word : arguments.TextList(name))
      RETURN_IF_ERROR(AddMeaning(word + ending, options.meanings));
  }
  request.withdraw = arguments.Flag("withdraw");
  request.use_suggestions = arguments.Flag("use_suggestions");
  if (arguments.HasAny({"retest"})) request.retest = arguments.Flag("retest");
  request.mode = arguments.Flag("apply") ? LabMode::kApply : LabMode::kPreview;
  RETURN_IF_ERROR(arguments.Finish());
  ASSIGN_OR_RETURN(const LabReport report,
                   ImportResults(call.survey, call.account.name, std::move(request)));
  return ApiReply{ToJson(ViewLabReport(report))};
}

absl::StatusOr<ApiReply> TakeResults(ApiCall& call) {
  ASSIGN_OR_RETURN(NamedFile file, Upload(call.arguments, "file"));
  return ImportRows(call, std::move(file));
}

absl::StatusOr<ApiReply> DismissRows(ApiCall& call) {
  std::vector<int64_t> ids;
  for (const std::string& text : call.arguments.TextList("rows")) {
    if (!absl::SimpleAtoi(text, &ids.emplace_back()))
      return MakeError(messages::kBadRowNumber, {{"text", text}});
  }
  const std::string why = call.arguments.Text("why");
  RETURN_IF_ERROR(call.arguments.Finish());
  if (ids.empty()) return MakeError(messages::kNoRows);
  RETURN_IF_ERROR(DismissUnsettled(call.survey, call.account.name, ids, why));
  return ApiReply{{{"dismissed", ids.size()}}};
}

absl::StatusOr<ApiReply> DefineCases(ApiCall& call) {
  const bool change = call.arguments.HasAny({"ways"});
  const std::vector<std::string> ways = call.arguments.TextList("ways");
  RETURN_IF_ERROR(call.arguments.Finish());
  if (change) RETURN_IF_ERROR(SetCaseDefinition(call.survey, call.account.name, ways));
  return FromTeams(
      call, [](const std::vector<TeamState>& teams) { return ToJson(ViewCaseDefinition(teams)); });
}

absl::StatusOr<ApiReply> SettleConflict(ApiCall& call) {
  const std::string why = call.arguments.Text("why");
  ASSIGN_OR_RETURN(const PersonChange change, ReadSettlement(call.arguments));
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(SettlePerson(call.survey, call.account.name, change, why));
  return ApiReply{};
}

}  // namespace

std::vector<ApiRoute> LaboratoryRoutes() {
  return {{"results", Rank::kCoordinator, TakeResults},
          {"unsettled", Rank::kCoordinator,
           [](ApiCall& call) { return ImportRows(call, std::nullopt); }},
          {"dismiss", Rank::kCoordinator, DismissRows},
          {"cases", Rank::kCoordinator, DefineCases},
          {"conflicts", Rank::kCoordinator,
           [](ApiCall& call) {
             return FromTeams(call, [](const std::vector<TeamState>& teams) {
               return ToJson(ListConflicts(teams));
             });
           }},
          {"settle", Rank::kCoordinator, SettleConflict}};
}

}  // namespace caravan
