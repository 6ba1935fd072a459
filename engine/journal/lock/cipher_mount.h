// An SQLite storage layer that encrypts whatever passes through it to another.
#pragma once

#include <memory>
#include <string>

#include "absl/strings/string_view.h"

namespace caravan {

// Offers itself to SQLite under name() for as long as it lives, for one connection. Destroying it
// erases its key.
class CipherMount {
 public:
  // `vfs` is a StoreLocation's. Requires a key of kKeyBytes.
  CipherMount(const std::string& vfs, absl::string_view page_key);
  ~CipherMount();
  CipherMount(const CipherMount&) = delete;
  CipherMount& operator=(const CipherMount&) = delete;

  const std::string& name() const { return name_; }

  struct Vfs;

 private:
  std::string name_;
  std::unique_ptr<Vfs> vfs_;
};

}  // namespace caravan
