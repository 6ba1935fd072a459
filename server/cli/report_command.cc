#include "server/cli/commands.h"

namespace caravan {

void AddReportCommand(Program& /*program*/) {}

}  // namespace caravan
