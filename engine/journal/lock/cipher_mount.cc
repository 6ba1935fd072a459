#include "engine/journal/lock/cipher_mount.h"

#include "absl/strings/str_cat.h"
#include "engine/journal/lock/encrypted_file.h"

namespace caravan {

struct CipherMount::Vfs : sqlite3_vfs {
  Vfs(sqlite3_vfs* under, absl::string_view key) : sqlite3_vfs(), below(under), cipher(key) {}
  sqlite3_vfs* below;
  BlockCipher cipher;
};

namespace {

struct CipherFile {
  sqlite3_file base;
  EncryptedFile* file;  // Owned, until xClose.
};

EncryptedFile& Encrypted(sqlite3_file* file) { return *reinterpret_cast<CipherFile*>(file)->file; }

// Passes a call on to the file or the layer below.
template <auto kMethod, typename... Arguments>
auto ToFileBelow(sqlite3_file* file, Arguments... arguments) {
  VfsFile& stored = Encrypted(file).stored();
  return (stored.io().*kMethod)(stored.get(), arguments...);
}
template <auto kMethod, typename... Arguments>
int ToVfsBelow(sqlite3_vfs* vfs, Arguments... arguments) {
  sqlite3_vfs* below = static_cast<CipherMount::Vfs*>(vfs)->below;
  return (below->*kMethod)(below, arguments...);
}

// Version 2 adds the log's shared index, which holds page numbers and no page.
sqlite3_io_methods MakeCipherMethods(int version) {
  using Io = sqlite3_io_methods;
  Io io = {};
  io.iVersion = version;
  io.xClose = [](sqlite3_file* file) {
    delete &Encrypted(file);
    return SQLITE_OK;
  };
  io.xRead = [](sqlite3_file* file, void* buffer, int length, sqlite3_int64 offset) {
    return Encrypted(file).Read(buffer, length, offset);
  };
  io.xWrite = [](sqlite3_file* file, const void* data, int length, sqlite3_int64 offset) {
    return Encrypted(file).Write(data, length, offset);
  };
  io.xTruncate = [](sqlite3_file* file, sqlite3_int64 size) {
    return Encrypted(file).Truncate(size);
  };
  io.xSync = [](sqlite3_file* file, int flags) { return Encrypted(file).Sync(flags); };
  io.xFileSize = [](sqlite3_file* file, sqlite3_int64* size) { return Encrypted(file).Size(size); };
  io.xLock = ToFileBelow<&Io::xLock, int>;
  io.xUnlock = ToFileBelow<&Io::xUnlock, int>;
  io.xCheckReservedLock = ToFileBelow<&Io::xCheckReservedLock, int*>;
  io.xFileControl = [](sqlite3_file*, int, void*) { return SQLITE_NOTFOUND; };
  io.xSectorSize = ToFileBelow<&Io::xSectorSize>;
  // SQLite's default on Unix and Windows. Without it SQLite syncs in the middle of a frame.
  io.xDeviceCharacteristics = [](sqlite3_file*) { return SQLITE_IOCAP_POWERSAFE_OVERWRITE; };
  io.xShmMap = ToFileBelow<&Io::xShmMap, int, int, int, void volatile**>;
  io.xShmLock = ToFileBelow<&Io::xShmLock, int, int, int>;
  io.xShmBarrier = ToFileBelow<&Io::xShmBarrier>;
  io.xShmUnmap = ToFileBelow<&Io::xShmUnmap, int>;
  return io;
}

int OpenEncrypted(sqlite3_vfs* vfs, const char* name, sqlite3_file* file, int flags, int* granted) {
  static const sqlite3_io_methods kAlone = MakeCipherMethods(1);
  static const sqlite3_io_methods kShared = MakeCipherMethods(2);
  using Kind = EncryptedFile::Kind;
  file->pMethods = nullptr;
  Kind kind = Kind::kJournal;
  if ((flags & SQLITE_OPEN_MAIN_DB) != 0) {
    kind = Kind::kDatabase;
  } else if ((flags & SQLITE_OPEN_WAL) != 0) {
    kind = Kind::kLog;
  } else if ((flags & SQLITE_OPEN_MAIN_JOURNAL) == 0) {
    return SQLITE_CANTOPEN;  // Temporary tables are kept in memory.
  }
  auto& mount = *static_cast<CipherMount::Vfs*>(vfs);
  auto opened = std::make_unique<EncryptedFile>(mount.below, kind, &mount.cipher);
  if (const int code = opened->stored().Open(name, flags, granted); code != SQLITE_OK) return code;
  const sqlite3_io_methods* methods = opened->stored().io().iVersion > 1 ? &kShared : &kAlone;
  *reinterpret_cast<CipherFile*>(file) = {{methods}, opened.release()};
  return SQLITE_OK;
}

}  // namespace

CipherMount::CipherMount(const std::string& vfs, absl::string_view page_key)
    : name_(absl::StrCat("caravan-cipher-", reinterpret_cast<uintptr_t>(this))),
      vfs_(std::make_unique<Vfs>(FindVfs(vfs), page_key)) {
  sqlite3_vfs& layer = *vfs_;
  layer.iVersion = 1;
  layer.szOsFile = sizeof(CipherFile);
  layer.mxPathname = vfs_->below->mxPathname;
  layer.zName = name_.c_str();
  layer.xOpen = OpenEncrypted;
  layer.xDelete = ToVfsBelow<&sqlite3_vfs::xDelete, const char*, int>;
  layer.xAccess = ToVfsBelow<&sqlite3_vfs::xAccess, const char*, int, int*>;
  layer.xFullPathname = ToVfsBelow<&sqlite3_vfs::xFullPathname, const char*, int, char*>;
  layer.xRandomness = ToVfsBelow<&sqlite3_vfs::xRandomness, int, char*>;
  layer.xSleep = ToVfsBelow<&sqlite3_vfs::xSleep, int>;
  layer.xCurrentTime = ToVfsBelow<&sqlite3_vfs::xCurrentTime, double*>;
  sqlite3_vfs_register(&layer, 0);
}

CipherMount::~CipherMount() { sqlite3_vfs_unregister(vfs_.get()); }

}  // namespace caravan
