#include "server/analysis/post_stratification.h"

#include <algorithm>
#include <cmath>

#include "engine/support/status.h"
#include "server/analysis/messages.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

constexpr WarningKind kGroupLeftOut = {
    "group_left_out",
    "nobody of {cell} took part, so its {people|,} people are left out of the adjusted figures"};
constexpr WarningKind kUnknownAgeOrSex = {
    "unknown_age_or_sex",
    "the age or sex is unknown for {count|participant}; each was given the mean adjustment of the "
    "groups that they may belong to"};
constexpr WarningKind kYoungestStandsForMore = {
    "youngest_stands_for_more",
    "the youngest participant is {age}, and stands for the population table's ages {band}; if the "
    "younger ones were not eligible, take them out of that row"};

using CensusCell = PopulationTable::Cell;

// The table's spelling of a stratum, which may differ from the frame's in case and accents.
std::string StratumInTable(const PopulationTable& table, const std::string& stratum,
                           const std::vector<std::string>& all) {
  std::set<std::string> alike;
  for (const auto& [group, ages] : table.ages) {
    if (group.first == stratum) return stratum;
    if (FoldText(group.first) == FoldText(stratum) &&
        std::count(all.begin(), all.end(), group.first) == 0)
      alike.insert(group.first);
  }
  return alike.size() == 1 ? *alike.begin() : stratum;
}

class PostStratifier {
 public:
  PostStratifier(const PopulationTable& table, WeightedSample* sample)
      : table_(table), sample_(*sample) {
    for (const auto& [cell, people] : table.people) {
      if (people == 0) continue;
      index_[cell] = populations_.size();
      populations_.push_back(people);
    }
    listed_ = populations_.size();
  }

  absl::Status Run() {
    RETURN_IF_ERROR(AssignCells());
    weights_.resize(populations_.size());
    for (const WeightedPsu& psu : sample_.psus) {
      for (const Alike& alike : psu.participants)
        weights_[alike.post_stratum] += alike.count * alike.weight / psu.probability;
    }
    for (const auto& [cell, at] : index_) {
      if (at >= listed_) RETURN_IF_ERROR(ShareWithUnknown(cell, at));
      if (weights_[at] > 0) continue;
      sample_.warnings.push_back({&kGroupLeftOut,
                                  {{"group", table_.Describe(cell).Text()},
                                   {"cell", table_.Describe(cell)},
                                   {"people", populations_[at]}}});
    }
    sample_.factors = PostStratumFactors(sample_.psus, populations_);
    Warn();
    return absl::OkStatus();
  }

 private:
  bool LacksSex(const CensusCell& cell) const {
    return table_.by_sex && cell.sex == v1::SEX_UNKNOWN;
  }
  bool LacksAge(const CensusCell& cell) const {
    return table_.by_age && cell.band == table_.bands.size();
  }
  absl::Status NobodyOf(const CensusCell& cell) const {
    return MakeError(messages::kCensusLacksGroup, {{"group", table_.Describe(cell)},
                                                   {"unknown", LacksSex(cell) || LacksAge(cell)}});
  }

  absl::Status AssignCells() {
    std::vector<std::string> strata;
    for (const std::string& stratum : sample_.strata)
      strata.push_back(StratumInTable(table_, stratum, sample_.strata));
    for (WeightedPsu& psu : sample_.psus) {
      for (Alike& alike : psu.participants) {
        const CensusCell cell =
            table_.CellOf(strata[psu.stratum], alike.sex, table_.BandOf(alike.age));
        const auto [entry, fresh] = index_.emplace(cell, populations_.size());
        if (fresh && !LacksSex(cell) && !LacksAge(cell)) return NobodyOf(cell);
        if (fresh) populations_.push_back(0);
        alike.post_stratum = entry->second;
        if (alike.post_stratum >= listed_) {
          unknown_ += alike.count;
        } else if (table_.by_age && alike.age) {
          RETURN_IF_ERROR(table_.CheckCovers(cell, *alike.age));
          youngest_ = std::min(youngest_, *alike.age);
        }
      }
    }
    return absl::OkStatus();
  }

  // The cell takes its share by weight of the people of the cells that it may belong to, so that
  // the table's total still holds.
  absl::Status ShareWithUnknown(const CensusCell& unknown, size_t at) {
    std::vector<size_t> donors;
    double people = 0;
    double weight = weights_[at];
    for (const auto& [cell, other] : index_) {
      if (other >= listed_ || weights_[other] == 0 || cell.stratum != unknown.stratum ||
          (!LacksSex(unknown) && cell.sex != unknown.sex) ||
          (!LacksAge(unknown) && cell.band != unknown.band))
        continue;
      donors.push_back(other);
      people += populations_[other];
      weight += weights_[other];
    }
    if (donors.empty()) return NobodyOf(unknown);
    const double share = weights_[at] / weight;
    for (const size_t donor : donors) populations_[donor] *= 1 - share;
    populations_[at] = share * people;
    return absl::OkStatus();
  }

  void Warn() {
    if (unknown_ > 0) {
      sample_.warnings.push_back({&kUnknownAgeOrSex, {{"count", std::llround(unknown_)}}});
    }
    if (youngest_ == AgeRange::kUnknown) return;
    const AgeRange& band = table_.bands[table_.BandOf(youngest_)];
    if (AgeBandOf(band.first) == AgeBandOf(youngest_)) return;
    sample_.warnings.push_back(
        {&kYoungestStandsForMore, {{"age", youngest_}, {"band", band.Name()}}});
  }

  const PopulationTable& table_;
  WeightedSample& sample_;
  // The table's cells come first, `listed_` of them; then those of unknown age or sex.
  std::map<CensusCell, size_t> index_;
  size_t listed_ = 0;
  std::vector<double> populations_;
  std::vector<double> weights_;
  double unknown_ = 0;
  uint32_t youngest_ = AgeRange::kUnknown;
};

}  // namespace

absl::Status PostStratify(const PopulationTable& table, WeightedSample& sample) {
  for (const Warning& note : table.notes) sample.warnings.push_back(InPopulationTable(note));
  return PostStratifier(table, &sample).Run();
}

}  // namespace caravan
