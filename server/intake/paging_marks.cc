#include "server/intake/paging_marks.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/intake/messages.h"

namespace caravan {

void PagingMarks::Note(std::span<const std::string> path, absl::string_view value) {
  std::string key = absl::AsciiStrToLower(path.back());
  std::erase(key, '_');
  const auto is_any = [&](std::initializer_list<const char*> keys) {
    return std::find(keys.begin(), keys.end(), key) != keys.end();
  };
  if (is_any({"exceededtransferlimit", "truncated", "hasmore"}) &&
      absl::AsciiStrToLower(value) == "true")
    cut_short_ = path.back();
  other_pages_ |= key == "rel" && (value == "next" || value == "prev");
  other_pages_ |= is_any({"next", "previous", "@odata.nextlink", "nextpagetoken"}) &&
                  !value.empty() && value != "false";
  // Deeper down, a count or a total may be of anything.
  uint64_t total = 0;
  if ((is_any({"numbermatched", "totalfeatures", "@odata.count", "matched", "totalcount"}) ||
       (key == "count" && path.size() == 1)) &&
      absl::SimpleAtoi(value, &total))
    total_ = std::max(total_.value_or(0), total);
}

absl::Status PagingMarks::Check(size_t features) const {
  std::string mark = cut_short_;
  if (total_ > features) {
    mark = absl::StrCat("it has ", Grouped(static_cast<double>(features)), " of ",
                        Grouped(static_cast<double>(*total_)), " features");
  } else if (mark.empty() && other_pages_ && !total_) {
    mark = "it links to another page";
  }
  if (mark.empty()) return absl::OkStatus();
  return MakeError(messages::kOnePageOfDownload, {{"mark", mark}});
}

}  // namespace caravan
