#include "server/api/dashboard_routes.h"

namespace caravan {

std::vector<ApiRoute> RoadRoutes() { return {}; }

}  // namespace caravan
