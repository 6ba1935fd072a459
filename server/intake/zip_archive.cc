#include "server/intake/zip_archive.h"

#include <zip.h>

#include <algorithm>

#include "engine/support/status.h"
#include "server/intake/limits.h"

namespace caravan {

absl::Status ZipArchive::Damaged(const std::string& detail) const {
  return MakeError(*errors_.damaged, {{"detail", detail}});
}

absl::StatusOr<ZipArchive> ZipArchive::Open(absl::string_view bytes, Errors errors) {
  ZipArchive opened;
  opened.errors_ = errors;
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* archive = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, nullptr);
  if (archive == nullptr) {
    zip_source_free(source);
    return opened.Damaged("it is not a whole zip archive");
  }
  opened.archive_.reset(archive, zip_discard);
  opened.packed_ = bytes.size();
  return opened;
}

std::vector<std::string> ZipArchive::Names() const {
  std::vector<std::string> names;
  for (int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    if (const char* name = zip_get_name(archive_.get(), i, 0)) names.emplace_back(name);
  }
  return names;
}

bool ZipArchive::Has(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

absl::Status ZipArchive::Stream(const std::string& name,
                                absl::FunctionRef<absl::Status(absl::string_view)> use) {
  zip_stat_t stat;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file || zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &stat) != 0)
    return Damaged(name + " cannot be opened");
  unpacked_ += std::min<size_t>(stat.size, kMaxUnpackedBytes + 1);
  if (unpacked_ > std::clamp(kMaxPackingRatio * packed_, size_t{16} << 20, kMaxUnpackedBytes))
    return MakeError(*errors_.too_large, {{"bytes", unpacked_ - 1}, {"ratio", kMaxPackingRatio}});
  std::string piece(1 << 16, '\0');
  for (size_t read = 0;;) {
    const int64_t count = zip_fread(file.get(), piece.data(), piece.size());
    if (count < 0 || (read += count) > stat.size) return Damaged(name + " does not unpack");
    RETURN_IF_ERROR(use({piece.data(), static_cast<size_t>(count)}));
    if (count == 0) return absl::OkStatus();
  }
}

absl::StatusOr<std::string> ZipArchive::Read(const std::string& name) {
  std::string bytes;
  RETURN_IF_ERROR(Stream(name, [&bytes](absl::string_view piece) {
    bytes.append(piece.data(), piece.size());
    return absl::OkStatus();
  }));
  return bytes;
}

}  // namespace caravan
