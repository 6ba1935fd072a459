// The keys of a locked store, and the header that keeps them.
//
//   "CARAVANL"  format version (1 byte)  length (2)  StoreLock  zeros, to the size of a page
//
// A random secret gives two keys. The page key encrypts every page, and the header also holds it
// encrypted to the server. The private key encrypts notes and drafts a second time, and only the
// passphrase gives it.
#pragma once

#include <optional>
#include <string>

#include "caravan/v1/sync.pb.h"
#include "engine/journal/storage/environment.h"
#include "engine/journal/storage/store_file.h"

namespace caravan {

constexpr size_t kLeastPassphraseCharacters = 8;

// Of Argon2id: by default the second choice of RFC 9106, section 4, in one lane.
struct PassphraseCost {
  uint32_t passes = 3;
  uint32_t kibibytes = 64 << 10;
};

// Destroying it erases the keys.
struct StoreKeys {
  explicit StoreKeys(absl::string_view secret);
  ~StoreKeys();
  StoreKeys(const StoreKeys&) = default;
  StoreKeys& operator=(const StoreKeys&) = delete;

  std::string page_key;
  std::string private_key;
};

struct NewLock {
  v1::StoreLock lock;
  StoreKeys keys;
};
// `lock_key` is an invitation's. It refuses a passphrase that is too short.
absl::StatusOr<NewLock> MakeLock(absl::string_view lock_key, absl::string_view passphrase,
                                 Environment& environment, PassphraseCost cost = {});
absl::StatusOr<StoreKeys> OpenLock(const v1::StoreLock& lock, absl::string_view passphrase);

// Nothing for a file that is absent or is no locked store. A header whose writing was cut short is
// removed.
absl::StatusOr<std::optional<v1::StoreLock>> ReadLock(const StoreLocation& location);

// Destroys the store, which must be closed, and leaves an empty one with that lock or with none.
absl::Status EraseStore(const StoreLocation& location, const std::optional<v1::StoreLock>& lock);

// The header's bytes, and the lock in bytes that start with them. `name` is for messages.
std::string LockHeader(const v1::StoreLock& lock);
absl::StatusOr<v1::StoreLock> ParseLockHeader(absl::string_view bytes, absl::string_view name);

}  // namespace caravan
