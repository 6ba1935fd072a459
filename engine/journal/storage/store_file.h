// Opening a tablet store or a survey database: its kind, its format version, its durability.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/journal/storage/sqlite.h"

namespace caravan {

constexpr int32_t kSurveyApplicationId = 0x43525653;  // "CRVS"
constexpr int32_t kTabletApplicationId = 0x43525654;  // "CRVT"

struct StoreFormat {
  int32_t application_id = 0;
  // migrations[i] takes format version i to i + 1; 0 is an empty file. A released one never
  // changes.
  std::vector<std::string> migrations;
  // What SQL cannot do. It runs after the migrations that a file needed, in their transaction.
  absl::Status (*finish_migration)(Database&) = nullptr;
};

struct StoreLocation {
  std::string path;
  std::string vfs = {};     // A DiskMount's name, or empty for the file system.
  std::string cipher = {};  // The name of a CipherMount over that, for a locked store.
};

enum class IfAbsent { kRefuse, kCreate };

// Opens the file with every commit durable, and brings it to the newest format in one transaction.
// A file of another kind or of a newer format is refused and left as it is. A new file is readable
// by its owner alone.
absl::StatusOr<std::unique_ptr<Database>> OpenStore(const StoreLocation& location,
                                                    const StoreFormat& format, IfAbsent if_absent);

// Refuses a name for a new store if a dead process has left a write-ahead log under it.
absl::Status CheckNameIsFree(const std::string& path);

// The `settings` table, which both kinds of store have.
absl::StatusOr<std::optional<std::string>> GetSetting(Database& database, absl::string_view name);
absl::Status PutSetting(Database& database, absl::string_view name, absl::string_view value);

// The tables that both kinds had in format version 1.
extern const char kJournalSchemaV1[];

}  // namespace caravan
