#pragma once

#include "scripts/types/typescript.h"

namespace caravan {

inline void AddMapTypes(TypeScript& /*types*/) {}

}  // namespace caravan
