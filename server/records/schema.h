// The survey database's tables for names, queries and acknowledged warnings.
#pragma once

namespace caravan {

constexpr char kRecordsSchemaV4[] = R"sql(
)sql";

}  // namespace caravan
