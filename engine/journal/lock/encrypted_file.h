// One file of a locked store, which SQLite reads and writes as if it were not encrypted.
//
// A block is a page of the database, or a frame of its write-ahead log: a header and a page. SQLite
// leaves the end of each page unused, and there go the block's nonce and tag, so that blocks keep
// their size and place. A frame's header is encrypted too, since its checksum is linear in the
// page, and would give away what one keystroke changed.
#pragma once

#include <cstdint>
#include <string>

#include "engine/journal/lock/vfs_file.h"

namespace caravan {

constexpr int kLockedPageBytes = 4096;
constexpr int kPageReserveBytes = 40;
// The database's pages follow its lock, which takes the room of one.
constexpr int kLockHeaderBytes = kLockedPageBytes;

// XChaCha20-Poly1305 in place. A block is bound to its file and its number.
class BlockCipher {
 public:
  // Requires a key of kKeyBytes.
  explicit BlockCipher(absl::string_view key);
  ~BlockCipher();
  BlockCipher(const BlockCipher&) = delete;
  BlockCipher& operator=(const BlockCipher&) = delete;

  void Encrypt(int64_t number, std::string& block);
  bool Decrypt(int64_t number, std::string& block) const;

 private:
  std::string key_;
  std::string nonce_;  // Random at first, and then counted up.
};

// The calls are those of sqlite3_io_methods, and return SQLite's codes.
class EncryptedFile {
 public:
  // The rollback journal is left as it is. Only the making of an empty store uses it, so it never
  // holds a page.
  enum class Kind { kDatabase, kLog, kJournal };

  // `cipher` must outlive the file.
  EncryptedFile(sqlite3_vfs* vfs, Kind kind, BlockCipher* cipher);

  VfsFile& stored() { return stored_; }
  int Read(void* buffer, int length, int64_t offset);
  int Write(const void* data, int length, int64_t offset);
  int Truncate(int64_t size);
  int Sync(int flags);
  int Size(sqlite3_int64* size);

 private:
  struct Layout {
    int64_t shift;  // Stored bytes that SQLite does not see.
    int64_t clear;  // Bytes before the first block.
    int block;
  };
  static Layout LayoutOf(Kind kind);

  // Both use `block_`, and take the offset at which the block starts.
  int Load(int64_t start);
  int Store(int64_t start);
  int Patch(int64_t start, size_t within, absl::string_view bytes);
  int Flush();
  int64_t StartOf(int64_t offset) const;
  int64_t NumberOf(int64_t start) const;

  VfsFile stored_;
  Kind kind_;
  Layout layout_;
  BlockCipher* cipher_;
  std::string block_;
  // SQLite writes a frame's header and then its page. The header waits here.
  std::string head_;
  int64_t head_start_ = 0;
};

}  // namespace caravan
