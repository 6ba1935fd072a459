// Encryption to a public key: libsodium's sealed boxes, over X25519. It does not prove who wrote.
#pragma once

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace caravan {

class RecipientKey {
 public:
  // Any secret of enough entropy; the same secret gives the same key.
  explicit RecipientKey(absl::string_view secret);
  const std::string& public_key() const { return public_; }
  // Nothing if it was encrypted to another key, or has been altered.
  std::optional<std::string> Decrypt(absl::string_view cipher) const;

 private:
  std::string public_;
  std::string private_;
};

constexpr size_t kEncryptToOverheadBytes = 48;

// Nothing if `public_key` is no key.
std::optional<std::string> EncryptTo(absl::string_view public_key, absl::string_view plain);

}  // namespace caravan
