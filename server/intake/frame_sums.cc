#include "server/intake/frame_sums.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "engine/journal/sync/limits.h"
#include "server/intake/find_table.h"
#include "server/intake/frame_levels.h"
#include "server/intake/messages.h"
#include "server/intake/numbers.h"
#include "server/intake/sum_search.h"

namespace caravan {
namespace {

// Bounds on the chance that plain PSUs would add up as these rows do.
constexpr double kSure = 1e-3;
constexpr double kSuspect = 0.03;
// What each further sign of a sum multiplies that chance by.
constexpr double kSign = 0.05;
// A product of chances overstates the evidence, as a run can go on in many ways. Each sum of a run
// that is not whole pays this for it; without it, frames of households raise false alarms.
constexpr double kLeeway = 3;

// Rows of the table that seem to be sums, and the chance that they are not.
struct Suspects {
  std::vector<size_t> rows;
  double chance = 1;
  bool whole = false;  // With their terms, they are all the rows.
};

class SumFinder {
 public:
  SumFinder(const Table& table, const FrameColumns& columns, PopulatedRows list)
      : table_(table), columns_(columns), list_(std::move(list)), sorted_(list_.people) {
    std::sort(sorted_.begin(), sorted_.end());
  }

  // Of sums below their terms, and then of sums above.
  std::vector<Suspects> Find() && {
    std::vector<Suspects> found;
    for (int direction = 0; direction < 2; ++direction) {
      for (const SumRun& run : FindSumRuns(list_.people)) {
        if (Suspects suspects = Weigh(run); suspects.chance < kSuspect)
          found.push_back(std::move(suspects));
      }
      std::reverse(list_.rows.begin(), list_.rows.end());
      std::reverse(list_.people.begin(), list_.people.end());
    }
    return found;
  }

 private:
  // A row hits one given number with a chance of about step / number, where the step is what all
  // are rounded to. In a run that may start and end anywhere, any length of block will do for it,
  // but only a row as large as that can be its sum.
  Suspects Weigh(const SumRun& run) const {
    const size_t size = list_.rows.size();
    // Two neighbours of a common size are no village and its district.
    const auto is_twin = [&](const Sum& sum) {
      const auto [first, last] =
          std::equal_range(sorted_.begin(), sorted_.end(), list_.people[sum.at]);
      return sum.terms.size() == 1 && last - first > 4 && 20 * (last - first) > std::ssize(sorted_);
    };
    Suspects suspects = {{},
                         1,
                         run.begin == 0 && run.end == size &&
                             std::none_of(run.sums.begin(), run.sums.end(), is_twin)};
    if (!suspects.whole)
      suspects.chance = run.begin == 0 || run.end == size ? 4 : 2 * static_cast<double>(size);
    std::set<double> seen;  // A pattern that repeats is no more evidence than once.
    for (const Sum& sum : run.sums) {
      if (!is_twin(sum)) suspects.rows.push_back(list_.rows[sum.at]);
      const double total = list_.people[sum.at];
      if (sum.terms.size() < 2 || !seen.insert(total).second) continue;
      int64_t step = std::llround(total);
      for (const size_t term : sum.terms) step = std::gcd(step, std::llround(list_.people[term]));
      const auto terms = static_cast<double>(sum.terms.size());
      const double hit = std::max(static_cast<double>(step), 1 + 4 * sum.error) / total;
      const double as_large =
          static_cast<double>(sorted_.end() -
                              std::lower_bound(sorted_.begin(), sorted_.end(), total)) /
          static_cast<double>(size);
      suspects.chance *=
          std::min(1.0, suspects.whole ? hit / (terms - 1) : kLeeway * hit * terms * as_large);
      if (suspects.chance < kSure * kSign) continue;
      suspects.chance *= (IsMarked(sum) ? kSign : 1) * (AddsUpElsewhere(sum) ? kSign : 1);
    }
    return suspects;
  }

  // It says so, or lacks an id or a position that its terms have.
  bool IsMarked(const Sum& sum) const {
    const size_t row = list_.rows[sum.at];
    for (const std::optional<size_t> column :
         {std::optional(columns_.id), columns_.name, columns_.stratum, columns_.x}) {
      if (!column) continue;
      const absl::string_view cell = table_.cell(row, *column);
      if (MentionsTotal(cell) ||
          (cell.empty() && std::none_of(sum.terms.begin(), sum.terms.end(), [&](size_t term) {
             return table_.cell(list_.rows[term], *column).empty();
           })))
        return true;
    }
    return false;
  }

  // In another column, such as households, that is not just a multiple of the population.
  bool AddsUpElsewhere(const Sum& sum) const {
    const auto number = [&](size_t at, size_t column) {
      return AnyNumber(table_.cell(list_.rows[at], column)).value_or(0);
    };
    for (size_t column = 0; column < std::min<size_t>(table_.header.size(), 50); ++column) {
      const double total = number(sum.at, column);
      if (total < 50 || column == columns_.id) continue;
      double added = 0;
      bool multiple = true;
      for (const size_t term : sum.terms) {
        const double value = number(term, column);
        added += value;
        multiple &= std::fabs(value - total * list_.people[term] / list_.people[sum.at]) < 1.5;
      }
      if (added == total && !multiple) return true;
    }
    return false;
  }

  const Table& table_;
  const FrameColumns& columns_;
  PopulatedRows list_;
  std::vector<double> sorted_;  // The populations.
};

PopulatedRows ReadPopulations(const Table& table, size_t column, char decimal) {
  PopulatedRows list;
  for (size_t row = 0; row < table.rows(); ++row) {
    const double people = NumberAt(table, row, column, decimal).value_or(0);
    if (people <= 0 || people > kMaxPeople) continue;
    list.rows.push_back(row);
    list.people.push_back(people);
  }
  return list;
}

Problems NameRows(const Table& table, const FrameColumns& columns, const std::set<size_t>& rows,
                  const Warning& kind) {
  Problems named;
  for (const size_t row : rows) {
    const absl::string_view id = table.cell(row, columns.id);
    named.Add(kind, table.PlaceOf(row),
              id.empty() && columns.name ? table.cell(row, *columns.name) : id);
  }
  return named;
}

// Those of `rows`, those that call themselves a total, and one that holds half of all the people.
void DoubtTotals(const Table& table, const FrameColumns& columns, const PopulatedRows& list,
                 std::set<size_t> rows, Problems& doubts) {
  const double people = std::accumulate(list.people.begin(), list.people.end(), 0.0);
  for (size_t i = 0; table.rows() > 4 && i < list.rows.size(); ++i) {
    if (std::fabs(2 * list.people[i] / people - 1) < 1e-9) rows.insert(list.rows[i]);
  }
  for (size_t row = 0; row < table.rows(); ++row) {
    if (MentionsTotal(table.cell(row, columns.id)) ||
        (columns.name && MentionsTotal(table.cell(row, *columns.name))))
      rows.insert(row);
  }
  doubts.Add(NameRows(table, columns, rows, {&messages::kTotalReadAsPsu}));
}

void RemoveRows(Table& table, const std::set<size_t>& rows) {
  for (std::vector<size_t>* list : {&table.data_rows, &table.joined_rows}) {
    std::vector<size_t> kept;
    for (size_t row = 0; row < list->size(); ++row) {
      if (!rows.contains(row)) kept.push_back((*list)[row]);
    }
    *list = std::move(kept);
  }
}

}  // namespace

void LeaveOutSums(Table& table, const FrameColumns& columns, const ReadOptions& options,
                  Problems& problems, Problems& doubts) {
  if (!columns.population) return DoubtTotals(table, columns, {}, {}, doubts);
  const absl::StatusOr<char> decimal =
      FindDecimalMark(table, std::vector<NumberColumn>{{*columns.population, false}}, options);
  // A doubt that other columns settle does not change which rows add up.
  const PopulatedRows list = ReadPopulations(table, *columns.population, decimal.value_or('.'));
  std::vector<Suspects> found = SumFinder(table, columns, list).Find();
  std::stable_sort(found.begin(), found.end(), [](const Suspects& a, const Suspects& b) {
    return std::pair(!a.whole, a.chance) < std::pair(!b.whole, b.chance);
  });
  if (!found.empty() && found[0].whole && found[0].chance < kSure) {
    const std::set<size_t> rows(found[0].rows.begin(), found[0].rows.end());
    doubts.Add(NameRows(table, columns, rows, {&messages::kSumsLeftOut}));
    RemoveRows(table, rows);
    return;
  }

  Warning cure = {&messages::kDeleteSums};
  if (std::optional<CoarseLevel> level = FindCoarseLevel(table, columns.id, list);
      level && level->chance < kSuspect) {
    if (level->chance < kSure) found.clear();
    if (!level->finest.empty()) cure = {&messages::kKeepOneLevel, {{"condition", level->finest}}};
    found.push_back({std::move(level->rows), level->chance});
  }
  std::set<size_t> rows;
  double chance = 1;
  for (const Suspects& suspects : found) {
    const size_t before = rows.size();
    rows.insert(suspects.rows.begin(), suspects.rows.end());
    // Sums that were found in two ways are evidence only once.
    chance = rows.size() == before + suspects.rows.size() ? chance * suspects.chance
                                                          : std::min(chance, suspects.chance);
  }
  if (chance < kSure) {
    problems.Add(NameRows(table, columns, rows, {&messages::kRowsAreSums, {{"cure", cure}}}));
  } else {
    DoubtTotals(table, columns, list, std::move(rows), doubts);
  }
}

}  // namespace caravan
