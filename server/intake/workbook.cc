#include "server/intake/workbook.h"

#include <filesystem>
#include <map>

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/workbook_text.h"

namespace caravan {
namespace {

struct Relationship {
  std::string id;
  std::string type;  // The last word of its URI.
  std::string part;
};

// The parts that `source` refers to; for "", those of the package (ECMA-376 part 2, 9.3).
absl::StatusOr<std::vector<Relationship>> ReadRelationships(ZippedXml& parts,
                                                            const std::filesystem::path& source) {
  const std::filesystem::path folder = source.parent_path();
  std::vector<Relationship> found;
  const auto add = [&](const XmlElement& element) {
    const absl::string_view type = element["Type"];
    const std::filesystem::path target = "/" / folder / std::string(element["Target"]);
    found.push_back({std::string(element["Id"]), std::string(type.substr(type.rfind('/') + 1)),
                     target.lexically_normal().relative_path().string()});
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(parts.Read((folder / "_rels" / source.filename()).string() + ".rels", {add}));
  return found;
}

absl::StatusOr<std::string> FindWorkbookPart(ZippedXml& parts) {
  std::string part = "xl/workbook.xml";
  if (parts.Has("_rels/.rels")) {
    ASSIGN_OR_RETURN(const std::vector<Relationship> links, ReadRelationships(parts, ""));
    for (const Relationship& link : links) {
      if (link.type == "officeDocument" && parts.Has(link.part)) part = link.part;
    }
  }
  if (parts.Has(part) && !part.ends_with(".bin") && !part.starts_with("word/")) return part;
  return MakeError(messages::kZipNotWorkbook);
}

}  // namespace

absl::StatusOr<Workbook> Workbook::Open(absl::string_view bytes) {
  ASSIGN_OR_RETURN(ZippedXml parts, ZippedXml::Open(bytes));
  ASSIGN_OR_RETURN(const std::string main, FindWorkbookPart(parts));
  ASSIGN_OR_RETURN(const std::vector<Relationship> links, ReadRelationships(parts, main));
  Workbook book(std::move(parts));
  std::map<std::string, std::string> worksheets;
  std::string strings;
  std::string styles;
  for (const Relationship& link : links) {
    if (link.type == "worksheet") worksheets[link.id] = link.part;
    if (link.type == "sharedStrings") strings = link.part;
    if (link.type == "styles") styles = link.part;
  }
  const auto read = [&](const XmlElement& element) {
    if (element.name == "workbookPr") book.shared_.from_1904 |= element.IsOn("date1904");
    if (element.name == "calcPr") book.shared_.calculate_on_load |= element.IsOn("fullCalcOnLoad");
    const auto part = worksheets.find(std::string(element["id"]));
    if (element.name == "sheet" && part != worksheets.end()) {
      book.sheets_.push_back({WithoutEscapes(element["name"]), part->second,
                              absl::EndsWithIgnoreCase(element["state"], "hidden")});
    }
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(book.parts_.Read(main, {read}));
  if (book.parts_.Has(strings)) RETURN_IF_ERROR(book.ReadStrings(strings));
  if (book.parts_.Has(styles)) RETURN_IF_ERROR(book.ReadFormats(styles));
  return book;
}

absl::Status Workbook::ReadStrings(const std::string& part) {
  RichText rich;
  return parts_.Read(part, {[&](const XmlElement& element) {
                              rich.Start(element);
                              return absl::OkStatus();
                            },
                            [&](absl::string_view name, absl::string_view text) {
                              rich.End(name, text);
                              if (name != "si") return absl::OkStatus();
                              shared_.strings.StartRow(0);
                              shared_.strings.AddCell(rich.Take());
                              return shared_.strings.CheckSize();
                            }});
}

absl::Status Workbook::ReadFormats(const std::string& part) {
  std::map<size_t, CellFormat> custom;
  bool of_cells = false;  // Named styles, which come first, have the same elements.
  return parts_.Read(part, {[&](const XmlElement& element) {
                       const size_t id = element.Index("numFmtId", 0);
                       if (element.name == "numFmt" && !of_cells)
                         custom[id] = FormatOf(0, element["formatCode"]);
                       if (absl::EndsWith(element.name, "Xfs"))
                         of_cells = element.name == "cellXfs";
                       if (element.name == "xf" && of_cells)
                         shared_.formats.push_back(
                             custom.contains(id) ? custom[id] : FormatOf(static_cast<int>(id), ""));
                       return absl::OkStatus();
                     }});
}

absl::Status Workbook::Read(const Sheet& sheet, Table& table) {
  return ReadSheet(parts_, sheet.part, shared_, table);
}

}  // namespace caravan
