#pragma once

#include "scripts/types/typescript.h"

namespace caravan {

inline void AddRoadTypes(TypeScript& /*types*/) {}

}  // namespace caravan
