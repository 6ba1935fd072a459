#pragma once

#include <string>

#include "server/field/import.h"

namespace caravan {

std::string ImportText(const ImportReport& report);

}  // namespace caravan
