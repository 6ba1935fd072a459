// The survey database's tables for delivered queries and acknowledged warnings.
#pragma once

namespace caravan {

constexpr char kRecordsSchemaV4[] = R"sql(
-- When each tablet first said that it holds a query.
CREATE TABLE deliveries (
  query BLOB NOT NULL, device BLOB NOT NULL, unix_ms INTEGER NOT NULL,
  shown INTEGER NOT NULL,  -- 0 while the tablet is too old to show it
  PRIMARY KEY (query, device)
) WITHOUT ROWID;
CREATE TABLE acknowledgements (
  warning TEXT PRIMARY KEY,  -- a hash of its code and values
  account TEXT NOT NULL, unix_ms INTEGER NOT NULL, note TEXT NOT NULL
) WITHOUT ROWID;
)sql";

}  // namespace caravan
