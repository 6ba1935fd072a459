#include "server/intake/columns.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

std::string ColumnKey(absl::string_view name) {
  std::string key;
  for (const char c : FoldText(name)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80 || c == '%' || absl::ascii_isalnum(byte)) key += c;
  }
  return key;
}

std::vector<size_t> ColumnsNamed(const Table& table, absl::string_view name) {
  std::vector<size_t> exact;
  std::vector<size_t> alike;
  for (size_t column = 0; column < table.header.size(); ++column) {
    if (table.header[column] == name) exact.push_back(column);
    if (table.header[column] != "_id" && ColumnKey(table.header[column]) == ColumnKey(name))
      alike.push_back(column);
  }
  if (!exact.empty() || !alike.empty()) return exact.empty() ? alike : exact;
  // ODK and Kobo put a field's groups in front of its name: "lab-result", "lab/result", and for
  // the parts of a position "_place_latitude".
  const bool form_export = IsFormExport(table);
  for (size_t column = 0; form_export && column < table.header.size(); ++column) {
    const std::string& header = table.header[column];
    const bool position = header.ends_with("_latitude") || header.ends_with("_longitude");
    if (header != "_id" &&
        ColumnKey(header.substr(header.find_last_of(position ? "_" : "-/") + 1)) == ColumnKey(name))
      alike.push_back(column);
  }
  return alike;
}

std::vector<size_t> ColumnsAliased(const Table& table, absl::string_view name) {
  std::vector<size_t> found;
  for (const auto& [alias, column] : table.aliases) {
    if (ColumnKey(alias) == ColumnKey(name) && (found.empty() || found.back() != column))
      found.push_back(column);
  }
  return found;
}

}  // namespace

std::optional<size_t> ExactColumn(const Table& table, absl::string_view name) {
  const auto found = std::find(table.header.begin(), table.header.end(), name);
  if (found == table.header.end()) return std::nullopt;
  return found - table.header.begin();
}

bool IsFormExport(const Table& table) {
  return std::any_of(table.header.begin(), table.header.end(), [](const std::string& header) {
    return header == "SubmissionDate" || header == "_submission_time" || header == "PARENT_KEY" ||
           header == "_parent_index";
  });
}

std::string ColumnList(const Table& table) {
  constexpr size_t kShown = 40;
  const auto end =
      table.header.begin() + static_cast<std::ptrdiff_t>(std::min(table.header.size(), kShown));
  return absl::StrCat(absl::StrJoin(table.header.begin(), end, ", ").substr(0, 2000),
                      end == table.header.end() ? "" : ", ...");
}

absl::StatusOr<std::optional<size_t>> FindColumn(const Table& table, absl::string_view option,
                                                 const std::string& given,
                                                 const std::vector<const char*>& usual) {
  for (const auto search : {ColumnsNamed, ColumnsAliased}) {
    for (const char* name : given.empty() ? usual : std::vector{given.c_str()}) {
      const std::vector<size_t> found = search(table, name);
      if (found.size() == 1) return found[0];
      if (found.size() > 1) {
        return MakeError(messages::kTwinColumns, {{"first", found[0] + 1},
                                                  {"second", found[1] + 1},
                                                  {"name", name},
                                                  {"option", option}});
      }
    }
  }
  if (given.empty()) return std::nullopt;
  return MakeError(messages::kUnknownColumn,
                   {{"name", given}, {"option", option}, {"columns", ColumnList(table)}});
}

}  // namespace caravan
