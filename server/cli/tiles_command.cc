#include "server/cli/commands.h"

namespace caravan {

void AddTilesCommand(Program& /*program*/) {}

}  // namespace caravan
