// Tiles of the web's Mercator grid: their ids, their kinds, and the limits on a base map.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace caravan {

constexpr int kMaxTileZoom = 24;
constexpr uint64_t kMaxBaseMapBytes = 4'000'000'000;
constexpr size_t kMaxBaseMapTiles = 10'000'000;
constexpr size_t kMaxTileBytes = 16'000'000;  // Also once it is inflated.
absl::Status BaseMapTooLarge();

// As in PMTiles: zoom after zoom, and within each along a Hilbert curve. So the tiles that cover
// one tile at a closer zoom have consecutive ids. y counts from the north.
uint64_t TileId(int zoom, uint32_t x, uint32_t y);
uint64_t FirstTileId(int zoom);
int ZoomOfTile(uint64_t id);

// From the second on, their numbers are the tile types of PMTiles.
enum class TileKind { kVector, kGzippedVector, kPng, kJpeg, kWebp, kAvif };
inline bool IsPicture(TileKind kind) { return kind >= TileKind::kPng; }
// Nothing if the tile is damaged or of another kind.
std::optional<TileKind> KindOfTile(absl::string_view tile);

// Nothing if the bytes are not gzip, or would give more than kMaxTileBytes.
std::optional<std::string> InflateGzip(absl::string_view bytes);

// Takes one of protobuf's varints off the front. Nothing if it is cut short.
std::optional<uint64_t> TakeVarint(absl::string_view& bytes);

// What a file says about its tiles.
struct TileNotes {
  std::string credit;
  std::vector<std::string> layers = {};  // Of vector tiles.
  std::string id = {};                   // Of a map that Caravan has stored. Each has a new one.
};
// From the metadata of PMTiles, which MBTiles calls "json". Nothing if that is no JSON object.
std::optional<TileNotes> ParseTileNotes(absl::string_view metadata);
std::string EncodeTileNotes(const TileNotes& notes);

// `run` tiles with consecutive ids have these bytes.
using VisitTile =
    absl::FunctionRef<absl::Status(uint64_t id, uint32_t run, absl::string_view bytes)>;

}  // namespace caravan
