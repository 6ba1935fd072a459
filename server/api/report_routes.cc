#include "server/api/dashboard_routes.h"

namespace caravan {

std::vector<ApiRoute> ReportRoutes() { return {}; }

}  // namespace caravan
