// What the dashboard can ask, and who may ask it. Each route calls the same code as a command.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/support/arguments.h"
#include "server/admin/accounts.h"

namespace caravan {

struct ApiCall {
  Survey& survey;
  const Account& account;
  const std::string& session;  // Its token.
  Arguments arguments;
};

struct ApiReply {
  Json json = Json::object();
  // A download, in place of the JSON.
  std::string file_name = {};
  std::string file = {};
  std::optional<std::string> session = {};  // A new token for the cookie; empty to end it.
};

// How a route's calls share the server.
enum class Lane {
  kSerial,    // One at a time. For whatever writes, or takes much memory.
  kPulse,     // Always on the same connection, which does nothing else.
  kParallel,  // Each on a connection of its own.
  // The same, and callers of one rank with the same arguments share one answer until the records
  // change. It must depend on nothing but those and what RecordsVersion() covers.
  kSharedByRecords,
  kSharedByContacts,  // The same, until a tablet next syncs or the hour ends.
};

// Every route is POST /api/NAME with a JSON object, so that one check against forgery covers all.
struct ApiRoute {
  const char* name;
  Rank needs;
  absl::StatusOr<ApiReply> (*handle)(ApiCall&);
  Lane lane = Lane::kSerial;
};

std::vector<ApiRoute> AccountRoutes();
std::vector<ApiRoute> ViewRoutes();
std::vector<ApiRoute> PlanningRoutes();
std::vector<ApiRoute> ActionRoutes();
std::vector<ApiRoute> LaboratoryRoutes();
std::vector<ApiRoute> WaveRoutes();
std::vector<ApiRoute> ImportRoutes();
std::vector<ApiRoute> MapRoutes();
std::vector<ApiRoute> GuideRoutes();
std::vector<ApiRoute> RecordRoutes();
std::vector<ApiRoute> RoadRoutes();
std::vector<ApiRoute> ReportRoutes();

template <typename Result>
absl::StatusOr<ApiReply> JsonReply(const absl::StatusOr<Result>& result) {
  if (!result.ok()) return result.status();
  return ApiReply{ToJson(*result)};
}

}  // namespace caravan
