#include <algorithm>

#include "engine/support/status.h"
#include "server/api/dashboard_routes.h"
#include "server/api/route_parts.h"
#include "server/field/person_conflicts.h"
#include "server/monitor/acknowledgements.h"
#include "server/monitor/daily_progress.h"
#include "server/records/corrections.h"
#include "server/records/messages.h"
#include "server/records/naming.h"
#include "server/records/people_lists.h"
#include "server/records/psu_list.h"
#include "server/records/record_history.h"
#include "server/records/team_queries.h"

namespace caravan {
namespace {

using FoldedTeams = std::vector<TeamState>;

constexpr uint64_t kMostRowsOnPage = 500;

ListRequest ReadListRequest(Arguments& arguments) {
  ListRequest request = {TextSearch(TextOrNone(arguments, "search")), TextOrNone(arguments, "team"),
                         TextOrNone(arguments, "psu"),
                         arguments.OptionalCount("offset").value_or(0)};
  request.count =
      std::min(arguments.OptionalCount("count").value_or(request.count), kMostRowsOnPage);
  return request;
}

template <typename Result>
absl::StatusOr<Json> JsonOfRecord(const absl::StatusOr<Result>& result) {
  RETURN_IF_ERROR(result.status());
  return ToJson(*result);
}

// Checks that no argument is left over, and then acts.
absl::StatusOr<ApiReply> ActOnRecords(ApiCall& call, absl::FunctionRef<absl::Status()> act) {
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(call.survey.NeedPlan());
  RETURN_IF_ERROR(act());
  return ApiReply{};
}

absl::StatusOr<ApiReply> AnswerPsuList(ApiCall& call) {
  if (HidesUnits(call)) return NotForViewers();
  const ListRequest request = ReadListRequest(call.arguments);
  const PsusShown shown = call.arguments.OptionalWord<PsusShown>("show", kPsusShownNames)
                              .value_or(PsusShown::kSelected);
  return FromTeams(
      call, [&](const FoldedTeams& teams) { return ToJson(ListPsus(teams, request, shown)); });
}

absl::StatusOr<ApiReply> AnswerPeopleList(ApiCall& call) {
  Arguments& arguments = call.arguments;
  const ListRequest request = ReadListRequest(arguments);
  const PeopleFilter filter = {
      arguments.OptionalWord<PeopleShown>("show", kPeopleShownNames).value_or(PeopleShown::kAll),
      arguments.OptionalWord<v1::Sex>("sex", kSexNames), arguments.OptionalCount("min_age"),
      arguments.OptionalCount("max_age")};
  return FromTeams(
      call, [&](const FoldedTeams& teams) { return ToJson(ListPeople(teams, request, filter)); });
}

absl::StatusOr<ApiReply> AnswerHouseholdList(ApiCall& call) {
  const ListRequest request = ReadListRequest(call.arguments);
  const auto state = call.arguments.OptionalWord<HouseholdState>("show", kHouseholdStateNames);
  return FromTeams(call, [&](const FoldedTeams& teams) {
    return ToJson(ListHouseholds(teams, request, state));
  });
}

absl::StatusOr<ApiReply> AnswerSpecimenList(ApiCall& call) {
  const ListRequest request = ReadListRequest(call.arguments);
  return FromTeams(
      call, [&](const FoldedTeams& teams) { return ToJson(ListSpecimensOut(teams, request)); });
}

template <auto kFind>
absl::StatusOr<ApiReply> AnswerOneRecord(ApiCall& call) {
  const std::string psu = call.arguments.Text("psu");
  const std::string id = call.arguments.Text("id");
  return FromTeams(call,
                   [&](const FoldedTeams& teams) { return JsonOfRecord(kFind(teams, psu, id)); });
}

// It takes the arguments of a tablet's `person`, and never adds a person.
absl::StatusOr<ApiReply> TakePersonCorrection(ApiCall& call) {
  const std::string why = TextOrNone(call.arguments, "why");
  ASSIGN_OR_RETURN(PersonChange change, ReadPersonChange(call.arguments));
  if (change.kind == PersonChange::Kind::kAdd) change.kind = PersonChange::Kind::kEdit;
  return ActOnRecords(call, [&] {
    if (change.kind == PersonChange::Kind::kEdit && change.accepts_shown)
      return MakeError(messages::kNothingCorrected);
    return SettlePerson(call.survey, call.account.name, change, why, "correct");
  });
}

absl::StatusOr<ApiReply> TakeCountsCorrection(ApiCall& call) {
  Arguments& arguments = call.arguments;
  const CountsCorrection change = {arguments.Text("psu"),
                                   TextOrNone(arguments, "why"),
                                   arguments.OptionalCount("examined"),
                                   arguments.OptionalCount("positive"),
                                   arguments.OptionalCount("pending"),
                                   arguments.OptionalCount("eligible")};
  return ActOnRecords(call,
                      [&] { return CorrectPsuCounts(call.survey, call.account.name, change); });
}

absl::StatusOr<ApiReply> TakeHouseholdCorrection(ApiCall& call) {
  Arguments& arguments = call.arguments;
  const HouseholdCorrection change = {arguments.Text("psu"), arguments.Text("id"),
                                      TextOrNone(arguments, "why"),
                                      arguments.OptionalWord<v1::Outcome>("outcome", kOutcomeNames),
                                      arguments.OptionalText("landmark")};
  return ActOnRecords(call,
                      [&] { return CorrectHousehold(call.survey, call.account.name, change); });
}

absl::StatusOr<ApiReply> TakeQuery(ApiCall& call) {
  const std::string team = TextOrNone(call.arguments, "team");
  v1::Query query;
  query.set_text(TextOrNone(call.arguments, "text"));
  query.set_psu(TextOrNone(call.arguments, "psu"));
  query.set_household(TextOrNone(call.arguments, "household"));
  query.set_person(TextOrNone(call.arguments, "person"));
  return ActOnRecords(call, [&] { return SendQuery(call.survey, call.account.name, team, query); });
}

absl::StatusOr<ApiReply> TakeQueryClosing(ApiCall& call) {
  const std::string id = call.arguments.Text("query");
  const std::string note = TextOrNone(call.arguments, "note");
  return ActOnRecords(call, [&] { return CloseQuery(call.survey, call.account.name, id, note); });
}

absl::StatusOr<ApiReply> AnswerQueries(ApiCall& call) {
  return FromTeams(call, [&](const FoldedTeams& teams) {
    return JsonOfRecord(ListQueries(call.survey, teams));
  });
}

absl::StatusOr<ApiReply> TakeName(ApiCall& call) {
  const std::string team = call.arguments.Text("team");
  const std::string device = TextOrNone(call.arguments, "device");
  const std::string name = TextOrNone(call.arguments, "name");
  return ActOnRecords(call,
                      [&] { return Rename(call.survey, call.account.name, team, device, name); });
}

absl::StatusOr<ApiReply> TakeAcknowledgement(ApiCall& call) {
  const std::string key = call.arguments.Text("warning");
  std::optional<std::string> note = TextOrNone(call.arguments, "note");
  if (call.arguments.Flag("undo")) note.reset();
  return ActOnRecords(call, [&] { return Acknowledge(call.survey, call.account.name, key, note); });
}

absl::StatusOr<ApiReply> TakeSchedule(ApiCall& call) {
  const FieldSchedule schedule = {TextOrNone(call.arguments, "first_day"),
                                  TextOrNone(call.arguments, "last_day")};
  return ActOnRecords(call, [&] { return SetSchedule(call.survey, call.account.name, schedule); });
}

}  // namespace

std::vector<ApiRoute> RecordRoutes() {
  return {{"names", Rank::kViewer, [](ApiCall& call) { return JsonReply(ListNames(call.survey)); },
           Lane::kSharedByRecords},
          {"psus", Rank::kViewer, AnswerPsuList, Lane::kParallel},
          {"people", Rank::kCoordinator, AnswerPeopleList, Lane::kParallel},
          {"households", Rank::kCoordinator, AnswerHouseholdList, Lane::kParallel},
          {"specimens", Rank::kCoordinator, AnswerSpecimenList, Lane::kParallel},
          {"person", Rank::kCoordinator, AnswerOneRecord<FindPersonRecord>, Lane::kParallel},
          {"household", Rank::kCoordinator, AnswerOneRecord<FindHouseholdRecord>, Lane::kParallel},
          {"queries", Rank::kCoordinator, AnswerQueries, Lane::kParallel},
          {"correct_person", Rank::kCoordinator, TakePersonCorrection},
          {"correct_psu", Rank::kCoordinator, TakeCountsCorrection},
          {"correct_household", Rank::kCoordinator, TakeHouseholdCorrection},
          {"query", Rank::kCoordinator, TakeQuery},
          {"close_query", Rank::kCoordinator, TakeQueryClosing},
          {"rename", Rank::kCoordinator, TakeName},
          {"acknowledge", Rank::kCoordinator, TakeAcknowledgement},
          {"schedule", Rank::kCoordinator, TakeSchedule}};
}

}  // namespace caravan
