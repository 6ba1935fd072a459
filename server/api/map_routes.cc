#include <algorithm>

#include "server/api/dashboard_routes.h"
#include "server/api/route_parts.h"
#include "server/maps/base_map_summary.h"
#include "server/maps/map_upload.h"
#include "server/maps/messages.h"
#include "server/maps/team_map.h"
#include "server/monitor/survey_map.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> AnswerGeography(ApiCall& call) {
  const bool details = call.arguments.Flag("details");
  return FromTeams(call, [&](const std::vector<TeamState>& teams) -> absl::StatusOr<Json> {
    if (HidesUnits(call)) return NotForViewers();
    if (!details) return ToJson(AnchorOf(teams));
    ASSIGN_OR_RETURN(const MapGeography geography, GeographyOf(teams));
    return ToJson(geography);
  });
}

absl::StatusOr<ApiReply> AnswerBaseMap(ApiCall& call) {
  const bool with_teams = call.arguments.Flag("teams");
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(SummariseBaseMap(call.survey, with_teams));
}

// Up to `length` bytes of the base map, or of one team's part of it.
absl::StatusOr<ApiReply> AnswerBaseMapPiece(ApiCall& call) {
  const std::string version = call.arguments.Text("version");
  const std::optional<std::string> team = call.arguments.OptionalText("team");
  const uint64_t offset = call.arguments.Count("offset");
  const uint64_t length = std::min<uint64_t>(call.arguments.Count("length"), kMaxTileBytes);
  RETURN_IF_ERROR(call.arguments.Finish());
  if (team && HidesUnits(call)) return NotForViewers();
  ASSIGN_OR_RETURN(PmtilesFile base, NeedBaseMap(call.survey));
  if (base.notes().id != version) return MakeError(messages::kBaseMapChanged);
  ApiReply reply = {{}, "piece"};
  if (team) {
    ASSIGN_OR_RETURN(const auto map, TeamMap::Of(call.survey, base, *team, base.max_zoom()));
    ASSIGN_OR_RETURN(reply.file, map->Read(base, offset, length));
  } else if (offset < base.size()) {
    ASSIGN_OR_RETURN(reply.file, base.Read(offset, std::min(length, base.size() - offset)));
  }
  return reply;
}

absl::StatusOr<ApiReply> UploadBaseMap(ApiCall& call) {
  ASSIGN_OR_RETURN(NamedFile file, Upload(call.arguments, "piece"));
  const MapUploadPiece piece = {call.session + file.name, call.arguments.Count("size"),
                                call.arguments.Count("offset"), std::move(file.bytes),
                                TextOrNone(call.arguments, "credit")};
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(At(file.name, TakeMapPiece(call.survey, call.account.name, piece)));
  return ApiReply();
}

absl::StatusOr<ApiReply> DropBaseMap(ApiCall& call) {
  RETURN_IF_ERROR(call.arguments.Finish());
  RETURN_IF_ERROR(RemoveBaseMap(call.survey, call.account.name));
  return ApiReply();
}

}  // namespace

// Checking a large upload takes a minute, so it does not hold up the other writes.
std::vector<ApiRoute> MapRoutes() {
  return {{"geography", Rank::kViewer, AnswerGeography, Lane::kParallel},
          {"base_map", Rank::kViewer, AnswerBaseMap, Lane::kParallel},
          {"base_map_piece", Rank::kViewer, AnswerBaseMapPiece, Lane::kParallel},
          {"upload_base_map", Rank::kCoordinator, UploadBaseMap, Lane::kParallel},
          {"remove_base_map", Rank::kCoordinator, DropBaseMap}};
}

}  // namespace caravan
