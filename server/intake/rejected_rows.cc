#include "server/intake/rejected_rows.h"

#include <algorithm>
#include <array>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/intake/columns.h"
#include "server/intake/messages.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

// Kobo's names first, and then ODK Central's.
struct ParentLink {
  const char* child;
  const char* parent;
};
constexpr std::array<ParentLink, 2> kParentLinks = {
    {{"_parent_index", "_index"}, {"PARENT_KEY", "KEY"}}};

enum class Review { kAccepted, kRejected, kUnknownWord, kNoParent };

absl::StatusOr<std::optional<size_t>> FindReviewColumn(const Table& table) {
  return FindColumn(table, "its name", "",
                    {"ReviewState", "_validation_status", "_submission__validation_status"});
}

Review ReviewIn(absl::string_view cell) {
  const std::string folded = absl::StrReplaceAll(FoldText(cell), {{"_", " "}});
  const absl::string_view word = absl::StripPrefix(folded, "validation status ");
  constexpr std::array kRejected = {"rejected",     "non approuve", "no aprobado",
                                    "nao aprovado", "rejete",       "rechazado"};
  constexpr std::array kAccepted = {"",           "approved", "on hold",  "received", "edited",
                                    "has issues", "approuve", "aprobado", "aprovado", "hasissues"};
  if (absl::EndsWith(word, "not approved") ||
      std::count(kRejected.begin(), kRejected.end(), word) > 0)
    return Review::kRejected;
  return IsMissingCode(cell) || std::count(kAccepted.begin(), kAccepted.end(), word) > 0
             ? Review::kAccepted
             : Review::kUnknownWord;
}

// The sheet that holds a repeat group's parent rows. Kobo names it, unless the name was too long
// for a sheet, and then it is the first; ODK's keys are unique in the whole export.
const Table* FindParent(const Table& table, size_t link, const char* key,
                        const SheetTables& sheets) {
  if (table.rows() == 0) return nullptr;
  if (const std::optional<size_t> named = ExactColumn(table, "_parent_table_name")) {
    for (const auto& [name, other] : sheets) {
      if (name == table.cell(0, *named) && ExactColumn(other, key)) return &other;
    }
  }
  for (const auto& [name, other] : sheets) {
    const std::optional<size_t> column = ExactColumn(other, key);
    if (!column || ExactColumn(other, "_parent_index")) continue;
    for (size_t row = 0; row < other.rows(); ++row) {
      if (other.cell(row, *column) == table.cell(0, link)) return &other;
    }
  }
  return nullptr;
}

// One for each row. Repeat groups may nest, `depth` deep so far.
absl::StatusOr<std::vector<Review>> Reviews(const Table& table, const SheetTables& sheets,
                                            size_t depth) {
  ASSIGN_OR_RETURN(const std::optional<size_t> own, FindReviewColumn(table));
  std::vector<Review> reviews(table.rows(), Review::kAccepted);
  if (own) {
    for (size_t row = 0; row < table.rows(); ++row) reviews[row] = ReviewIn(table.cell(row, *own));
    return reviews;
  }
  for (const ParentLink& names : kParentLinks) {
    const std::optional<size_t> link = ExactColumn(table, names.child);
    if (!link) continue;
    reviews.assign(table.rows(), Review::kNoParent);
    const Table* parent = FindParent(table, *link, names.parent, sheets);
    if (parent == nullptr || depth == kMaxNesting) break;
    ASSIGN_OR_RETURN(const std::vector<Review> above, Reviews(*parent, sheets, depth + 1));
    const size_t key = *ExactColumn(*parent, names.parent);
    absl::flat_hash_map<absl::string_view, Review> by_key;
    for (size_t row = 0; row < parent->rows(); ++row) by_key[parent->cell(row, key)] = above[row];
    for (size_t row = 0; row < table.rows(); ++row) {
      if (const auto found = by_key.find(table.cell(row, *link)); found != by_key.end())
        reviews[row] = found->second;
    }
    break;
  }
  return reviews;
}

bool IsRepeatGroup(const Table& table) {
  return std::any_of(kParentLinks.begin(), kParentLinks.end(), [&](const ParentLink& names) {
    return ExactColumn(table, names.child).has_value();
  });
}

}  // namespace

bool NeedsParentRows(const Table& table) {
  return IsRepeatGroup(table) && !FindReviewColumn(table).value_or(std::nullopt);
}

absl::Status LeaveOutRejected(Table& table, const SheetTables& sheets) {
  ASSIGN_OR_RETURN(const std::vector<Review> reviews, Reviews(table, sheets, 0));
  const WarningKind* rejected =
      IsRepeatGroup(table) ? &messages::kRejectedSubmissions : &messages::kRejectedRows;
  Problems notes;
  std::vector<size_t> kept;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (reviews[row] == Review::kRejected) {
      notes.Add({rejected}, table.PlaceOf(row), "");
      continue;
    }
    kept.push_back(table.data_rows[row]);
    if (reviews[row] == Review::kUnknownWord) {
      notes.Add({&messages::kUnknownReviewState}, table.PlaceOf(row), "");
    } else if (reviews[row] == Review::kNoParent) {
      notes.Add({&messages::kReviewStateAbsent}, table.PlaceOf(row), "");
    }
  }
  table.data_rows = std::move(kept);
  notes.AppendTo(table.notes);
  return absl::OkStatus();
}

}  // namespace caravan
