#include "server/store/versions.h"

#include "engine/journal/sync/crypto.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

// Each query gives two columns.
absl::StatusOr<std::string> DigestOfRows(Database& database,
                                         std::initializer_list<const char*> queries) {
  std::string rows;
  for (const char* query : queries) {
    RETURN_IF_ERROR(database.ForEach(query, {}, [&](const SqlRow& row) {
      absl::StrAppend(&rows, row.Bytes(0), "=", row.Bytes(1), ",");
      return absl::OkStatus();
    }));
    rows += ";";
  }
  return Hash({rows});
}

}  // namespace

absl::StatusOr<std::string> RecordsVersion(Database& database) {
  return DigestOfRows(database,
                      {"SELECT last, last_hash FROM branches ORDER BY id",
                       "SELECT team, last_hash FROM waiting ORDER BY team, last_hash",
                       "SELECT count(*), max(id) FROM unsettled_rows WHERE state = 'open'",
                       "SELECT warning, unix_ms FROM acknowledgements ORDER BY warning",
                       "SELECT name, value FROM settings ORDER BY name"});
}

absl::StatusOr<std::string> ContactsVersion(Database& database) {
  return DigestOfRows(database, {"SELECT unix_ms, clock_skew_ms FROM contacts ORDER BY device"});
}

}  // namespace caravan
