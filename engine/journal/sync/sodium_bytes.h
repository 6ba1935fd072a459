// What every caller of libsodium needs.
#pragma once

#include <sodium.h>

#include <cstdlib>
#include <string>

#include "absl/strings/string_view.h"

namespace caravan::sodium {

inline const unsigned char* In(absl::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}
inline unsigned char* Out(std::string& bytes) {
  return reinterpret_cast<unsigned char*>(bytes.data());
}

inline void Wipe(std::string& secret) { sodium_memzero(secret.data(), secret.size()); }

// It fails only where the system has no source of randomness, and then no key can be made safely.
inline void Start() {
  static const bool kStarted = sodium_init() >= 0;
  if (!kStarted) std::abort();
}

}  // namespace caravan::sodium
