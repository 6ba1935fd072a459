#pragma once

#include "scripts/types/typescript.h"

namespace caravan {

inline void AddRecordTypes(TypeScript& /*types*/) {}

}  // namespace caravan
