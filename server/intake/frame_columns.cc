#include "server/intake/frame_columns.h"

#include "engine/support/status.h"

namespace caravan {
namespace {

absl::Status ChooseCoordinates(const Table& table, const FrameOptions& options,
                               FrameColumns& columns) {
  const bool planar_given = !options.x.empty() || !options.y.empty();
  if (planar_given && (!options.lat.empty() || !options.lon.empty())) {
    return Invalid("give either --lat and --lon, or --x and --y");
  }
  if (!planar_given) {
    ASSIGN_OR_RETURN(columns.y, FindColumn(table, "--lat", options.lat, {"lat", "latitude"}));
    ASSIGN_OR_RETURN(columns.x,
                     FindColumn(table, "--lon", options.lon, {"lon", "longitude", "long", "lng"}));
    if (columns.x && columns.y) {
      columns.coordinates = v1::COORDINATES_DEGREES;
      return absl::OkStatus();
    }
    if (columns.x || columns.y) {
      return Invalid(
          "only one of latitude and longitude was found; name both with --lat and "
          "--lon; ",
          ColumnList(table));
    }
  }
  ASSIGN_OR_RETURN(columns.x, FindColumn(table, "--x", options.x, {"x", "easting"}));
  ASSIGN_OR_RETURN(columns.y, FindColumn(table, "--y", options.y, {"y", "northing"}));
  if (columns.x && columns.y) {
    columns.coordinates = v1::COORDINATES_PLANAR;
    return absl::OkStatus();
  }
  columns.x = columns.y = std::nullopt;  // A lone x or y is some other variable.
  return planar_given ? Invalid("give both --x and --y; ", ColumnList(table)) : absl::OkStatus();
}

}  // namespace

absl::StatusOr<FrameColumns> ChooseColumns(const Table& table, const FrameOptions& options) {
  FrameColumns columns;
  ASSIGN_OR_RETURN(
      std::optional<size_t> id,
      FindColumn(
          table, "--id", options.id,
          {"id",      "psu",        "psu_id",       "psu_code", "code",    "fips",       "geoid",
           "pcode",   "ea",         "ea_id",        "ea_code",  "cluster", "cluster_id", "unit",
           "unit_id", "village_id", "village_code", "area_id",  "person",  "person_id"}));
  ASSIGN_OR_RETURN(columns.name,
                   FindColumn(table, "--name", options.name,
                              {"name", "psu_name", "village", "village_name", "area_name", "nom"}));
  ASSIGN_OR_RETURN(const std::optional<size_t> population,
                   FindColumn(table, "--population", options.population,
                              {"population", "pop", "total_population", "population_total",
                               "pop_total", "t_tl", "people", "inhabitants", "habitants"}));
  if (!id) id = std::exchange(columns.name, std::nullopt);
  const bool counted = population || options.may_be_people;
  if (!id || !counted) {
    return Invalid("say which column holds ", id ? "" : "the PSUs' ids, with --id",
                   id || counted ? "" : ", and which ",
                   counted ? "" : "the number of people, with --population", "; ",
                   ColumnList(table));
  }
  columns.id = *id;
  columns.population = population;
  ASSIGN_OR_RETURN(columns.stratum, FindColumn(table, "--stratum", options.stratum,
                                               {"stratum", "strata", "strate", "domain"}));
  ASSIGN_OR_RETURN(columns.known_cases,
                   FindColumn(table, "--known-cases", options.known_cases, {"known_cases"}));
  ASSIGN_OR_RETURN(columns.threshold, FindColumn(table, "--threshold", options.threshold, {}));
  RETURN_IF_ERROR(ChooseCoordinates(table, options, columns));

  const bool degrees = columns.coordinates == v1::COORDINATES_DEGREES;
  const std::vector<std::pair<const char*, std::optional<size_t>>> parts = {
      {"id", id},
      {"name", columns.name},
      {"population", population},
      {degrees ? "lat" : "x", degrees ? columns.y : columns.x},
      {degrees ? "lon" : "y", degrees ? columns.x : columns.y},
      {"stratum", columns.stratum},
      {"known_cases", columns.known_cases},
      {"threshold", columns.threshold}};
  for (const auto& [part, column] : parts) {
    if (column) columns.chosen.emplace_back(part, table.header[*column]);
  }
  return columns;
}

}  // namespace caravan
