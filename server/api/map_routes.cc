#include "server/api/dashboard_routes.h"

namespace caravan {

std::vector<ApiRoute> MapRoutes() { return {}; }

}  // namespace caravan
