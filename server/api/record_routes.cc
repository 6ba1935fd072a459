#include "server/api/dashboard_routes.h"

namespace caravan {

std::vector<ApiRoute> RecordRoutes() { return {}; }

}  // namespace caravan
