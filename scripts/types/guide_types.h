#pragma once

#include "scripts/types/typescript.h"

namespace caravan {

inline void AddGuideTypes(TypeScript& /*types*/) {}

}  // namespace caravan
