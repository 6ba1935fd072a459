// Reads MBTiles: an SQLite file with a table of tiles and one of metadata.
#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/maps/tiles.h"

struct sqlite3;
struct sqlite3_stmt;

namespace caravan {

constexpr char kMbtilesMagic[] = "SQLite format 3";

class MbtilesFile {
 public:
  static absl::StatusOr<MbtilesFile> Open(const std::string& path, uint64_t size);

  const TileNotes& notes() const { return notes_; }
  // In no particular order, but in the same one each time.
  absl::Status ForEachTile(VisitTile visit);

 private:
  MbtilesFile() = default;
  absl::Status Query(const char* sql, absl::FunctionRef<absl::Status(sqlite3_stmt*)> visit);

  std::shared_ptr<sqlite3> handle_;
  uint64_t size_ = 0;
  TileNotes notes_;
};

}  // namespace caravan
