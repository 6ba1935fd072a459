#include "server/osm/road_rules.h"

#include <algorithm>
#include <map>

#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"

namespace caravan {
namespace {

// All in km/h.
using SpeedTable = std::map<absl::string_view, double>;
constexpr double kFerrySpeed = 10;  // With the wait.
constexpr double kLeastSpeedLimit = 5;

double SpeedIn(const SpeedTable& table, absl::string_view value, double otherwise) {
  const auto found = table.find(value);
  return found == table.end() ? otherwise : found->second;
}

double SpeedOfClass(absl::string_view highway) {
  static const SpeedTable kSpeeds = {
      {"motorway", 90}, {"motorway_link", 45}, {"trunk", 70},         {"trunk_link", 40},
      {"primary", 60},  {"primary_link", 35},  {"secondary", 50},     {"secondary_link", 30},
      {"tertiary", 40}, {"tertiary_link", 25}, {"unclassified", 30},  {"residential", 25},
      {"road", 25},     {"service", 15},       {"living_street", 10}, {"track", 15}};
  return SpeedIn(kSpeeds, highway, 0);
}

double LimitOfSurface(absl::string_view surface) {
  static const SpeedTable kLimits = {
      {"compacted", 40},   {"fine_gravel", 40}, {"unpaved", 30}, {"gravel", 30}, {"laterite", 30},
      {"cobblestone", 30}, {"pebblestone", 30}, {"dirt", 20},    {"earth", 20},  {"ground", 20},
      {"grass", 15},       {"sand", 15},        {"mud", 10}};
  return SpeedIn(kLimits, surface, INFINITY);
}

double PostedLimit(absl::string_view text) {
  const double unit = absl::ConsumeSuffix(&text, "mph") ? 1.609344 : 1;
  double limit = 0;
  return absl::SimpleAtod(text, &limit) && limit >= kLeastSpeedLimit ? unit * limit : INFINITY;
}

// The narrowest key that the way has decides.
bool IsClosedToCars(WayTags tag) {
  for (const char* key : {"motorcar", "motor_vehicle", "vehicle", "access"}) {
    if (const absl::string_view value = tag(key); !value.empty())
      return value == "no" || value == "private";
  }
  return false;
}

}  // namespace

std::optional<RoadRules> RulesOfWay(WayTags tag) {
  const absl::string_view highway = tag("highway");
  const bool ferry = tag("route") == "ferry";
  RoadRules rules = {ferry ? kFerrySpeed : SpeedOfClass(highway)};
  if (rules.speed == 0 || IsClosedToCars(tag) || tag("area") == "yes" ||
      tag("smoothness") == "impassable")
    return std::nullopt;
  rules.speed =
      std::min({rules.speed, LimitOfSurface(tag("surface")), PostedLimit(tag("maxspeed"))});

  const absl::string_view oneway = tag("oneway");
  const bool implied = oneway.empty() && (highway == "motorway" || tag("junction") == "roundabout");
  rules.backward = !(implied || oneway == "yes" || oneway == "true" || oneway == "1");
  rules.forward = oneway != "-1" && oneway != "reverse";
  rules.can_leave =
      !ferry && highway != "motorway" && highway != "motorway_link" && tag("tunnel") != "yes";
  return rules;
}

}  // namespace caravan
