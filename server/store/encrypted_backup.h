// A backup that only the recovery key opens: libsodium's secretstream, under a key of its own.
//
//   "CARAVANE"  format version (1 byte)  the public key (32)  the stream's key, encrypted to it
//   (80) the stream's header (24)  chunks of 64 KiB, each with 17 bytes more; the last is shorter
#pragma once

#include <istream>
#include <ostream>

#include "absl/status/status.h"
#include "engine/journal/lock/recipient_key.h"

namespace caravan {

constexpr absl::string_view kEncryptedBackupMagic = "CARAVANE";

// With both, the caller checks `out` for a failure to write.
absl::Status EncryptBackup(std::istream& in, std::ostream& out, absl::string_view public_key);
// It fails if any byte was changed, removed or added. Then discard what was written.
absl::Status DecryptBackup(std::istream& in, std::ostream& out, const RecipientKey& key);

}  // namespace caravan
