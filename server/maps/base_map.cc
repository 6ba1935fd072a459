#include "server/maps/base_map.h"

#include <algorithm>
#include <filesystem>
#include <unordered_map>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "engine/support/files.h"
#include "engine/support/text.h"
#include "server/maps/mbtiles.h"
#include "server/maps/messages.h"

namespace caravan {
namespace {

constexpr uint64_t kRoomForRecords = 500'000'000;
constexpr size_t kMostCreditBytes = 400;

// A file's credit is usually HTML, with links.
std::string WithoutMarkup(absl::string_view html) {
  std::string text;
  bool in_tag = false;
  for (const char c : html) {
    in_tag |= c == '<';
    if (!in_tag) text += c;
    in_tag &= c != '>';
  }
  return absl::StrReplaceAll(text, {{"&copy;", "©"},
                                    {"&#169;", "©"},
                                    {"&amp;", "&"},
                                    {"&nbsp;", " "},
                                    {"&mdash;", "—"},
                                    {"&ndash;", "–"},
                                    {"&quot;", "\""}});
}

std::string ShortCredit(std::string text) {
  absl::RemoveExtraAsciiWhitespace(&text);
  text.resize(std::min(text.size(), kMostCreditBytes));
  while (!IsUtf8(text)) text.pop_back();
  return Printable(text);
}

// Where each tile will go in the stored file. Small tiles that are alike, as of sea, share a place.
class TileLayout {
 public:
  absl::Status Add(uint64_t id, uint32_t run, absl::string_view tile) {
    constexpr size_t kSmallTileBytes = 2048;
    constexpr size_t kMostSmallTiles = 20'000;
    if (tile.empty()) return absl::OkStatus();
    if (entries.size() == kMaxBaseMapTiles || bytes > kMaxBaseMapBytes) return BaseMapTooLarge();
    entries.push_back({id, bytes, static_cast<uint32_t>(tile.size()), run});
    if (tile.size() <= kSmallTileBytes) {
      if (const auto same = small_.find(std::string(tile)); same != small_.end()) {
        entries.back().offset = same->second;
        return absl::OkStatus();
      }
      if (small_.size() < kMostSmallTiles) small_.emplace(tile, bytes);
    }
    const std::optional<TileKind> own = KindOfTile(tile);
    if (!kind) kind = own;
    if (!own || (own != kind && !(IsPicture(*own) && IsPicture(*kind))))
      return MakeError(messages::kUnknownTiles, {{"zoom", ZoomOfTile(id)}});
    bytes += tile.size();
    return absl::OkStatus();
  }

  absl::StatusOr<std::string> Index(const TileNotes& notes) const {
    if (entries.empty()) return MakeError(messages::kEmptyBaseMap);
    std::vector<TileEntry> sorted = entries;
    std::stable_sort(sorted.begin(), sorted.end(),
                     [](const TileEntry& a, const TileEntry& b) { return a.id < b.id; });
    sorted.erase(std::unique(sorted.begin(), sorted.end(),
                             [](const TileEntry& a, const TileEntry& b) { return a.id == b.id; }),
                 sorted.end());
    return EncodePmtilesIndex(*kind, notes, sorted, bytes);
  }

  std::vector<TileEntry> entries;  // In the order that they came.
  uint64_t bytes = 0;
  std::optional<TileKind> kind;

 private:
  std::unordered_map<std::string, uint64_t> small_;
};

template <typename File>
absl::Status WriteTiles(File& file, const TileLayout& layout, std::ofstream& out) {
  size_t next = 0;
  uint64_t written = 0;
  RETURN_IF_ERROR(file.ForEachTile([&](uint64_t id, uint32_t, absl::string_view tile) {
    if (tile.empty()) return absl::OkStatus();
    if (next == layout.entries.size() || layout.entries[next].id != id ||
        layout.entries[next].length != tile.size())
      return MakeError(messages::kBaseMapChanged);
    if (layout.entries[next++].offset != written) return absl::OkStatus();
    out.write(tile.data(), static_cast<std::streamsize>(tile.size()));
    written += tile.size();
    return absl::OkStatus();
  }));
  return written == layout.bytes ? absl::OkStatus() : MakeError(messages::kBaseMapChanged);
}

// It reads the tiles twice, so that nothing is written for a file that is refused.
template <typename File>
absl::Status StoreTiles(Survey& survey, absl::StatusOr<File> file, const std::string& credit) {
  RETURN_IF_ERROR(file.status());
  TileLayout layout;
  RETURN_IF_ERROR(file->ForEachTile([&](uint64_t id, uint32_t run, absl::string_view tile) {
    return layout.Add(id, run, tile);
  }));
  TileNotes notes = file->notes();
  notes.credit = ShortCredit(credit.empty() ? WithoutMarkup(notes.credit) : credit);
  notes.id = absl::BytesToHexString(survey.environment().Secret(8));
  ASSIGN_OR_RETURN(const std::string index, layout.Index(notes));
  RETURN_IF_ERROR(CheckBaseMapFits(survey, index.size() + layout.bytes));
  const std::string path = BaseMapPath(survey.database().path());
  return PublishFile(path, IfPresent::kReplace, [&](const std::string& temporary) {
    std::ofstream out(temporary, std::ios::binary);
    out << index;
    RETURN_IF_ERROR(WriteTiles(*file, layout, out));
    out.close();
    return out ? absl::OkStatus() : MakeError(messages::kBaseMapNotWritten, {{"path", path}});
  });
}

}  // namespace

absl::StatusOr<std::optional<PmtilesFile>> OpenBaseMap(Survey& survey) {
  const std::string path = BaseMapPath(survey.database().path());
  std::error_code absent;
  if (!std::filesystem::exists(path, absent)) return std::nullopt;
  absl::StatusOr<PmtilesFile> file = PmtilesFile::Open(path);
  RETURN_IF_ERROR(At(path, file.status()));
  return std::optional(*std::move(file));
}

absl::StatusOr<PmtilesFile> NeedBaseMap(Survey& survey) {
  ASSIGN_OR_RETURN(std::optional<PmtilesFile> file, OpenBaseMap(survey));
  if (!file) return MakeError(messages::kNoBaseMap);
  return *std::move(file);
}

absl::Status CheckBaseMapFits(Survey& survey, uint64_t bytes) {
  if (survey.NeedPlan().ok() && survey.plan().coordinates() != v1::COORDINATES_DEGREES)
    return MakeError(messages::kBaseMapNeedsDegrees);
  if (bytes > kMaxBaseMapBytes) return BaseMapTooLarge();
  std::error_code unknown;
  if (std::filesystem::space(survey.database().path(), unknown).available < bytes + kRoomForRecords)
    return MakeError(messages::kNoRoomForBaseMap, {{"megabytes", kRoomForRecords / 1'000'000}});
  return absl::OkStatus();
}

absl::Status AddBaseMap(Survey& survey, absl::string_view actor, const std::string& path,
                        const std::string& credit) {
  std::error_code error;
  const uint64_t size = std::filesystem::file_size(path, error);
  if (error) return MakeError(messages::kUnreadableBaseMap);
  // Reading the open database as a plain file would drop its locks.
  if (std::filesystem::equivalent(path, survey.database().path(), error))
    return MakeError(messages::kNotABaseMap);
  RETURN_IF_ERROR(CheckBaseMapFits(survey, size));
  if (FileStartsWith(path, kPmtilesMagic)) {
    RETURN_IF_ERROR(StoreTiles(survey, PmtilesFile::Open(path), credit));
  } else if (FileStartsWith(path, kMbtilesMagic)) {
    RETURN_IF_ERROR(StoreTiles(survey, MbtilesFile::Open(path, size), credit));
  } else {
    return MakeError(messages::kNotABaseMap);
  }
  return survey.Audit(actor, "tiles", absl::StrCat("added a base map of ", size, " bytes"));
}

absl::Status RemoveBaseMap(Survey& survey, absl::string_view actor) {
  const std::string path = BaseMapPath(survey.database().path());
  std::error_code error;
  if (std::filesystem::remove(path, error))
    return survey.Audit(actor, "tiles", "removed the base map");
  return error ? MakeError(messages::kBaseMapNotWritten, {{"path", path}})
               : MakeError(messages::kNoBaseMap);
}

}  // namespace caravan
