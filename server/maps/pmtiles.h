// Reads and writes PMTiles, version 3: a header, directories of tiles, and the tiles' bytes.
// https://github.com/protomaps/PMTiles/blob/main/spec/v3/spec.md. Debian has no library for it.
#pragma once

#include <fstream>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "server/maps/tiles.h"

namespace caravan {

constexpr char kPmtilesMagic[] = "PMTiles\x03";

struct TileEntry {
  uint64_t id = 0;
  uint64_t offset = 0;  // Among the tiles' bytes.
  uint32_t length = 0;
  uint32_t run = 0;  // How many consecutive ids have those bytes. 0 points to a further directory.
};

// All of a file that comes before the tiles' bytes. `entries` are sorted by id, and not empty.
std::string EncodePmtilesIndex(TileKind kind, const TileNotes& notes,
                               std::span<const TileEntry> entries, uint64_t tile_bytes);

// For one thread at a time. It stays the same file if another takes its name.
class PmtilesFile {
 public:
  static absl::StatusOr<PmtilesFile> Open(const std::string& path);

  uint64_t size() const { return size_; }
  const TileNotes& notes() const { return notes_; }
  // These three are what the header claims.
  TileKind kind() const;
  int min_zoom() const;
  int max_zoom() const;

  // Any bytes of the file.
  absl::StatusOr<std::string> Read(uint64_t offset, uint64_t length);
  absl::StatusOr<std::string> ReadTileBytes(uint64_t offset, uint64_t length);

  // In the order of their ids.
  using VisitEntry = absl::FunctionRef<absl::Status(const TileEntry&)>;
  absl::Status ForEachEntry(VisitEntry visit);
  absl::Status ForEachTile(VisitTile visit);

 private:
  PmtilesFile() = default;

  uint64_t HeaderNumber(size_t at) const;
  // A directory or the metadata, inflated.
  absl::StatusOr<std::string> ReadPacked(uint64_t offset, uint64_t length);
  absl::Status Walk(uint64_t offset, uint64_t length, int depth, uint64_t& next_id,
                    VisitEntry visit);

  std::ifstream file_;
  uint64_t size_ = 0;
  std::string header_;
  TileNotes notes_;
};

}  // namespace caravan
