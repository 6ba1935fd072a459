#include "server/api/failure_limiter.h"

#include <algorithm>

namespace caravan {
namespace {

constexpr size_t kMostAddresses = 1'000;

}  // namespace

std::string FailureLimiter::KeyOf(const std::string& address) const {
  return clear_at_ms_.size() < kMostAddresses || clear_at_ms_.contains(address) ? address : "*";
}

bool FailureLimiter::Blocked(const std::string& address, int64_t now_ms) const {
  const auto found = clear_at_ms_.find(KeyOf(address));
  if (found == clear_at_ms_.end()) return false;
  const int64_t debt = found->second - now_ms;
  return debt > (kBurst - 1) * kRefillMs &&
         debt <= kBurst * kRefillMs;  // More: the clock went back.
}

void FailureLimiter::Fail(const std::string& address, int64_t now_ms) {
  std::erase_if(clear_at_ms_, [now_ms](const auto& entry) {
    return entry.second <= now_ms || entry.second > now_ms + kBurst * kRefillMs;
  });
  int64_t& clear_at = clear_at_ms_[KeyOf(address)];
  clear_at = std::min(std::max(clear_at, now_ms) + kRefillMs, now_ms + kBurst * kRefillMs);
}

}  // namespace caravan
