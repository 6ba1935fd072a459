#include "server/intake/gis/geopackage_geometry.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "absl/strings/match.h"

namespace caravan {
namespace {

// Reads points and polygons alone, two levels deep at most, and never past its bytes.
class WellKnownBinary {
 public:
  explicit WellKnownBinary(absl::string_view bytes) : rest_(bytes) {}

  std::optional<StoredGeometry> Read() {
    const uint32_t kind = ReadKind();
    const bool several = kind == kMultiPoint || kind == kMultiPolygon;
    const uint32_t parts = several ? Next<uint32_t>() : 1;
    for (uint32_t part = 0; part < parts && whole_ && !stored_.other_kind; ++part)
      ReadPart(several ? ReadKind() : kind);
    return whole_ ? std::optional(std::move(stored_)) : std::nullopt;
  }

 private:
  static constexpr uint32_t kPoint = 1, kPolygon = 3, kMultiPoint = 4, kMultiPolygon = 6;

  template <typename Number>
  Number Next() {
    std::array<char, sizeof(Number)> bytes = {};
    whole_ &= rest_.size() >= bytes.size();
    if (!whole_) return 0;
    rest_.remove_prefix(rest_.copy(bytes.data(), bytes.size()));
    if (little_endian_ != (std::endian::native == std::endian::little))
      std::reverse(bytes.begin(), bytes.end());
    return std::bit_cast<Number>(bytes);
  }

  // The thousands say whether a vertex also has a height (1), a measure (2) or both (3).
  uint32_t ReadKind() {
    little_endian_ = Next<uint8_t>() == 1;
    const auto code = Next<uint32_t>();
    whole_ &= code < 4000;
    further_numbers_ = (code / 1000 + 1) / 2;
    return code % 1000;
  }

  Vertex NextVertex() {
    const Vertex at = {Next<double>(), Next<double>()};
    for (uint32_t i = 0; i < further_numbers_ && whole_; ++i) Next<double>();
    return at;
  }

  void ReadPart(uint32_t kind) {
    stored_.other_kind = kind != kPoint && kind != kPolygon;
    if (kind == kPoint) stored_.points.push_back(NextVertex());
    const uint32_t rings = kind == kPolygon ? Next<uint32_t>() : 0;
    for (uint32_t i = 0; i < rings && whole_; ++i) {
      Ring ring = {{}, i > 0};
      for (auto left = Next<uint32_t>(); left > 0 && whole_; --left)
        ring.vertices.push_back(NextVertex());
      if (!ring.vertices.empty()) stored_.rings.push_back(std::move(ring));
    }
  }

  absl::string_view rest_;
  StoredGeometry stored_;
  uint32_t further_numbers_ = 0;
  bool little_endian_ = true;
  bool whole_ = true;
};

}  // namespace

std::optional<StoredGeometry> ReadGeopackageGeometry(absl::string_view bytes) {
  constexpr size_t kHeaderBytes = 8;
  constexpr std::array<size_t, 5> kEnvelopeBytes = {0, 32, 48, 48, 64};
  constexpr int kEmptyFlag = 0x10;
  if (bytes.empty()) return StoredGeometry();
  if (bytes.size() < kHeaderBytes || !absl::StartsWith(bytes, "GP")) return std::nullopt;
  if ((bytes[3] & kEmptyFlag) != 0) return StoredGeometry();
  const size_t envelope = (bytes[3] >> 1) & 7;
  if (envelope >= kEnvelopeBytes.size() || bytes.size() < kHeaderBytes + kEnvelopeBytes[envelope])
    return std::nullopt;
  return WellKnownBinary(bytes.substr(kHeaderBytes + kEnvelopeBytes[envelope])).Read();
}

}  // namespace caravan
