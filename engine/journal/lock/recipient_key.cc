#include "engine/journal/lock/recipient_key.h"

#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/sodium_bytes.h"

namespace caravan {

using sodium::In;
using sodium::Out;

static_assert(kEncryptToOverheadBytes == crypto_box_SEALBYTES);

RecipientKey::RecipientKey(absl::string_view secret)
    : public_(crypto_box_PUBLICKEYBYTES, '\0'), private_(crypto_box_SECRETKEYBYTES, '\0') {
  crypto_box_seed_keypair(Out(public_), Out(private_), In(Hash({"recipient key", secret})));
}

std::optional<std::string> RecipientKey::Decrypt(absl::string_view cipher) const {
  if (cipher.size() < kEncryptToOverheadBytes) return std::nullopt;
  std::string plain(cipher.size() - kEncryptToOverheadBytes, '\0');
  if (crypto_box_seal_open(Out(plain), In(cipher), cipher.size(), In(public_), In(private_)) != 0)
    return std::nullopt;
  return plain;
}

std::optional<std::string> EncryptTo(absl::string_view public_key, absl::string_view plain) {
  sodium::Start();
  std::string cipher(plain.size() + kEncryptToOverheadBytes, '\0');
  if (public_key.size() != crypto_box_PUBLICKEYBYTES ||
      crypto_box_seal(Out(cipher), In(plain), plain.size(), In(public_key)) != 0) {
    return std::nullopt;
  }
  return cipher;
}

}  // namespace caravan
