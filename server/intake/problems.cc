#include "server/intake/problems.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr size_t kMostListed = 200;

}  // namespace

void Problems::Add(const std::string& kind, size_t line, absl::string_view label) {
  Add(kind, absl::StrCat("line ", line), label);
}

void Problems::Add(const absl::Status& status) {
  if (!status.ok()) kinds_.emplace_back(status.message(), Rows());
}

void Problems::Add(const Problems& others) {
  kinds_.insert(kinds_.end(), others.kinds_.begin(), others.kinds_.end());
}

void Problems::Add(const std::string& kind, absl::string_view place, absl::string_view label) {
  auto found = std::find_if(kinds_.begin(), kinds_.end(),
                            [&](const auto& entry) { return entry.first == kind; });
  if (found == kinds_.end()) found = kinds_.insert(found, {kind, {}});
  Rows& rows = found->second;
  if (++rows.count > kMostListed) return;
  absl::StrAppend(&rows.listed, rows.count == 1 ? "" : ", ", place);
  if (!label.empty()) absl::StrAppend(&rows.listed, " (", label.substr(0, 80), ")");
}

std::vector<std::string> Problems::Sentences() const {
  std::vector<std::string> sentences;
  for (const auto& [kind, rows] : kinds_) {
    sentences.push_back(
        rows.count == 0
            ? kind
            : absl::StrCat(kind, kind.ends_with('?') ? " " : ". ",
                           Counted(static_cast<int64_t>(rows.count), "row"), ": ", rows.listed,
                           rows.count > kMostListed
                               ? absl::StrCat(" and ", rows.count - kMostListed, " more")
                               : ""));
  }
  return sentences;
}

absl::Status Problems::ToStatus() const {
  if (empty()) return absl::OkStatus();
  if (kinds_.size() == 1 && kinds_[0].second.count == 0) return Invalid(kinds_[0].first);
  return Invalid("the file cannot be used as it is:\n  ", absl::StrJoin(Sentences(), "\n  "));
}

}  // namespace caravan
