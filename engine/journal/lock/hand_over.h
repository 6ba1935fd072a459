// The file that a locked tablet gives without its passphrase: its encrypted store, with a header
// that only the server can open. Its notes and drafts stay closed to the server too.
//
//   "CARAVANH"  format version (1 byte)  hash of the rest (32)  the database's length (8)
//   the database  its write-ahead log
#pragma once

#include <string>

#include "engine/journal/lock/recipient_key.h"
#include "engine/journal/storage/environment.h"
#include "engine/journal/storage/store_file.h"

namespace caravan {

constexpr absl::string_view kHandOverMagic = "CARAVANH";
constexpr size_t kMaxHandOverBytes = 1 << 30;

// The store must be a locked one, and closed.
absl::StatusOr<std::string> WriteHandOver(const StoreLocation& location);

// The bundle that the tablet would have saved had it been unlocked, sealed with its own key.
absl::StatusOr<std::string> BundleOfHandOver(absl::string_view file, const RecipientKey& server,
                                             Environment& environment);

}  // namespace caravan
