// The designs, as far as a tablet needs to know them. server/designs has the rest.
#pragma once

#include <array>
#include <string>

#include "caravan/v1/plan.pb.h"

namespace caravan {

// How a team's stops come about.
enum class RouteKind { kNone, kSequential, kClusters, kFixed, kWaves };

struct DesignKind {
  v1::Design design;
  const char* name;
  RouteKind route;
};

constexpr std::array<DesignKind, v1::Design_ARRAYSIZE> kDesignKinds = {{
    {v1::DESIGN_UNSPECIFIED, "", RouteKind::kNone},
    {v1::DESIGN_POSA, "posa", RouteKind::kSequential},
    {v1::DESIGN_CPOSA, "cposa", RouteKind::kSequential},
    {v1::DESIGN_ACS, "acs", RouteKind::kClusters},
    {v1::DESIGN_SRS, "srs", RouteKind::kFixed},
    {v1::DESIGN_PARETO, "pareto", RouteKind::kFixed},
    {v1::DESIGN_STRATIFIED, "stratified", RouteKind::kFixed},
    {v1::DESIGN_CUBE, "cube", RouteKind::kFixed},
    {v1::DESIGN_LPM, "lpm", RouteKind::kFixed},
    {v1::DESIGN_SCPS, "scps", RouteKind::kFixed},
    {v1::DESIGN_LCUBE, "lcube", RouteKind::kFixed},
    {v1::DESIGN_GLS, "gls", RouteKind::kFixed},
    {v1::DESIGN_ACS_UNEQUAL, "acs", RouteKind::kClusters},
    {v1::DESIGN_SYSTEMATIC, "systematic", RouteKind::kFixed},
    {v1::DESIGN_CPOSA_BUDGET, "cposa", RouteKind::kSequential},
    {v1::DESIGN_WAVES, "waves", RouteKind::kWaves},
}};

// For a static_assert on a table that must have a row for each v1::Design, in order.
template <typename Table>
constexpr bool ListsEveryDesign(const Table& table) {
  for (size_t i = 0; i < table.size(); ++i) {
    if (static_cast<size_t>(table[i].design) != i) return false;
  }
  return table.size() == v1::Design_ARRAYSIZE;
}
static_assert(ListsEveryDesign(kDesignKinds), "a design of plan.proto has no row in kDesignKinds");

// By v1::Design.
constexpr auto kDesignNames = [] {
  std::array<const char*, kDesignKinds.size()> names = {};
  for (size_t i = 0; i < names.size(); ++i) names[i] = kDesignKinds[i].name;
  return names;
}();

inline const char* DesignName(v1::Design design) { return kDesignNames[design]; }

// DESIGN_UNSPECIFIED for any other text.
inline v1::Design DesignNamed(const std::string& name) {
  for (const DesignKind& kind : kDesignKinds) {
    if (name == kind.name) return kind.design;
  }
  return v1::DESIGN_UNSPECIFIED;
}

inline RouteKind RouteKindOf(v1::Design design) {
  return v1::Design_IsValid(design) ? kDesignKinds[design].route : RouteKind::kNone;
}
inline bool IsSequential(v1::Design design) {
  return RouteKindOf(design) == RouteKind::kSequential;
}
inline bool IsCposa(v1::Design design) {
  return design == v1::DESIGN_CPOSA || design == v1::DESIGN_CPOSA_BUDGET;
}
inline bool IsAcs(v1::Design design) { return RouteKindOf(design) == RouteKind::kClusters; }
// The whole sample is drawn before field work, and no result changes it.
inline bool IsFixed(v1::Design design) { return RouteKindOf(design) == RouteKind::kFixed; }
inline bool IsWaves(v1::Design design) { return RouteKindOf(design) == RouteKind::kWaves; }
// Of an initial sample's design; none means srs.
inline bool IsSimpleRandom(v1::Design design) {
  return design == v1::DESIGN_UNSPECIFIED || design == v1::DESIGN_SRS ||
         design == v1::DESIGN_STRATIFIED;
}

}  // namespace caravan
