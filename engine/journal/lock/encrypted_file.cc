#include "engine/journal/lock/encrypted_file.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/sodium_bytes.h"

namespace caravan {
namespace {

// From SQLite's file format.
constexpr int kDatabaseHeaderBytes = 100;
constexpr int kLogHeaderBytes = 32;
constexpr int kFrameHeaderBytes = 24;

static_assert(kPageReserveBytes == kNonceBytes + crypto_aead_xchacha20poly1305_ietf_ABYTES);

bool IsZeros(absl::string_view bytes) { return bytes.find_first_not_of('\0') == std::string::npos; }

}  // namespace

BlockCipher::BlockCipher(absl::string_view key) : key_(key), nonce_(RandomBytes(kNonceBytes)) {}

BlockCipher::~BlockCipher() { sodium::Wipe(key_); }

void BlockCipher::Encrypt(int64_t number, std::string& block) {
  const size_t length = block.size() - kPageReserveBytes;
  const std::string place = LittleEndian(number);
  sodium_increment(sodium::Out(nonce_), kNonceBytes);
  nonce_.copy(&block[length], kNonceBytes);
  unsigned char* bytes = sodium::Out(block);
  crypto_aead_xchacha20poly1305_ietf_encrypt_detached(
      bytes, bytes + length + kNonceBytes, nullptr, bytes, length, sodium::In(place), place.size(),
      nullptr, bytes + length, sodium::In(key_));
}

bool BlockCipher::Decrypt(int64_t number, std::string& block) const {
  const size_t length = block.size() - kPageReserveBytes;
  const std::string place = LittleEndian(number);
  unsigned char* bytes = sodium::Out(block);
  const int outcome = crypto_aead_xchacha20poly1305_ietf_decrypt_detached(
      bytes, nullptr, bytes, length, bytes + length + kNonceBytes, sodium::In(place), place.size(),
      bytes + length, sodium::In(key_));
  std::memset(bytes + length, 0, kPageReserveBytes);
  return outcome == 0;
}

EncryptedFile::Layout EncryptedFile::LayoutOf(Kind kind) {
  if (kind == Kind::kDatabase) return {kLockHeaderBytes, 0, kLockedPageBytes};
  if (kind == Kind::kLog) return {0, kLogHeaderBytes, kFrameHeaderBytes + kLockedPageBytes};
  return {0, INT64_MAX, 0};
}

EncryptedFile::EncryptedFile(sqlite3_vfs* vfs, Kind kind, BlockCipher* cipher)
    : stored_(vfs),
      kind_(kind),
      layout_(LayoutOf(kind)),
      cipher_(cipher),
      block_(layout_.block, '\0') {}

int64_t EncryptedFile::StartOf(int64_t offset) const {
  return offset - (offset - layout_.clear) % layout_.block;
}

// Pages count up from 1, and frames down from -1.
int64_t EncryptedFile::NumberOf(int64_t start) const {
  const int64_t number = (start - layout_.clear) / layout_.block + 1;
  return kind_ == Kind::kLog ? -number : number;
}

int EncryptedFile::Load(int64_t start) {
  const int code =
      stored_.io().xRead(stored_.get(), block_.data(), layout_.block, layout_.shift + start);
  // A page that was freed before it was ever written is a hole in the file.
  if (code != SQLITE_OK || (kind_ == Kind::kDatabase && IsZeros(block_))) return code;
  return cipher_->Decrypt(NumberOf(start), block_) ? SQLITE_OK : SQLITE_CORRUPT;
}

int EncryptedFile::Store(int64_t start) {
  if (!IsZeros(absl::string_view(block_).substr(block_.size() - kPageReserveBytes)))
    return SQLITE_IOERR_WRITE;
  cipher_->Encrypt(NumberOf(start), block_);
  return stored_.io().xWrite(stored_.get(), block_.data(), layout_.block, layout_.shift + start);
}

// SQLite rewrites a part of a frame only within the transaction that added the frame.
int EncryptedFile::Patch(int64_t start, size_t within, absl::string_view bytes) {
  if (Load(start) != SQLITE_OK) return SQLITE_IOERR_WRITE;
  bytes.copy(&block_[within], bytes.size());
  return Store(start);
}

int EncryptedFile::Flush() {
  return head_.empty() ? SQLITE_OK : Patch(head_start_, 0, std::exchange(head_, {}));
}

int EncryptedFile::Read(void* buffer, int length, int64_t offset) {
  if (const int code = Flush(); code != SQLITE_OK) return code;
  if (offset + length <= layout_.clear)
    return stored_.io().xRead(stored_.get(), buffer, length, offset);
  const int64_t start = StartOf(offset);
  if (offset < layout_.clear || offset + length > start + layout_.block) return SQLITE_IOERR_READ;
  const int code = Load(start);
  if (code == SQLITE_OK) {
    std::memcpy(buffer, &block_[static_cast<size_t>(offset - start)], length);
    return SQLITE_OK;
  }
  std::memset(buffer, 0, length);
  // Two reads may meet a block that a crash has torn, and must see zeros: that of a whole frame,
  // which looks for the end of the log, and that of the header, before the log has mended it.
  const bool may_be_torn =
      kind_ == Kind::kLog ? length == layout_.block : offset + length <= kDatabaseHeaderBytes;
  return code == SQLITE_CORRUPT && may_be_torn ? SQLITE_OK : code;
}

int EncryptedFile::Write(const void* data, int length, int64_t offset) {
  const bool follows_head = offset == head_start_ + static_cast<int64_t>(head_.size()) &&
                            head_.size() + length == block_.size();
  if (const int code = follows_head ? SQLITE_OK : Flush(); code != SQLITE_OK) return code;
  if (offset + length <= layout_.clear)
    return stored_.io().xWrite(stored_.get(), data, length, offset);
  const int64_t start = StartOf(offset);
  if (offset < layout_.clear || offset + length > start + layout_.block) return SQLITE_IOERR_WRITE;
  const absl::string_view bytes(static_cast<const char*>(data), length);
  if (head_.size() + bytes.size() == block_.size()) {
    block_.assign(head_).append(bytes.data(), bytes.size());
    head_.clear();
    return Store(start);
  }
  if (offset > start) return Patch(start, static_cast<size_t>(offset - start), bytes);
  head_.assign(bytes.data(), bytes.size());
  head_start_ = start;
  return SQLITE_OK;
}

int EncryptedFile::Truncate(int64_t size) {
  const int code = Flush();
  return code != SQLITE_OK ? code : stored_.io().xTruncate(stored_.get(), layout_.shift + size);
}

int EncryptedFile::Sync(int flags) {
  const int code = Flush();
  return code != SQLITE_OK ? code : stored_.io().xSync(stored_.get(), flags);
}

int EncryptedFile::Size(sqlite3_int64* size) {
  if (const int code = Flush(); code != SQLITE_OK) return code;
  const int code = stored_.io().xFileSize(stored_.get(), size);
  *size = std::max<sqlite3_int64>(0, *size - layout_.shift);
  return code;
}

}  // namespace caravan
