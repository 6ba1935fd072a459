#include "server/api/dashboard_routes.h"

namespace caravan {

std::vector<ApiRoute> GuideRoutes() { return {}; }

}  // namespace caravan
