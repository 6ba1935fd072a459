#include "server/cli/commands.h"

namespace caravan {

void AddRehearsalCommand(Program& /*program*/) {}

}  // namespace caravan
