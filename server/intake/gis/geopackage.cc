#include "server/intake/gis/geopackage.h"

#include <sqlite3.h>

#include "absl/functional/function_ref.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/support/json.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/intake/delimited.h"
#include "server/intake/gis/geopackage_geometry.h"
#include "server/intake/gis/messages.h"

namespace caravan {
namespace {

// Only real tables are read. A view or a virtual table could run for ever.
constexpr char kLayersQuery[] = R"sql(
SELECT g.table_name, g.column_name, s.definition,
       iif(upper(s.organization) = 'EPSG', s.organization_coordsys_id, 0)
FROM gpkg_geometry_columns g JOIN pragma_table_list t ON t.name = g.table_name COLLATE NOCASE
LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id)
WHERE t.type = 'table' AND g.geometry_type_name NOT LIKE '%LINE%' ORDER BY 1 LIMIT 1000)sql";

absl::Status DamagedGeopackage() {
  return MakeError(messages::kDamagedMapFile, {{"name", "GeoPackage"}});
}

absl::string_view ColumnBytes(sqlite3_stmt* row, int column) {
  const void* bytes = sqlite3_column_blob(row, column);
  return {static_cast<const char*>(bytes), static_cast<size_t>(sqlite3_column_bytes(row, column))};
}

absl::Status ForEachStoredRow(sqlite3* database, const std::string& query,
                              absl::FunctionRef<absl::Status(sqlite3_stmt*)> use) {
  sqlite3_stmt* row = nullptr;
  int result = sqlite3_prepare_v2(database, query.c_str(), -1, &row, nullptr);
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(row, sqlite3_finalize);
  if (result == SQLITE_ERROR) return MakeError(messages::kNotAGeopackage);
  if (result != SQLITE_OK) return DamagedGeopackage();
  while ((result = sqlite3_step(row)) == SQLITE_ROW) RETURN_IF_ERROR(use(row));
  return result == SQLITE_DONE ? absl::OkStatus() : DamagedGeopackage();
}

absl::Status AddStoredFeature(sqlite3_stmt* row, const std::string& geometry_column, Layer& layer) {
  std::optional<StoredGeometry> geometry;
  for (int column = 0; column < sqlite3_column_count(row); ++column) {
    const std::string name = sqlite3_column_name(row, column);
    const int type = sqlite3_column_type(row, column);
    if (absl::EqualsIgnoreCase(name, geometry_column)) {
      geometry = ReadGeopackageGeometry(ColumnBytes(row, column));
    } else if (type != SQLITE_BLOB) {
      const std::string text(
          type == SQLITE_FLOAT
              ? absl::StripSuffix(Json(sqlite3_column_double(row, column)).dump(), ".0")
              : Trimmed(ColumnBytes(row, column)));
      if (!IsUtf8(text) || !IsUtf8(name)) return DamagedGeopackage();
      RETURN_IF_ERROR(layer.Put(name, text, type != SQLITE_TEXT));
    }
  }
  return geometry ? layer.EndFeature(*geometry) : DamagedGeopackage();
}

}  // namespace

absl::Status ReadGeopackage(std::string bytes, const std::string& layer, Table& table) {
  constexpr size_t kSqliteHeaderBytes = 100;
  if (bytes.size() < kSqliteHeaderBytes) return DamagedGeopackage();
  bytes[18] = bytes[19] = 1;  // QGIS leaves a file in WAL mode, which memory does not offer.
  sqlite3* database = nullptr;
  const int opened = sqlite3_open(":memory:", &database);
  const std::unique_ptr<sqlite3, int (*)(sqlite3*)> owner(database, sqlite3_close);
  const auto size = static_cast<sqlite3_int64>(bytes.size());
  if (opened != SQLITE_OK ||
      sqlite3_deserialize(database, "main", reinterpret_cast<unsigned char*>(bytes.data()), size,
                          size, SQLITE_DESERIALIZE_READONLY) != SQLITE_OK)
    return DamagedGeopackage();
  sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
  sqlite3_db_config(database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);

  struct Described {
    std::string geometry_column, wkt;
    int64_t epsg;
  };
  std::vector<std::string> names;
  std::vector<Described> layers;
  RETURN_IF_ERROR(ForEachStoredRow(database, kLayersQuery, [&](sqlite3_stmt* row) {
    names.emplace_back(ColumnBytes(row, 0));
    layers.push_back({std::string(ColumnBytes(row, 1)), std::string(ColumnBytes(row, 2)),
                      sqlite3_column_int64(row, 3)});
    return IsUtf8(names.back()) ? absl::OkStatus() : DamagedGeopackage();
  }));
  if (names.empty()) return MakeError(messages::kNotAGeopackage);
  ASSIGN_OR_RETURN(const size_t chosen, ChooseLayer(names, layer));
  ASSIGN_OR_RETURN(Projection projection, Projection::Of(layers[chosen].wkt, layers[chosen].epsg));
  Layer features(&table, std::move(projection));
  const std::string query =
      absl::StrCat("SELECT * FROM \"", absl::StrReplaceAll(names[chosen], {{"\"", "\"\""}}), "\"");
  RETURN_IF_ERROR(ForEachStoredRow(database, query, [&](sqlite3_stmt* row) {
    return AddStoredFeature(row, layers[chosen].geometry_column, features);
  }));
  return features.Finish();
}

}  // namespace caravan
