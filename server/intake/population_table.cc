#include "server/intake/population_table.h"

#include <algorithm>
#include <cmath>

#include "engine/estimation/participation.h"
#include "engine/journal/people/people.h"
#include "engine/support/status.h"
#include "server/intake/census_rows.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

// From here on, a table by single years leaves out those that nobody has.
constexpr uint32_t kSparseAge = 85;

Warning MissingAges(uint32_t first, uint32_t last) {
  if (first == last) return {&messages::kAgeMissing, {{"age", first}}};
  return {&messages::kAgesMissing, {{"first", first}, {"last", last}}};
}

bool IsAbout(double total, double sum) { return std::fabs(total - sum) <= 0.01 * total; }

class CensusReader {
 public:
  CensusReader(const Table& table, const CensusCounts& census) : table_(table), census_(census) {}

  absl::StatusOr<PopulationTable> Read() && {
    std::vector<const CensusCount*> labelled;
    for (const CensusCount& count : census_.counts) {
      if (count.sex && count.ages) labelled.push_back(&count);
    }
    // The finest go first, so that a subtotal meets its parts.
    std::stable_sort(labelled.begin(), labelled.end(), [](const auto* a, const auto* b) {
      return a->ages->last - a->ages->first < b->ages->last - b->ages->first;
    });
    for (const CensusCount* count : labelled) Take(*count);
    for (const CensusCount& count : census_.counts) {
      if (!count.sex || !count.ages) ExplainUnlabelled(count);
    }
    RETURN_IF_ERROR(problems_.ToStatus());

    PopulationTable result = {census_.by_stratum, census_.by_sex, census_.by_age, {}, table_.notes};
    result.bands = Bands();
    for (const auto& [group, counts] : groups_) AddGroup(group, counts, result);
    RETURN_IF_ERROR(problems_.ToStatus());
    result.notes.insert(result.notes.end(), census_.notes.begin(), census_.notes.end());
    notes_.AppendTo(result.notes);
    NoteEdges(result);
    return result;
  }

 private:
  using ByAge = std::map<uint32_t, const CensusCount*>;  // By the first age.

  void Tell(Problems& list, const Warning& kind, const CensusCount& count,
            absl::string_view label) {
    if (told_.emplace(kind.Text(), count.row, label).second)
      list.Add(kind, table_.PlaceOf(count.row), label);
  }
  void NoteTotal(const CensusCount& count) {
    Tell(notes_, {&messages::kCensusTotalsLeftOut}, count, "");
  }

  void Take(const CensusCount& count) {
    ByAge& group = groups_[{count.stratum, *count.sex}];
    size_t parts = 0;
    double sum = 0;
    bool holds_all = true;
    for (const auto& [first, other] : group) {
      if (first > count.ages->last || other->ages->last < count.ages->first) continue;
      ++parts;
      sum += other->people;
      holds_all &= count.ages->Holds(*other->ages);
    }
    if (parts == 0) {
      group[count.ages->first] = &count;
    } else if (parts > 1 && holds_all && IsAbout(count.people, sum)) {
      NoteTotal(count);
    } else {
      Tell(problems_, {&messages::kCensusGroupTwice}, count, count.age_label);
    }
  }

  // Whether it is the sum over the sexes or the ages, whichever it does not name.
  bool IsTotal(const CensusCount& count) const {
    auto begin = groups_.lower_bound({count.stratum, 0});
    auto end = groups_.lower_bound({count.stratum, kSexes});
    if (begin == end) std::tie(begin, end) = std::pair(groups_.begin(), groups_.end());
    std::set<size_t> sexes;
    std::set<uint32_t> ages;
    double sum = 0;
    for (auto group = begin; group != end; ++group) {
      for (const auto& [first, other] : group->second) {
        if ((count.sex && count.sex != other->sex) ||
            (count.ages && !count.ages->Holds(*other->ages)))
          continue;
        sexes.insert(*other->sex);
        ages.insert(first);
        sum += other->people;
      }
    }
    return (count.sex || sexes.size() > 1) && (count.ages || ages.size() > 1) &&
           IsAbout(count.people, sum);
  }

  void ExplainUnlabelled(const CensusCount& count) {
    if (LooksLikeDate(count.age_label)) {
      Tell(problems_, {&messages::kAgesBecameDates}, count, count.age_label);
    } else if (IsTotal(count)) {
      NoteTotal(count);
    } else if (!count.sex) {
      Tell(problems_, {&messages::kBadCensusSex}, count, count.sex_label);
    } else {
      Tell(problems_, {&messages::kBadCensusAges}, count, count.age_label);
    }
  }

  // A row that cuts across the usual bands is a band of its own.
  std::vector<AgeRange> Bands() const {
    std::set<uint32_t> starts = {0};
    for (uint32_t age = 1; age < AgeRange::kOpen; ++age) {
      if (AgeBandOf(age) != AgeBandOf(age - 1)) starts.insert(age);
    }
    std::set<std::pair<uint32_t, uint32_t>> ranges;
    for (const auto& [group, counts] : groups_) {
      for (const auto& [first, count] : counts) ranges.emplace(first, count->ages->last);
    }
    for (const auto& [first, last] : ranges) {
      if (AgeBandOf(first) == AgeBandOf(last)) continue;
      starts.insert(first);
      if (last < AgeRange::kOpen) starts.insert(last + 1);
    }
    for (const auto& [first, last] : ranges)
      starts.erase(starts.upper_bound(first), starts.upper_bound(last));
    std::vector<AgeRange> bands;
    for (const uint32_t start : starts) {
      if (!bands.empty()) bands.back().last = start - 1;
      bands.push_back({start, AgeRange::kOpen});
    }
    return bands;
  }

  void AddGroup(const PopulationTable::Group& group, const ByAge& counts, PopulationTable& result) {
    const CensusCount* previous = nullptr;
    AgeRange& ages = result.ages[group] = *counts.begin()->second->ages;
    for (const auto& [first, count] : counts) {
      const bool known = first != AgeRange::kUnknown;
      const size_t band = known ? result.BandOf(first) : result.bands.size();
      result.people[result.CellOf(group.first, group.second, band)] += count->people;
      if (!known) continue;
      if (previous != nullptr && first > ages.last + 1 && ages.last + 1 < kSparseAge) {
        const Warning kind = {&messages::kGapInAges,
                              {{"missing", MissingAges(ages.last + 1, first - 1)}}};
        Tell(problems_, kind, *previous, previous->age_label);
        Tell(problems_, kind, *count, count->age_label);
      }
      ages.last = count->ages->last;
      previous = count;
    }
  }

  // A table may stop within a band because the survey does, or because it has lost rows.
  static void NoteEdges(PopulationTable& result) {
    AgeRange all = {AgeRange::kUnknown, 0};
    for (const auto& [group, ages] : result.ages)
      all = {std::min(all.first, ages.first), std::max(all.last, ages.last)};
    if (all.first == AgeRange::kUnknown) return;
    if (result.bands[result.BandOf(all.first)].first < all.first ||
        (all.last + 1 < kSparseAge && result.bands[result.BandOf(all.last)].last > all.last)) {
      result.notes.push_back({&messages::kOnlySomeAges, {{"ages", all.Name()}}});
    }
  }

  const Table& table_;
  const CensusCounts& census_;
  std::map<PopulationTable::Group, ByAge> groups_;
  std::set<std::tuple<std::string, size_t, std::string>> told_;  // A row may hold many counts.
  Problems problems_;
  Problems notes_;
};

}  // namespace

size_t PopulationTable::BandOf(std::optional<uint32_t> age) const {
  if (!age) return bands.size();
  return std::count_if(bands.begin() + 1, bands.end(),
                       [&](const AgeRange& band) { return band.first <= *age; });
}

PopulationTable::Cell PopulationTable::CellOf(const std::string& stratum, size_t sex,
                                              size_t band) const {
  return {by_stratum ? stratum : "", by_sex ? sex : 0, by_age ? band : 0};
}

Warning PopulationTable::Describe(const Cell& cell) const {
  Warnings parts;
  if (by_stratum) parts.push_back({&messages::kOfStratum, {{"stratum", cell.stratum}}});
  if (by_sex) parts.push_back({&messages::kOfSex, {{"sex", kSexNames[cell.sex]}}});
  if (by_age)
    parts.push_back({&messages::kOfAge,
                     {{"ages", cell.band < bands.size() ? bands[cell.band].Name() : "unknown"}}});
  return {&messages::kCensusGroup, {{"parts", parts}}};
}

absl::Status PopulationTable::CheckCovers(const Cell& cell, uint32_t age) const {
  AgeRange needed = {age, age};
  for (const auto& [group, theirs] : ages) {
    if (theirs.first == AgeRange::kUnknown) continue;
    needed = {std::min(needed.first, theirs.first), std::max(needed.last, theirs.last)};
  }
  needed = {std::max(needed.first, bands[cell.band].first),
            std::min({needed.last, bands[cell.band].last, kSparseAge - 1})};
  const AgeRange& own = ages.at({cell.stratum, cell.sex});
  if (own.Holds(needed)) return absl::OkStatus();
  return MakeError(messages::kCensusLacksAges,
                   {{"missing", needed.first < own.first
                                    ? MissingAges(needed.first, own.first - 1)
                                    : Warning{&messages::kOlderAgesMissing, {{"age", own.last}}}},
                    {"group", Describe(cell)}});
}

Warning InPopulationTable(const Warning& note) {
  return {&messages::kPopulationTableNote, {{"note", note.Text()}, {"notice", note}}};
}

absl::StatusOr<PopulationTable> ReadPopulationTable(std::string bytes, const ReadOptions& options) {
  ASSIGN_OR_RETURN(const Table table, ReadTable(std::move(bytes), options));
  ASSIGN_OR_RETURN(const CensusCounts census, ReadCensusCounts(table, options));
  return CensusReader(table, census).Read();
}

}  // namespace caravan
