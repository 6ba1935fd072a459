#include "server/report/suppression.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace caravan {
namespace {

// What a reader can tell of the hidden groups: their cases add up to a known number, and their
// weighted cases to a prevalence that is known to two digits.
struct HiddenGroups {
  const GroupRow& all;
  std::vector<const GroupRow*> groups;
  double fewest;  // A reader who sees groups with no case knows that each hidden one has some.

  bool Allows(const GroupRow& group, int more) const {
    return more == 0 || (group.cases + more >= fewest && group.cases + more <= group.examined);
  }
  double ShiftOf(const GroupRow& group, int more) const {
    return more * group.population / std::max(group.examined, 1.0) / all.population;
  }

  // Whether it could have `more` cases, if one or two of the others made up for that.
  bool CouldHave(const GroupRow& group, int more) const {
    constexpr int kMostMoved = 10;
    if (!Allows(group, more)) return false;
    for (const GroupRow* second : groups) {
      for (const GroupRow* third : groups) {
        if (second == &group || third == &group) continue;
        const int most = second == third ? 0 : kMostMoved;
        for (int moved = -most; moved <= most; ++moved) {
          if (!Allows(*second, -more - moved) || !Allows(*third, moved)) continue;
          const double shift =
              ShiftOf(group, more) + ShiftOf(*second, -more - moved) + ShiftOf(*third, moved);
          if (TwoDigits(all.prevalence + shift) == TwoDigits(all.prevalence)) return true;
        }
      }
    }
    return false;
  }

  bool Protect(double below) const {
    double cases = 0;
    for (const GroupRow* group : groups) cases += group->cases;
    return !IsSmallCount(cases, below) &&
           std::all_of(groups.begin(), groups.end(), [&](const GroupRow* group) {
             return !HasSmallCount(*group, below) || CouldHave(*group, 1) || CouldHave(*group, -1);
           });
  }
};

}  // namespace

bool HasSmallCount(const GroupRow& group, double below) {
  return IsSmallCount(group.cases, below) || IsSmallCount(group.examined - group.cases, below);
}

double TwoDigits(double value) {
  if (value == 0) return 0;
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) - 1);
  return std::round(value / unit) * unit;
}

std::optional<std::vector<const GroupRow*>> GroupsSafeToShow(const GroupRow& all,
                                                             std::vector<const GroupRow*> groups,
                                                             double below) {
  // Those of unknown sex are often those of unknown age too, so one table would give away the
  // other's. Such a group therefore never shields another.
  HiddenGroups hidden = {all, {}, 1};
  std::vector<const GroupRow*> shields;
  for (const GroupRow* group : groups) {
    if (HasSmallCount(*group, below)) {
      hidden.groups.push_back(group);
    } else if (group->group != "unknown") {
      shields.push_back(group);
    }
  }
  // The order says nothing of how many cases a shield has.
  std::stable_sort(shields.begin(), shields.end(), [](const GroupRow* a, const GroupRow* b) {
    return std::tuple(a->cases == 0, a->examined) < std::tuple(b->cases == 0, b->examined);
  });
  for (auto next = shields.begin(); !hidden.Protect(below); ++next) {
    if (next == shields.end() || (*next)->cases == 0) {
      hidden.groups.insert(hidden.groups.end(), next, shields.end());
      hidden.fewest = 0;
      if (!hidden.Protect(below)) return std::nullopt;
      break;
    }
    hidden.groups.push_back(*next);
  }
  std::erase_if(groups, [&](const GroupRow* group) {
    return std::find(hidden.groups.begin(), hidden.groups.end(), group) != hidden.groups.end();
  });
  return groups;
}

}  // namespace caravan
