// The survey database's tables for base maps and boundaries.
#pragma once

namespace caravan {

constexpr char kMapSchemaV4[] = R"sql(
)sql";

}  // namespace caravan
