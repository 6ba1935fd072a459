// Counts each address's failed attempts, in bounded memory.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace caravan {

// An address may fail kBurst times at once, and once more every kRefillMs.
class FailureLimiter {
 public:
  static constexpr int64_t kBurst = 10;
  static constexpr int64_t kRefillMs = 6'000;

  bool Blocked(const std::string& address, int64_t now_ms) const;
  void Fail(const std::string& address, int64_t now_ms);

 private:
  // Past the bound on addresses, all further ones share one allowance.
  std::string KeyOf(const std::string& address) const;

  std::map<std::string, int64_t> clear_at_ms_;  // When its failures will all be forgiven.
};

}  // namespace caravan
