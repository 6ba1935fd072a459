#include "server/store/encrypted_backup.h"

#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/sodium_bytes.h"
#include "engine/support/status.h"
#include "server/store/messages.h"
#include "server/store/recovery_key.h"

namespace caravan {
namespace {

constexpr char kEncryptedBackupVersion = 1;
constexpr size_t kChunkBytes = 64 << 10;
constexpr size_t kChunkOverhead = crypto_secretstream_xchacha20poly1305_ABYTES;
constexpr size_t kStreamHeaderBytes = crypto_secretstream_xchacha20poly1305_HEADERBYTES;
constexpr unsigned char kLastChunk = crypto_secretstream_xchacha20poly1305_TAG_FINAL;

// Fewer only at the end.
std::string TakeBytes(std::istream& in, size_t count) {
  std::string bytes(count, '\0');
  in.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(static_cast<size_t>(in.gcount()));
  return bytes;
}

}  // namespace

absl::Status EncryptBackup(std::istream& in, std::ostream& out, absl::string_view public_key) {
  const std::string key = RandomBytes(kKeyBytes);
  const std::optional<std::string> encrypted_key = EncryptTo(public_key, key);
  if (!encrypted_key) return Damaged("the backups' key is damaged; run `caravan encrypt-backups`");
  crypto_secretstream_xchacha20poly1305_state state;
  std::string header(kStreamHeaderBytes, '\0');
  crypto_secretstream_xchacha20poly1305_init_push(&state, sodium::Out(header), sodium::In(key));
  out << kEncryptedBackupMagic << kEncryptedBackupVersion << public_key << *encrypted_key << header;
  for (bool last = false; !last && out;) {
    const std::string plain = TakeBytes(in, kChunkBytes);
    last = plain.size() < kChunkBytes;
    if (last && !in.eof()) return absl::UnavailableError("the survey's copy cannot be read back");
    std::string cipher(plain.size() + kChunkOverhead, '\0');
    crypto_secretstream_xchacha20poly1305_push(&state, sodium::Out(cipher), nullptr,
                                               sodium::In(plain), plain.size(), nullptr, 0,
                                               last ? kLastChunk : 0);
    out << cipher;
  }
  return absl::OkStatus();
}

absl::Status DecryptBackup(std::istream& in, std::ostream& out, const RecipientKey& key) {
  const std::string magic = TakeBytes(in, kEncryptedBackupMagic.size());
  const std::string version = TakeBytes(in, 1);
  const std::string public_key = TakeBytes(in, kKeyBytes);
  const auto stream_key = key.Decrypt(TakeBytes(in, kKeyBytes + kEncryptToOverheadBytes));
  const std::string header = TakeBytes(in, kStreamHeaderBytes);
  if (magic != kEncryptedBackupMagic || header.size() < kStreamHeaderBytes)
    return MakeError(messages::kAlteredBackup);
  if (version[0] != kEncryptedBackupVersion) return MakeError(messages::kNewerBackup);
  if (public_key != key.public_key()) {
    return MakeError(messages::kWrongRecoveryKey, {{"public_key", PublicKeyText(public_key)}});
  }
  if (!stream_key) return MakeError(messages::kAlteredBackup);
  crypto_secretstream_xchacha20poly1305_state state;
  crypto_secretstream_xchacha20poly1305_init_pull(&state, sodium::In(header),
                                                  sodium::In(*stream_key));
  for (unsigned char tag = 0; tag != kLastChunk && out;) {
    const std::string cipher = TakeBytes(in, kChunkBytes + kChunkOverhead);
    if (cipher.size() < kChunkOverhead) return MakeError(messages::kAlteredBackup);
    std::string plain(cipher.size() - kChunkOverhead, '\0');
    if (crypto_secretstream_xchacha20poly1305_pull(&state, sodium::Out(plain), nullptr, &tag,
                                                   sodium::In(cipher), cipher.size(), nullptr,
                                                   0) != 0) {
      return MakeError(messages::kAlteredBackup);
    }
    out << plain;
  }
  return absl::OkStatus();
}

}  // namespace caravan
