#include "server/intake/gis/shapefile.h"

#include <shapefil.h>

#include <algorithm>
#include <cstring>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/intake/decoding.h"
#include "server/intake/delimited.h"
#include "server/intake/gis/layer.h"
#include "server/intake/gis/messages.h"

namespace caravan {
namespace {

constexpr int kMostRings = 50'000;  // Of one feature. Pairing them takes their square.

// Shows shapelib the unpacked files, so that nothing is written to disk.
class ShapefileParts {
 public:
  ShapefileParts() { current = this; }
  ShapefileParts(const ShapefileParts&) = delete;
  ShapefileParts& operator=(const ShapefileParts&) = delete;
  ~ShapefileParts() { current = nullptr; }

  // Its files are then "layer.shp" and so on.
  static SAHooks Hooks() {
    SAHooks hooks;
    SASetupDefaultHooks(&hooks);  // They work on any FILE.
    hooks.FOpen = [](const char* name, const char* /*access*/) -> SAFile {
      const auto found = current->by_name.find(name);
      if (found == current->by_name.end()) return nullptr;
      return reinterpret_cast<SAFile>(fmemopen(found->second.data(), found->second.size(), "rb"));
    };
    hooks.Error = [](const char* /*message*/) {};
    return hooks;
  }

  std::map<std::string, std::string> by_name;

 private:
  static inline thread_local ShapefileParts* current = nullptr;  // The hooks take no context.
};

bool RunsClockwise(const Ring& ring) {
  double twice_area = 0;
  const Vertex& origin = ring.vertices[0];
  for (size_t i = 1; i + 1 < ring.vertices.size(); ++i) {
    const Vertex& a = ring.vertices[i];
    const Vertex& b = ring.vertices[i + 1];
    twice_area += (a[0] - origin[0]) * (b[1] - origin[1]) - (b[0] - origin[0]) * (a[1] - origin[1]);
  }
  return twice_area < 0;
}

// A shapefile's outer rings run clockwise, and its holes the other way, in any order. A ring that
// lies within no outer one is taken as outer, whichever way it runs.
Shape WithHolesPaired(const Shape& rings) {
  if (rings.size() == 1) return rings;
  std::vector<Box> boxes;
  std::vector<bool> clockwise;
  for (const Ring& ring : rings) {
    boxes.push_back(BoxOf({ring}));
    clockwise.push_back(RunsClockwise(ring));
  }
  const auto holds = [&](size_t outer, size_t inner) {
    return boxes[outer].Holds(boxes[inner].low) && boxes[outer].Holds(boxes[inner].high);
  };
  std::map<size_t, std::vector<size_t>> holes_of;
  for (size_t i = 0; i < rings.size(); ++i) {
    size_t outer = i;
    for (size_t j = 0; !clockwise[i] && j < rings.size(); ++j) {
      if (clockwise[j] && holds(j, i) && (outer == i || holds(outer, j))) outer = j;
    }
    std::vector<size_t>& holes = holes_of[outer];
    if (outer != i) holes.push_back(i);
  }
  Shape shape;
  for (const auto& [outer, holes] : holes_of) {
    shape.push_back(rings[outer]);
    for (const size_t hole : holes) shape.push_back({rings[hole].vertices, true});
  }
  return shape;
}

StoredGeometry GeometryOfShape(const SHPObject& object) {
  const auto vertices = [&object](int first, int end) {
    std::vector<Vertex> all;
    for (int i = first; i < end; ++i) all.push_back({object.padfX[i], object.padfY[i]});
    return all;
  };
  // The kinds with heights and measures are 10 and 20 further on.
  const int kind = object.nSHPType == SHPT_MULTIPATCH ? SHPT_ARC : object.nSHPType % 10;
  StoredGeometry stored;
  stored.other_kind = kind == SHPT_ARC || object.nParts > kMostRings;
  if (kind == SHPT_POINT || kind == SHPT_MULTIPOINT) stored.points = vertices(0, object.nVertices);
  if (kind != SHPT_POLYGON || stored.other_kind) return stored;
  Shape rings;
  for (int part = 0; part < object.nParts; ++part) {
    const int end = part + 1 < object.nParts ? object.panPartStart[part + 1] : object.nVertices;
    if (end > object.panPartStart[part])
      rings.push_back({vertices(object.panPartStart[part], end)});
  }
  stored.rings = WithHolesPaired(rings);
  return stored;
}

// The iconv name of what a .cpg file or a .dbf's language byte says. Empty where it says nothing
// that can be trusted: writers mark any text as "ANSI".
std::string EncodingOfCodePage(absl::string_view page) {
  static const std::map<absl::string_view, const char*> kLanguageBytes = {
      {"1", "CP437"},    {"2", "CP850"},    {"77", "CP936"},   {"100", "CP852"},
      {"101", "CP866"},  {"124", "CP874"},  {"126", "CP1256"}, {"200", "CP1250"},
      {"201", "CP1251"}, {"202", "CP1254"}, {"203", "CP1253"}};
  if (absl::ConsumePrefix(&page, "LDID/"))
    return kLanguageBytes.contains(page) ? kLanguageBytes.at(page) : "";
  absl::ConsumePrefix(&page, "ANSI");
  page = absl::StripAsciiWhitespace(page);
  if (page == "65001") return "UTF-8";
  if (absl::ConsumePrefix(&page, "8859"))
    return absl::StrCat("ISO-8859-", absl::StripPrefix(page, "-"));
  int number = 0;
  if (absl::SimpleAtoi(page, &number)) return absl::StrCat("CP", number);
  return absl::EqualsIgnoreCase(page, "System") ? "" : std::string(page);
}

// A column of real numbers holds the code 1001 as 1001.00000.
absl::string_view WithoutPadding(absl::string_view number) {
  if (!absl::StrContains(number, '.') || number.find_first_of("eE") != absl::string_view::npos)
    return number;
  return absl::StripSuffix(number.substr(0, number.find_last_not_of('0') + 1), ".");
}

// A field's width is in bytes, so a writer may have cut a name inside a character.
void DropHalfCharacter(std::string& cell) {
  for (size_t cut = 1; cut <= std::min<size_t>(3, cell.size()) && !IsUtf8(cell); ++cut) {
    const size_t kept = cell.size() - cut;
    const bool starts_character = (cell[kept] & 0xC0) == 0xC0;
    if (starts_character && IsUtf8(cell.substr(0, kept))) return cell.resize(kept);
  }
}

// The fields' names and then each row, a line each, with tabs between the cells. They are decoded
// in one piece, so that one encoding holds for all.
absl::StatusOr<std::string> AttributeLines(DBFHandle rows, const std::string& name, bool utf8) {
  std::string lines;
  const auto add = [&lines, utf8](std::string cell, bool last) {
    if (utf8) DropHalfCharacter(cell);
    std::replace_if(
        cell.begin(), cell.end(), [](char c) { return c == '\t' || c == '\n'; }, ' ');
    lines.append(cell).push_back(last ? '\n' : '\t');
  };
  const int fields = DBFGetFieldCount(rows);
  for (int field = 0; field < fields; ++field) {
    std::array<char, XBASE_FLDNAME_LEN_READ + 1> title = {};
    DBFGetFieldInfo(rows, field, title.data(), nullptr, nullptr);
    add(title.data(), field + 1 == fields);
  }
  for (int row = 0; row < DBFGetRecordCount(rows); ++row) {
    for (int field = 0; field < fields; ++field) {
      const bool null = DBFIsAttributeNULL(rows, row, field) != 0;
      const char* text = DBFReadStringAttribute(rows, row, field);
      if (text == nullptr) return MakeError(messages::kDamagedMapFile, {{"name", name}});
      add(null ? "" : text, field + 1 == fields);
    }
  }
  return lines;
}

absl::Status ReadShapes(SHPHandle shapes, DBFHandle rows, absl::string_view attributes,
                        const std::string& name, Layer& layer) {
  const std::vector<absl::string_view> lines = absl::StrSplit(attributes, '\n');
  const std::vector<std::string> titles = absl::StrSplit(lines[0], '\t');
  absl::Status damaged = MakeError(messages::kDamagedMapFile, {{"name", name}});
  const int count = DBFGetRecordCount(rows);
  if (std::ssize(lines) != count + 2) return damaged;
  for (int row = 0; row < count; ++row) {
    if (DBFIsRecordDeleted(rows, row) != 0) continue;
    const std::vector<absl::string_view> cells = absl::StrSplit(lines[row + 1], '\t');
    const std::unique_ptr<SHPObject, void (*)(SHPObject*)> object(SHPReadObject(shapes, row),
                                                                  SHPDestroyObject);
    if (!object || cells.size() != titles.size()) return damaged;
    for (size_t field = 0; field < cells.size(); ++field) {
      const char type = DBFGetNativeFieldType(rows, static_cast<int>(field));
      const bool number = type == 'N' || type == 'F';
      const absl::string_view cell = Trimmed(cells[field]);
      RETURN_IF_ERROR(layer.Put(titles[field], number ? WithoutPadding(cell) : cell, number));
    }
    RETURN_IF_ERROR(layer.EndFeature(GeometryOfShape(*object)));
  }
  return layer.Finish();
}

}  // namespace

absl::Status ReadShapefile(ZipArchive& archive, const std::string& stem,
                           const std::string& encoding, Table& table) {
  ShapefileParts parts;
  for (const std::string ending : {".shp", ".shx", ".dbf", ".prj", ".cpg"}) {
    if (archive.Has(stem + ending)) {
      ASSIGN_OR_RETURN(parts.by_name["layer" + ending], archive.Read(stem + ending));
    } else if (ending != ".prj" && ending != ".cpg") {
      return MakeError(messages::kShapefileLacksPart, {{"name", stem + ending}});
    }
  }
  SAHooks hooks = ShapefileParts::Hooks();
  const std::unique_ptr<SHPInfo, void (*)(SHPHandle)> shapes(SHPOpenLL("layer.shp", "rb", &hooks),
                                                             SHPClose);
  const std::unique_ptr<DBFInfo, void (*)(DBFHandle)> rows(DBFOpenLL("layer.dbf", "rb", &hooks),
                                                           DBFClose);
  if (!shapes || !rows)
    return MakeError(messages::kDamagedMapFile, {{"name", stem + (rows ? ".shp" : ".dbf")}});
  if (shapes->nRecords != rows->nRecords) {
    return MakeError(messages::kShapefilePartsDiffer,
                     {{"shapes", shapes->nRecords}, {"rows", rows->nRecords}});
  }
  const char* page = DBFGetCodePage(rows.get());
  const std::string used =
      encoding.empty() && page != nullptr ? EncodingOfCodePage(page) : encoding;
  ASSIGN_OR_RETURN(std::string attributes, AttributeLines(rows.get(), stem + ".dbf",
                                                          absl::EqualsIgnoreCase(used, "UTF-8")));
  ASSIGN_OR_RETURN(attributes, DecodeText(std::move(attributes), used, table.notes));
  ASSIGN_OR_RETURN(Projection projection, Projection::Of(parts.by_name["layer.prj"]));
  Layer layer(&table, std::move(projection));
  return ReadShapes(shapes.get(), rows.get(), attributes, stem + ".shp", layer);
}

}  // namespace caravan
