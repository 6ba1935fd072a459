#include "server/intake/frame_columns.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/position_cells.h"

namespace caravan {
namespace {

void TakePositionColumn(size_t column, v1::Coordinates coordinates, FrameColumns& columns) {
  columns.x = columns.y = column;
  columns.position_in_one = true;
  columns.coordinates = coordinates;
}

bool HoldsPositions(const Table& table, std::optional<size_t> column) {
  const std::vector<size_t> found = FindPositionColumns(table, true);
  return std::count(found.begin(), found.end(), column) > 0;
}

// Unasked, a column of whole positions is taken only if it is the only one and has no flaw, since
// the frame can do without.
void OfferPositionColumn(const Table& table, FrameColumns& columns) {
  const std::vector<size_t> found = FindPositionColumns(table, false);
  if (found.empty()) return;
  const std::string& name = table.header[found[0]];
  Json flaw;
  if (found.size() > 1)
    flaw = Warning{&messages::kColumnHoldsPositionsToo, {{"column", table.header[found[1]]}}};
  for (size_t row = 0; row < table.rows() && flaw.is_null(); ++row) {
    const std::optional<Vertex> at = ParsePosition(table.cell(row, found[0]), name);
    if (!at || std::fabs((*at)[0]) > 180 || std::fabs((*at)[1]) > 90)
      flaw = Warning{&messages::kRowWithoutDegrees,
                     {{"place", table.PlaceOf(row, found[0]).Phrase()}}};
  }
  if (flaw.is_null()) return TakePositionColumn(found[0], v1::COORDINATES_DEGREES, columns);
  columns.notes.push_back({&messages::kPositionsNotRead, {{"column", name}, {"flaw", flaw}}});
}

absl::Status ChooseCoordinates(const Table& table, const FrameOptions& options,
                               FrameColumns& columns) {
  const bool planar_given = !options.x.empty() || !options.y.empty();
  if (planar_given && (!options.lat.empty() || !options.lon.empty())) {
    return MakeError(messages::kTwoKindsOfPosition);
  }
  const bool any_given = planar_given || !options.lat.empty() || !options.lon.empty();
  if (const Table* map = MapIn(table); map != nullptr && !any_given) {
    columns.y = map == &table ? 0 : table.own_columns();
    columns.x = *columns.y + 1;
    columns.coordinates =
        map->header[0].ends_with("lat") ? v1::COORDINATES_DEGREES : v1::COORDINATES_PLANAR;
    return absl::OkStatus();
  }
  if (!planar_given) {
    ASSIGN_OR_RETURN(columns.y, FindColumn(table, "--lat", options.lat, {"lat", "latitude"}));
    ASSIGN_OR_RETURN(columns.x,
                     FindColumn(table, "--lon", options.lon, {"lon", "longitude", "long", "lng"}));
    if (const std::optional<size_t> one = columns.y ? columns.y : columns.x;
        one && columns.x.value_or(*one) == one && HoldsPositions(table, one)) {
      TakePositionColumn(*one, v1::COORDINATES_DEGREES, columns);
    }
    if (columns.x && columns.y) {
      columns.coordinates = v1::COORDINATES_DEGREES;
      return absl::OkStatus();
    }
    if (columns.x || columns.y) {
      return MakeError(messages::kLoneCoordinate, {{"columns", ColumnList(table)}});
    }
  }
  ASSIGN_OR_RETURN(columns.x, FindColumn(table, "--x", options.x, {"x", "easting"}));
  ASSIGN_OR_RETURN(columns.y, FindColumn(table, "--y", options.y, {"y", "northing"}));
  if (columns.x && columns.y) {
    columns.coordinates = v1::COORDINATES_PLANAR;
    columns.position_in_one = columns.x == columns.y && HoldsPositions(table, columns.x);
    return absl::OkStatus();
  }
  columns.x = columns.y = std::nullopt;  // A lone x or y is some other variable.
  if (planar_given)
    return MakeError(messages::kLonePlanarCoordinate, {{"columns", ColumnList(table)}});
  OfferPositionColumn(table, columns);
  return absl::OkStatus();
}

std::vector<const char*> UsualIds() {
  return {"id",         "psu",       "psu_id",    "psu_code",   "code",         "fips",
          "geoid",      "pcode",     "ea",        "ea_id",      "ea_code",      "cluster",
          "cluster_id", "unit",      "unit_id",   "village_id", "village_code", "area_id",
          "person",     "person_id", "feature_id"};
}

absl::StatusOr<std::optional<size_t>> FindName(const Table& table, const FrameOptions& options) {
  return FindColumn(table, "--name", options.name,
                    {"name", "psu_name", "village", "village_name", "area_name", "nom"});
}

// The finest level that is filled in, of the codes in OCHA's common operational data sets.
absl::StatusOr<std::optional<size_t>> FindAdministrativeCode(const Table& table) {
  for (int level = 5; level > 0 && table.rows() > 0; --level) {
    ASSIGN_OR_RETURN(const auto code, FindColumn(table, "--id", "",
                                                 {absl::StrCat("adm", level, "pcode").c_str(),
                                                  absl::StrCat("admin", level, "pcode").c_str()}));
    if (code && !table.cell(0, *code).empty()) return code;
  }
  return std::nullopt;
}

// "ADM3_NAME" or "admin3Name_fr", for "ADM3_PCODE" or "admin3Pcode".
absl::StatusOr<std::optional<size_t>> FindNameOfCode(const Table& table, const std::string& code) {
  const std::string level = code.substr(0, code.size() - 5);
  return FindColumn(table, "--name", "",
                    {(level + "name").c_str(), (level + "name_en").c_str(),
                     (level + "name_fr").c_str(), (level + "en").c_str(), (level + "fr").c_str()});
}

// A frame's own codes, or else its names, an administrative code or a form's key. --name gives the
// id only where there is no other.
absl::StatusOr<std::optional<size_t>> FindIdColumn(const Table& table,
                                                   const FrameOptions& options) {
  ASSIGN_OR_RETURN(std::optional<size_t> id, FindColumn(table, "--id", options.id, UsualIds()));
  if (id) return id;
  absl::StatusOr<std::optional<size_t>> name = FindName(table, {});
  if (options.name.empty()) RETURN_IF_ERROR(name.status());
  if (name.value_or(std::nullopt)) return name;
  ASSIGN_OR_RETURN(id, IsFormExport(table) ? FindColumn(table, "--id", "", {"KEY", "_uuid"})
                                           : FindAdministrativeCode(table));
  return id ? id : FindName(table, options);
}

}  // namespace

const Table* MapIn(const Table& table) {
  if (table.features) return &table;
  return table.joined && table.joined->features ? table.joined.get() : nullptr;
}

absl::StatusOr<std::pair<size_t, size_t>> ChooseJoinColumns(const Table& first, const Table& second,
                                                            const FrameOptions& options) {
  const std::string& by = options.join_by;
  // A name that both files have is the best sign that they mean the same codes.
  for (const char* name :
       by.empty() && options.id.empty() ? UsualIds() : std::vector<const char*>()) {
    ASSIGN_OR_RETURN(const auto ours, FindColumn(first, "--join-by", "", {name}));
    ASSIGN_OR_RETURN(const auto theirs, FindColumn(second, "--join-by", "", {name}));
    if (ours && theirs) return std::pair(*ours, *theirs);
  }
  ASSIGN_OR_RETURN(const auto ours,
                   by.empty() ? FindIdColumn(first, options)
                              : FindColumn(first, "--join-by", by.substr(0, by.find('=')), {}));
  ASSIGN_OR_RETURN(auto theirs, FindColumn(second, "--join-by", by.substr(by.find('=') + 1),
                                           {ours ? first.header[*ours].c_str() : "id"}));
  if (!theirs) {
    ASSIGN_OR_RETURN(theirs, FindIdColumn(second, {}));
  }
  // A feature's own id is often only its row's number, which any list of numbers would match.
  if (ours && theirs &&
      (!by.empty() ||
       (first.header[*ours] != "feature_id" && second.header[*theirs] != "feature_id")))
    return std::pair(*ours, *theirs);
  return MakeError(messages::kNoJoinColumns,
                   {{"first", ColumnList(first)}, {"second", ColumnList(second)}});
}

absl::StatusOr<FrameColumns> ChooseColumns(const Table& table, const FrameOptions& options,
                                           Problems& problems) {
  FrameColumns columns;
  ASSIGN_OR_RETURN(const std::optional<size_t> id, FindIdColumn(table, options));
  ASSIGN_OR_RETURN(columns.name, FindName(table, options));
  ASSIGN_OR_RETURN(const std::optional<size_t> population,
                   FindColumn(table, "--population", options.population,
                              {"population", "pop", "total_population", "population_total",
                               "pop_total", "t_tl", "people", "inhabitants", "habitants"}));
  const bool counted = population || options.may_be_people;
  if (!id || !counted) {
    absl::Status missing = MakeError(messages::kFrameColumnsMissing,
                                     {{"missing", id ? "population" : (counted ? "id" : "both")},
                                      {"columns", ColumnList(table)},
                                      {"may_join", !counted}});
    if (!id) return missing;
    problems.Add(missing);
  }
  if (columns.name == id && options.id.empty()) columns.name.reset();
  if (!columns.name && absl::EndsWithIgnoreCase(table.header[*id], "pcode")) {
    ASSIGN_OR_RETURN(columns.name, FindNameOfCode(table, table.header[*id]));
  }
  columns.id = *id;
  columns.population = population;
  ASSIGN_OR_RETURN(columns.ruled_out, FindColumn(table, "--ruled-out", options.ruled_out, {}));
  for (const auto& [option, name] : options.numbers) {
    ASSIGN_OR_RETURN(const auto column, FindColumn(table, option, name, {}));
    if (!column) return MakeError(messages::kEmptyColumnName, {{"option", option}});
    columns.numbers.push_back(*column);
  }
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
      {"ruled_out", columns.ruled_out},
      {"threshold", columns.threshold}};
  for (const auto& [part, column] : parts) {
    if (column) columns.chosen.emplace_back(part, table.header[*column]);
  }
  return columns;
}

}  // namespace caravan
