#include "engine/journal/households/households.h"

#include <algorithm>

namespace caravan {

size_t PsuHouseholds::RankOf(const std::string& id) const {
  const auto at = std::lower_bound(list.begin(), list.end(), id,
                                   [](const ListedHousehold& one, const std::string& wanted) {
                                     return one.household.id() < wanted;
                                   });
  return static_cast<size_t>(at - list.begin());
}

const ListedHousehold* PsuHouseholds::Find(const std::string& id) const {
  const size_t rank = RankOf(id);
  return rank < list.size() && list[rank].household.id() == id ? &list[rank] : nullptr;
}

uint64_t PsuHouseholds::ListedIn(uint32_t segment) const {
  return static_cast<uint64_t>(std::count_if(
      list.begin(), list.end(),
      [&](const ListedHousehold& one) { return SegmentOf(one.household) == segment; }));
}

uint32_t PsuHouseholds::TakePerSegment(const v1::HouseholdPlan& plan) const {
  const uint64_t segments = drawn_segments.size();
  return static_cast<uint32_t>((plan.take() + segments - 1) / segments);
}

std::optional<HouseholdChance> PsuHouseholds::ChanceOf(const v1::HouseholdPlan& plan,
                                                       const v1::Household& household) const {
  if (plan.take() == 0) {
    const auto drawn = drawn_segments.find(SegmentOf(household));
    if (drawn == drawn_segments.end()) return std::nullopt;
    return HouseholdChance{drawn->first, drawn->second, 1};
  }
  for (const auto& entry : samples) {
    const auto& selected = entry.second.selected();
    if (!std::binary_search(selected.begin(), selected.end(), household.id())) continue;
    return HouseholdChance{entry.first, drawn_segments.at(entry.first),
                           selected.size() / static_cast<double>(entry.second.listed())};
  }
  return std::nullopt;
}

double PsuHouseholds::MemberChance(const v1::HouseholdPlan& plan, const v1::Person& person) const {
  if (person.ineligible()) return 0;
  if (!plan.one_person()) return 1;
  const auto drawn = members.find(person.household());
  if (drawn == members.end() || drawn->second.selected(0) != person.id()) return 0;
  return 1 / static_cast<double>(drawn->second.listed());
}

}  // namespace caravan
