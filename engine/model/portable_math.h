// exp and log from +, −, × and ÷ alone. libm's last bit differs between machines, and could change
// a draw.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numbers>

namespace caravan {

// Good to about 1e-12, relative. The argument is cut to ±700.
inline double PortableExp(double x) {
  x = std::clamp(x, -700.0, 700.0);
  const auto twos = static_cast<int64_t>(x * std::numbers::log2e + 1024.5) - 1024;
  const double r = x - static_cast<double>(twos) * std::numbers::ln2;
  const double r2 = r * r;
  // The Padé approximant of order 5.
  const double even = 30240 + r2 * (3360 + r2 * 30);
  const double odd = r * (15120 + r2 * (420 + r2));
  return (even + odd) / (even - odd) * std::bit_cast<double>((twos + 1023) << 52);
}

// Good to about 1e-12. Requires a positive, normal number.
inline double PortableLog(double x) {
  const int64_t twos =
      (std::bit_cast<int64_t>(x) - std::bit_cast<int64_t>(std::numbers::sqrt2 / 2)) >> 52;
  const auto near_one = std::bit_cast<double>(std::bit_cast<int64_t>(x) - twos * (1LL << 52));
  const double s = (near_one - 1) / (near_one + 1);
  const double t = s * s;
  const double series =
      1 + t * (1. / 3 + t * (1. / 5 + t * (1. / 7 + t * (1. / 9 + t * (1. / 11 + t * (1. / 13))))));
  return 2 * s * series + static_cast<double>(twos) * std::numbers::ln2;
}

inline double Logit(double share) { return PortableLog(share / (1 - share)); }
inline double InverseLogit(double logit) { return 1 / (1 + PortableExp(-logit)); }

}  // namespace caravan
