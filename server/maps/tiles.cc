#include "server/maps/tiles.h"

#include <zlib.h>

#include <array>
#include <tuple>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "server/maps/messages.h"

namespace caravan {
namespace {

// A vector tile is a list of layers, each in field 3 of a protobuf message.
bool IsListOfLayers(absl::string_view tile) {
  while (absl::ConsumePrefix(&tile, "\x1a")) {
    const std::optional<uint64_t> length = TakeVarint(tile);
    if (!length || *length > tile.size()) return false;
    tile.remove_prefix(*length);
  }
  return tile.empty();
}

std::string TextMember(const Json& object, const char* name) {
  const auto found = object.find(name);
  return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

}  // namespace

absl::Status BaseMapTooLarge() {
  return MakeError(messages::kBaseMapTooLarge, {{"megabytes", kMaxBaseMapBytes / 1'000'000},
                                                {"tiles", kMaxBaseMapTiles},
                                                {"tile_megabytes", kMaxTileBytes / 1'000'000}});
}

uint64_t FirstTileId(int zoom) { return ((uint64_t{1} << (2 * zoom)) - 1) / 3; }

uint64_t TileId(int zoom, uint32_t x, uint32_t y) {
  uint64_t id = FirstTileId(zoom);
  for (uint32_t side = (uint32_t{1} << zoom) / 2; side > 0; side /= 2) {
    const bool east = (x & side) != 0;
    const bool south = (y & side) != 0;
    id += uint64_t{side} * side * ((east ? 3U : 0U) ^ (south ? 1U : 0U));
    if (south) continue;
    if (east) std::tie(x, y) = std::pair(~x, ~y);
    std::swap(x, y);
  }
  return id;
}

int ZoomOfTile(uint64_t id) {
  int zoom = 0;
  while (zoom < kMaxTileZoom && FirstTileId(zoom + 1) <= id) ++zoom;
  return zoom;
}

std::optional<TileKind> KindOfTile(absl::string_view tile) {
  const auto has = [tile](size_t at, absl::string_view bytes) {
    return at <= tile.size() && absl::StartsWith(tile.substr(at), bytes);
  };
  if (has(0, "\x89PNG") && tile.rfind("IEND") != absl::string_view::npos) return TileKind::kPng;
  if (has(0, "\xff\xd8\xff")) return TileKind::kJpeg;
  if (has(0, "RIFF") && has(8, "WEBP")) return TileKind::kWebp;
  if (has(4, "ftypavif")) return TileKind::kAvif;
  if (IsListOfLayers(tile)) return TileKind::kVector;
  const std::optional<std::string> plain = InflateGzip(tile);
  if (plain && IsListOfLayers(*plain)) return TileKind::kGzippedVector;
  return std::nullopt;
}

std::optional<std::string> InflateGzip(absl::string_view bytes) {
  constexpr int kGzipOnly = 15 + 16;
  z_stream stream = {};
  if (inflateInit2(&stream, kGzipOnly) != Z_OK) return std::nullopt;
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string plain;
  std::array<char, 16384> buffer;
  int code = Z_OK;
  while (code == Z_OK && plain.size() <= kMaxTileBytes) {
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    code = inflate(&stream, Z_NO_FLUSH);
    plain.append(buffer.data(), buffer.size() - stream.avail_out);
  }
  inflateEnd(&stream);
  if (code != Z_STREAM_END) return std::nullopt;
  return plain;
}

std::optional<uint64_t> TakeVarint(absl::string_view& bytes) {
  uint64_t number = 0;
  for (int shift = 0; shift < 63 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<uint8_t>(bytes.front());
    bytes.remove_prefix(1);
    number |= uint64_t{byte & 127U} << shift;
    if (byte < 128) return number;
  }
  return std::nullopt;
}

std::optional<TileNotes> ParseTileNotes(absl::string_view metadata) {
  constexpr size_t kMostLayers = 200;
  // Nothing that is wanted lies deeper, and the parser would take any depth.
  const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= 3; };
  const Json json = Json::parse(metadata.begin(), metadata.end(), shallow, false);
  if (!json.is_object()) return std::nullopt;
  TileNotes notes = {TextMember(json, "attribution"), {}, TextMember(json, "caravan_id")};
  if (!json.contains("vector_layers")) return notes;
  for (const Json& layer : json["vector_layers"]) {
    if (notes.layers.size() < kMostLayers) notes.layers.push_back(TextMember(layer, "id"));
  }
  return notes;
}

std::string EncodeTileNotes(const TileNotes& notes) {
  Json layers = Json::array();
  for (const std::string& layer : notes.layers)
    layers.push_back({{"id", layer}, {"fields", Json::object()}});
  return JsonText(
      {{"attribution", notes.credit}, {"vector_layers", layers}, {"caravan_id", notes.id}});
}

}  // namespace caravan
