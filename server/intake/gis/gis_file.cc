#include "server/intake/gis/gis_file.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "server/intake/gis/geopackage.h"
#include "server/intake/gis/layer.h"
#include "server/intake/gis/messages.h"
#include "server/intake/gis/shapefile.h"

namespace caravan {
namespace {

constexpr absl::string_view kShapefileMark("\0\0\x27\x0A", 4);
constexpr absl::string_view kSqliteMark("SQLite format 3\0", 16);

absl::StatusOr<ZipArchive> OpenGisArchive(absl::string_view bytes) {
  return ZipArchive::Open(bytes, {&messages::kDamagedArchive, &messages::kArchiveTooLarge});
}

// Without the ending, and without the shadow files that macOS packs beside each file.
std::vector<std::string> StemsEndingIn(const ZipArchive& archive, absl::string_view ending) {
  std::vector<std::string> stems;
  for (const std::string& name : archive.Names()) {
    if (absl::EndsWithIgnoreCase(name, ending) && !absl::StrContains("/" + name, "/._"))
      stems.push_back(name.substr(0, name.size() - ending.size()));
  }
  std::sort(stems.begin(), stems.end());
  return stems;
}

// Folders are left out of the layers' names, unless only they tell two apart.
std::vector<std::string> LayerNames(const std::vector<std::string>& stems) {
  std::vector<std::string> names;
  names.reserve(stems.size());
  for (const std::string& stem : stems) names.push_back(stem.substr(stem.rfind('/') + 1));
  return std::set(names.begin(), names.end()).size() == names.size() ? names : stems;
}

absl::Status ReadGisArchive(absl::string_view bytes, const ReadOptions& options, Table& table) {
  ASSIGN_OR_RETURN(ZipArchive archive, OpenGisArchive(bytes));
  const std::vector<std::string> shapefiles = StemsEndingIn(archive, ".shp");
  if (!shapefiles.empty()) {
    ASSIGN_OR_RETURN(const size_t chosen, ChooseLayer(LayerNames(shapefiles), options.sheet));
    return ReadShapefile(archive, shapefiles[chosen], options.encoding, table);
  }
  const std::vector<std::string> packages = StemsEndingIn(archive, ".gpkg");
  if (packages.empty()) return MakeError(messages::kDamagedArchive);
  // Among several, the name chooses the file, which must then have one layer.
  const bool several = packages.size() > 1;
  ASSIGN_OR_RETURN(const size_t chosen,
                   ChooseLayer(LayerNames(packages), several ? options.sheet : ""));
  ASSIGN_OR_RETURN(std::string package, archive.Read(packages[chosen] + ".gpkg"));
  return ReadGeopackage(std::move(package), several ? "" : options.sheet, table);
}

}  // namespace

bool IsGisFile(absl::string_view bytes) {
  if (!absl::StartsWith(bytes, "PK\3\4"))
    return absl::StartsWith(bytes, kShapefileMark) || absl::StartsWith(bytes, kSqliteMark);
  const absl::StatusOr<ZipArchive> archive = OpenGisArchive(bytes);
  // One that was cut short still begins with a file's name.
  if (!archive.ok()) {
    const absl::string_view start = bytes.substr(0, 1 << 16);
    return !absl::StrContains(start, ".xml") && !absl::StrContains(start, ".rels") &&
           std::ranges::any_of(std::array{".shp", ".dbf", ".cpg", ".prj", ".gpkg"},
                               [start](const char* end) { return absl::StrContains(start, end); });
  }
  return !StemsEndingIn(*archive, ".shp").empty() || !StemsEndingIn(*archive, ".gpkg").empty();
}

absl::StatusOr<Table> ReadGisFile(std::string bytes, const ReadOptions& options) {
  if (absl::StartsWith(bytes, kShapefileMark)) return MakeError(messages::kBareShapefile);
  Table table;
  RETURN_IF_ERROR(absl::StartsWith(bytes, kSqliteMark)
                      ? ReadGeopackage(std::move(bytes), options.sheet, table)
                      : ReadGisArchive(bytes, options, table));
  return table;
}

}  // namespace caravan
