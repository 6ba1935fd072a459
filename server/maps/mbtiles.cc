#include "server/maps/mbtiles.h"

#include <sqlite3.h>

#include "absl/cleanup/cleanup.h"
#include "engine/journal/storage/sqlite.h"
#include "server/maps/messages.h"

namespace caravan {

absl::StatusOr<MbtilesFile> MbtilesFile::Open(const std::string& path, uint64_t size) {
  MbtilesFile file;
  file.size_ = size;
  sqlite3* handle = nullptr;
  // To SQLite, some bare names are not files.
  const std::string name = path.starts_with('/') ? path : "./" + path;
  const int code = sqlite3_open_v2(name.c_str(), &handle, SQLITE_OPEN_READONLY, nullptr);
  file.handle_.reset(handle, sqlite3_close);
  if (code != SQLITE_OK) return MakeError(messages::kUnreadableBaseMap);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, kMaxTileBytes);
  std::string credit;
  RETURN_IF_ERROR(file.Query("SELECT name, value FROM metadata", [&](sqlite3_stmt* statement) {
    const SqlRow row(statement);
    if (row.Bytes(0) == "attribution") credit = row.Text(1);
    if (row.Bytes(0) == "json") file.notes_ = ParseTileNotes(row.Bytes(1)).value_or(TileNotes());
    return absl::OkStatus();
  }));
  if (!credit.empty()) file.notes_.credit = credit;
  return file;
}

absl::Status MbtilesFile::Query(const char* sql,
                                absl::FunctionRef<absl::Status(sqlite3_stmt*)> visit) {
  // A table may be a view that never ends. A sound one takes less than a step for each byte.
  constexpr int kStepsAtOnce = 1000;
  auto turns = static_cast<int64_t>(1000 + 2 * size_ / kStepsAtOnce);
  sqlite3_progress_handler(
      handle_.get(), kStepsAtOnce,
      [](void* left) { return --*static_cast<int64_t*>(left) < 0 ? 1 : 0; }, &turns);
  sqlite3_stmt* statement = nullptr;
  const absl::Cleanup finish = [&] {
    sqlite3_finalize(statement);
    sqlite3_progress_handler(handle_.get(), 0, nullptr, nullptr);
  };
  int code = sqlite3_prepare_v2(handle_.get(), sql, -1, &statement, nullptr);
  if (code == SQLITE_ERROR) return MakeError(messages::kNotABaseMap);
  if (code == SQLITE_OK) {
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) RETURN_IF_ERROR(visit(statement));
  }
  if (code == SQLITE_TOOBIG) return BaseMapTooLarge();
  return code == SQLITE_DONE ? absl::OkStatus() : MakeError(messages::kDamagedBaseMap);
}

absl::Status MbtilesFile::ForEachTile(VisitTile visit) {
  return Query("SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles",
               [&](sqlite3_stmt* statement) {
                 const SqlRow row(statement);
                 const int64_t zoom = row.Integer(0);
                 if (zoom < 0 || zoom > kMaxTileZoom) return MakeError(messages::kDamagedBaseMap);
                 const int64_t side = int64_t{1} << zoom;
                 const int64_t x = row.Integer(1);
                 const int64_t from_south = row.Integer(2);
                 // Some tools write a margin of tiles beyond the edge of the world.
                 if (x < 0 || from_south < 0 || x >= side || from_south >= side)
                   return absl::OkStatus();
                 return visit(TileId(static_cast<int>(zoom), static_cast<uint32_t>(x),
                                     static_cast<uint32_t>(side - 1 - from_south)),
                              1, row.Bytes(3));
               });
}

}  // namespace caravan
