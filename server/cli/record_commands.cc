#include "server/cli/commands.h"

namespace caravan {

void AddRecordCommands(Program& /*program*/) {}

}  // namespace caravan
