#include "server/maps/map_upload.h"

#include <filesystem>
#include <fstream>

#include "absl/strings/escaping.h"
#include "engine/journal/sync/crypto.h"
#include "server/maps/base_map.h"
#include "server/maps/mbtiles.h"
#include "server/maps/messages.h"

namespace caravan {
namespace {

absl::Status AppendMapPiece(Survey& survey, const std::string& path, const MapUploadPiece& piece) {
  std::error_code absent;
  if (piece.offset > 0 && std::filesystem::file_size(path, absent) != piece.offset)
    return MakeError(messages::kBaseMapChanged);
  if (piece.offset + piece.bytes.size() > piece.size) return MakeError(messages::kDamagedBaseMap);
  RETURN_IF_ERROR(CheckBaseMapFits(survey, piece.size - piece.offset));
  if (piece.offset == 0 && !piece.bytes.starts_with(kPmtilesMagic) &&
      !piece.bytes.starts_with(kMbtilesMagic))
    return MakeError(messages::kNotABaseMap);
  std::ofstream out(path, std::ios::binary | std::ios::app);
  out << piece.bytes;
  out.close();
  return out ? absl::OkStatus() : MakeError(messages::kBaseMapNotWritten, {{"path", path}});
}

}  // namespace

absl::Status TakeMapPiece(Survey& survey, absl::string_view actor, const MapUploadPiece& piece) {
  const std::string folder = BaseMapPath(survey.database().path()) + ".upload";
  const std::string path = absl::StrCat(
      folder, "/", absl::BytesToHexString(Hash({piece.sender, absl::StrCat(piece.size)})));
  std::error_code ignored;
  if (piece.offset == 0) {
    std::filesystem::remove_all(folder, ignored);
    std::filesystem::create_directory(folder, ignored);
  }
  absl::Status status = AppendMapPiece(survey, path, piece);
  if (status.ok() && piece.offset + piece.bytes.size() < piece.size) return status;
  if (status.ok()) status = AddBaseMap(survey, actor, path, piece.credit);
  for (const std::string& left : {path, path + "-wal", path + "-shm", folder})
    std::filesystem::remove(left, ignored);
  return status;
}

}  // namespace caravan
