// Drawing waves, and the modelled map.
#include "engine/support/status.h"
#include "server/api/route_parts.h"
#include "server/api/route_results.h"
#include "server/designs/waves/next_wave.h"
#include "server/field/exchange.h"
#include "server/output/formats.h"
#include "server/output/map_report.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

absl::StatusOr<ApiReply> DrawWave(ApiCall& call) {
  const WaveRequest request = {
      static_cast<uint32_t>(std::min<uint64_t>(call.arguments.Count("number"), UINT32_MAX)),
      call.arguments.Flag("anyway"), call.arguments.Flag("end")};
  RETURN_IF_ERROR(call.arguments.Finish());
  return JsonReply(DrawNextWave(call.survey, call.account.name, request));
}

absl::StatusOr<ApiReply> DownloadBundle(ApiCall& call) {
  const std::string team = call.arguments.Text("team");
  RETURN_IF_ERROR(call.arguments.Finish());
  ASSIGN_OR_RETURN(std::string file, BundleForTeam(call.survey, call.account.name, team));
  return ApiReply{{}, absl::StrCat("for-", team, ".bundle"), std::move(file)};
}

absl::StatusOr<ApiReply> WithMap(
    ApiCall& call, absl::FunctionRef<absl::StatusOr<ApiReply>(const PrevalenceMap&)> answer) {
  const std::optional<double> threshold = call.arguments.OptionalNumber("threshold");
  RETURN_IF_ERROR(call.arguments.Finish());
  ApiReply reply;
  RETURN_IF_ERROR(call.survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    if (HidesUnits(call)) return NotForViewers();
    RETURN_IF_ERROR(HashesWhenFolded(teams));
    ASSIGN_OR_RETURN(const PrevalenceMap map, MapPrevalence(teams, threshold));
    ASSIGN_OR_RETURN(reply, answer(map));
    return absl::OkStatus();
  }));
  return reply;
}

absl::StatusOr<ApiReply> AnswerMap(ApiCall& call) {
  ASSIGN_OR_RETURN(const Language* const language,
                   Language::Find(call.arguments.OptionalText("language").value_or("en")));
  return WithMap(call, [language](const PrevalenceMap& map) {
    return ApiReply{ToJson(ModelledMap{{map.summary}, ModelledFigures(map, *language)})};
  });
}

absl::StatusOr<ApiReply> DownloadMap(ApiCall& call) {
  const std::string format = call.arguments.Text("format");
  const bool districts = call.arguments.Flag("districts");
  return WithMap(call, [&](const PrevalenceMap& map) -> absl::StatusOr<ApiReply> {
    if (format == "html") return ApiReply{{}, "modelled-map.html", ModelledPage(map)};
    ASSIGN_OR_RETURN(
        std::string file,
        Encode(districts ? ModelledDistrictsSheet(map) : ModelledPsusSheet(map), format));
    return ApiReply{{},
                    absl::StrCat(districts ? "modelled-districts." : "modelled-psus.", format),
                    std::move(file)};
  });
}

}  // namespace

std::vector<ApiRoute> WaveRoutes() {
  return {{"wave", Rank::kCoordinator, DrawWave},
          {"bundle", Rank::kCoordinator, DownloadBundle},
          {"map", Rank::kViewer, AnswerMap, Lane::kSharedByRecords},
          {"map_file", Rank::kViewer, DownloadMap}};
}

}  // namespace caravan
