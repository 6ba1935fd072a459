#include "server/maps/pmtiles.h"

#include <algorithm>
#include <vector>

#include "absl/strings/match.h"
#include "server/maps/messages.h"

namespace caravan {
namespace {

// Places in the header. Each of the first four has a section's offset, and then its length.
enum PmtilesField : size_t {
  kRootField = 8,
  kMetadataField = 24,
  kLeavesField = 40,
  kTilesField = 56,
  kDirectoryPackingField = 97,
  kTilePackingField = 98,
  kTileTypeField = 99,
  kMinZoomField = 100,
  kMaxZoomField = 101,
  kPmtilesHeaderBytes = 127
};
constexpr char kPmtilesPlain = 1;
constexpr char kPmtilesGzip = 2;
constexpr size_t kMostRootBytes = 16384 - kPmtilesHeaderBytes;
constexpr int kMostDirectoryDepth = 3;

absl::Status DamagedPmtiles() { return MakeError(messages::kDamagedBaseMap); }

void AppendLittleEndian(uint64_t number, int bytes, std::string& out) {
  for (int i = 0; i < bytes; ++i) out += static_cast<char>(number >> (8 * i));
}

std::string EncodeDirectory(std::span<const TileEntry> entries) {
  std::string out;
  const auto put = [&out](uint64_t number) {
    for (; number >= 128; number >>= 7) out += static_cast<char>(number | 128);
    out += static_cast<char>(number);
  };
  put(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) put(entries[i].id - (i > 0 ? entries[i - 1].id : 0));
  for (const TileEntry& entry : entries) put(entry.run);
  for (const TileEntry& entry : entries) put(entry.length);
  for (size_t i = 0; i < entries.size(); ++i) {
    const bool follows =
        i > 0 && entries[i].offset == entries[i - 1].offset + entries[i - 1].length;
    put(follows ? 0 : entries[i].offset + 1);
  }
  return out;
}

absl::StatusOr<std::vector<TileEntry>> DecodeDirectory(absl::string_view bytes) {
  bool sound = true;
  const auto take = [&](uint64_t most) {
    const uint64_t number = TakeVarint(bytes).value_or(UINT64_MAX);
    sound &= number <= most;
    return sound ? number : 0;
  };
  std::vector<TileEntry> entries(take(bytes.size() / 4));
  uint64_t id = 0;
  for (TileEntry& entry : entries) entry.id = id += take(FirstTileId(kMaxTileZoom + 1));
  for (TileEntry& entry : entries) entry.run = static_cast<uint32_t>(take(UINT32_MAX));
  for (TileEntry& entry : entries) entry.length = static_cast<uint32_t>(take(UINT32_MAX));
  uint64_t end = 0;
  for (TileEntry& entry : entries) {
    const uint64_t written = take(kMaxBaseMapBytes);
    entry.offset = written == 0 ? end : written - 1;
    end = entry.offset + entry.length;
  }
  if (!sound || entries.empty()) return DamagedPmtiles();
  return entries;
}

// The root directory, and the leaves that it points to if it cannot hold all the entries itself.
std::pair<std::string, std::string> EncodeDirectories(std::span<const TileEntry> entries) {
  constexpr size_t kSmallestLeaf = 2048;
  if (entries.size() <= kSmallestLeaf) {
    std::string root = EncodeDirectory(entries);
    if (root.size() <= kMostRootBytes) return {std::move(root), ""};
  }
  constexpr size_t kMostLeaves = 1000;  // A pointer takes 16 bytes at most.
  const size_t each = std::max(kSmallestLeaf, entries.size() / kMostLeaves + 1);
  std::vector<TileEntry> pointers;
  std::string leaves;
  for (size_t first = 0; first < entries.size(); first += each) {
    const std::string leaf =
        EncodeDirectory(entries.subspan(first, std::min(each, entries.size() - first)));
    pointers.push_back({entries[first].id, leaves.size(), static_cast<uint32_t>(leaf.size()), 0});
    leaves += leaf;
  }
  return {EncodeDirectory(pointers), std::move(leaves)};
}

}  // namespace

std::string EncodePmtilesIndex(TileKind kind, const TileNotes& notes,
                               std::span<const TileEntry> entries, uint64_t tile_bytes) {
  const auto [root, leaves] = EncodeDirectories(entries);
  const std::string metadata = EncodeTileNotes(notes);
  std::string out = kPmtilesMagic;
  uint64_t offset = kPmtilesHeaderBytes;
  for (const uint64_t length : {root.size(), metadata.size(), leaves.size(), tile_bytes}) {
    AppendLittleEndian(offset, 8, out);
    AppendLittleEndian(length, 8, out);
    offset += length;
  }
  out.resize(kDirectoryPackingField);  // Three counts that may be unknown; and it is not clustered.
  out += kPmtilesPlain;
  out += kind == TileKind::kGzippedVector ? kPmtilesGzip : kPmtilesPlain;
  out += static_cast<char>(std::max(kind, TileKind::kGzippedVector));
  out += static_cast<char>(ZoomOfTile(entries.front().id));
  out += static_cast<char>(ZoomOfTile(entries.back().id + entries.back().run - 1));
  for (const int64_t degrees : {-180, -85, 180, 85})
    AppendLittleEndian(static_cast<uint64_t>(degrees * 10'000'000), 4, out);
  out += out[kMinZoomField];  // The zoom to open at.
  out.resize(kPmtilesHeaderBytes);
  return absl::StrCat(out, root, metadata, leaves);
}

absl::StatusOr<PmtilesFile> PmtilesFile::Open(const std::string& path) {
  PmtilesFile file;
  file.file_.open(path, std::ios::binary | std::ios::ate);
  if (!file.file_) return MakeError(messages::kUnreadableBaseMap);
  file.size_ = static_cast<uint64_t>(file.file_.tellg());
  ASSIGN_OR_RETURN(file.header_, file.Read(0, kPmtilesHeaderBytes));
  if (!absl::StartsWith(file.header_, kPmtilesMagic)) return MakeError(messages::kNotABaseMap);
  for (const size_t section : {kRootField, kMetadataField, kLeavesField, kTilesField}) {
    const uint64_t offset = file.HeaderNumber(section);
    if (offset > file.size_ || file.HeaderNumber(section + 8) > file.size_ - offset)
      return DamagedPmtiles();
  }
  if (file.header_[kDirectoryPackingField] > kPmtilesGzip)
    return MakeError(messages::kUnknownTiles, {{"zoom", file.min_zoom()}});
  const uint64_t length = file.HeaderNumber(kMetadataField + 8);
  if (length == 0) return file;
  ASSIGN_OR_RETURN(const std::string metadata,
                   file.ReadPacked(file.HeaderNumber(kMetadataField), length));
  std::optional<TileNotes> notes = ParseTileNotes(metadata);
  if (!notes) return DamagedPmtiles();
  file.notes_ = *std::move(notes);
  return file;
}

TileKind PmtilesFile::kind() const {
  const auto kind = static_cast<TileKind>(header_[kTileTypeField]);
  return IsPicture(kind) || header_[kTilePackingField] == kPmtilesGzip ? kind : TileKind::kVector;
}

int PmtilesFile::min_zoom() const { return static_cast<uint8_t>(header_[kMinZoomField]); }

int PmtilesFile::max_zoom() const {
  return std::min<int>(static_cast<uint8_t>(header_[kMaxZoomField]), kMaxTileZoom);
}

uint64_t PmtilesFile::HeaderNumber(size_t at) const {
  uint64_t number = 0;
  for (size_t i = 8; i > 0; --i) number = number << 8 | static_cast<uint8_t>(header_[at + i - 1]);
  return number;
}

absl::StatusOr<std::string> PmtilesFile::Read(uint64_t offset, uint64_t length) {
  if (offset > size_ || length > size_ - offset) return DamagedPmtiles();
  if (length > kMaxTileBytes) return BaseMapTooLarge();
  std::string bytes(length, '\0');
  file_.seekg(static_cast<std::streamoff>(offset));
  if (!file_.read(bytes.data(), static_cast<std::streamsize>(length))) return DamagedPmtiles();
  return bytes;
}

absl::StatusOr<std::string> PmtilesFile::ReadTileBytes(uint64_t offset, uint64_t length) {
  if (offset + length > HeaderNumber(kTilesField + 8)) return DamagedPmtiles();
  return Read(HeaderNumber(kTilesField) + offset, length);
}

absl::StatusOr<std::string> PmtilesFile::ReadPacked(uint64_t offset, uint64_t length) {
  ASSIGN_OR_RETURN(std::string bytes, Read(offset, length));
  if (header_[kDirectoryPackingField] != kPmtilesGzip) return bytes;
  std::optional<std::string> plain = InflateGzip(bytes);
  if (!plain) return DamagedPmtiles();
  return *std::move(plain);
}

// Ids must rise throughout, so no directory can be visited twice.
absl::Status PmtilesFile::Walk(uint64_t offset, uint64_t length, int depth, uint64_t& next_id,
                               VisitEntry visit) {
  if (depth > kMostDirectoryDepth) return DamagedPmtiles();
  ASSIGN_OR_RETURN(const std::string bytes, ReadPacked(offset, length));
  ASSIGN_OR_RETURN(const std::vector<TileEntry> entries, DecodeDirectory(bytes));
  for (const TileEntry& entry : entries) {
    if (entry.id < next_id || entry.id + entry.run > FirstTileId(kMaxTileZoom + 1))
      return DamagedPmtiles();
    next_id = entry.id + entry.run;
    RETURN_IF_ERROR(entry.run > 0 ? visit(entry)
                                  : Walk(HeaderNumber(kLeavesField) + entry.offset, entry.length,
                                         depth + 1, next_id, visit));
  }
  return absl::OkStatus();
}

absl::Status PmtilesFile::ForEachEntry(VisitEntry visit) {
  uint64_t next_id = 0;
  return Walk(HeaderNumber(kRootField), HeaderNumber(kRootField + 8), 0, next_id, visit);
}

absl::Status PmtilesFile::ForEachTile(VisitTile visit) {
  return ForEachEntry([&](const TileEntry& entry) -> absl::Status {
    ASSIGN_OR_RETURN(const std::string bytes, ReadTileBytes(entry.offset, entry.length));
    return visit(entry.id, entry.run, bytes);
  });
}

}  // namespace caravan
