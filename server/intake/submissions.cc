#include "server/intake/submissions.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_replace.h"
#include "engine/support/status.h"
#include "server/intake/import_messages.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

// "uuid:1d5850bb-8e07-4944-8017-ed52413e9dca/member[2]" gives "1d5850bb8e0749448017ed52-2".
std::string ShortKey(absl::string_view key) {
  const size_t slash = std::min(key.find('/'), key.size());
  std::string id =
      absl::StrReplaceAll(key.substr(0, slash), {{"uuid:", ""}, {"-", ""}}).substr(0, 24);
  for (size_t open = key.find('[', slash); open != absl::string_view::npos;
       open = key.find('[', open + 1))
    absl::StrAppend(&id, "-", key.substr(open + 1, key.find(']', open) - open - 1));
  return id;
}

}  // namespace

absl::StatusOr<Submissions> Submissions::Read(const std::string& bytes, const ReadOptions& options,
                                              const std::optional<NamedFile>& parents) {
  Submissions read;
  ASSIGN_OR_RETURN(read.table_, ReadTable(bytes, options));
  const std::optional<size_t> sheet = ExactColumn(read.table_, "_parent_table_name");
  if (parents) {
    absl::StatusOr<Table> table = ReadTable(parents->bytes, parents->Beside(options));
    RETURN_IF_ERROR(At(parents->name, table.status()));
    read.parents_ = *std::move(table);
  } else if (sheet && read.table_.rows() > 0 && bytes.starts_with("PK")) {
    ASSIGN_OR_RETURN(read.parents_,
                     ReadTable(bytes, {"", "", std::string(read.table_.cell(0, *sheet))}));
  } else {
    read.lacks_parents_ =
        ExactColumn(read.table_, "PARENT_KEY") || ExactColumn(read.table_, "_parent_index");
    return read;
  }
  RETURN_IF_ERROR(read.LinkToParents());
  return read;
}

absl::Status Submissions::LinkToParents() {
  const bool kobo = ExactColumn(table_, "_parent_index").has_value();
  const std::optional<size_t> link = ExactColumn(table_, kobo ? "_parent_index" : "PARENT_KEY");
  const std::optional<size_t> key = ExactColumn(parents_, kobo ? "_index" : "KEY");
  if (!link || !key) {
    return MakeError(messages::kParentsNotLinked);
  }
  std::map<absl::string_view, size_t> rows;
  for (size_t row = 0; row < parents_.rows(); ++row) rows[parents_.cell(row, *key)] = row;
  std::vector<size_t> kept;
  for (size_t row = 0; row < table_.rows(); ++row) {
    const auto parent = rows.find(table_.cell(row, *link));
    if (parent == rows.end()) continue;
    kept.push_back(table_.data_rows[row]);
    parent_of_.push_back(parent->second);
  }
  std::erase_if(table_.notes,
                [](const Warning& note) { return note.kind == &messages::kReviewStateAbsent; });
  if (kept.size() < table_.rows())
    table_.notes.push_back(
        {&messages::kRowsWithoutSubmission, {{"count", table_.rows() - kept.size()}}});
  table_.data_rows = std::move(kept);
  return absl::OkStatus();
}

absl::StatusOr<std::optional<Submissions::Column>> Submissions::Find(
    const std::string& option, const std::string& given,
    const std::vector<const char*>& usual) const {
  const std::vector<const char*> names = given.empty() ? usual : std::vector{given.c_str()};
  for (const bool of_parent : {false, true}) {
    ASSIGN_OR_RETURN(const std::optional<size_t> index,
                     FindColumn(of_parent ? parents_ : table_, option, "", names));
    if (index) return Column{of_parent, *index};
  }
  if (given.empty()) return std::nullopt;
  return FindColumn(table_, option, given, {}).status();
}

std::vector<std::string> Submissions::RowKeys() const {
  std::vector<std::string> keys;
  if (!IsFormExport(table_)) return keys;
  std::optional<size_t> own = ExactColumn(table_, "KEY");
  if (!own) own = ExactColumn(table_, "_id");
  const std::optional<size_t> of_parent = ExactColumn(parents_, "_id");
  std::map<size_t, int> siblings;
  for (size_t row = 0; row < table_.rows() && (own || of_parent); ++row) {
    keys.push_back(own ? ShortKey(table_.cell(row, *own))
                       : absl::StrCat(parents_.cell(parent_of_[row], *of_parent), "-",
                                      ++siblings[parent_of_[row]]));
  }
  return keys;
}

}  // namespace caravan
