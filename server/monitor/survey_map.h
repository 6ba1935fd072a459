// Every PSU's place and state, for the dashboard's map and the report's.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/intake/frame.h"
#include "server/store/survey.h"

namespace caravan {

enum class PsuState : uint8_t {
  kAhead,
  kSkipped,
  kVisited,
  kForced,
  kHot,
  kUnreachable,
  kToVisit,
  kCurrent
};

// PSUs are numbered from 0, team after team and leg after leg.
struct SurveyMap {
  std::vector<float> points;  // x and y of each: see Flatten(). Empty without coordinates.
  std::vector<PsuState> states;
  std::vector<std::vector<size_t>> routes;       // Each team's stops, in the order visited.
  std::vector<std::pair<size_t, size_t>> links;  // ACS: from each hot unit to its neighbours.
};
SurveyMap MapOf(const std::vector<TeamState>& teams);

// x and y in turn, taken from the first point's, with east-west distances true at the middle
// latitude. A frame may cross 180 degrees.
std::vector<float> Flatten(std::span<const double> x, std::span<const double> y, bool degrees);

// What a map needs beside the points of Flatten(), for the PSUs in the same order.
struct MapGeography {
  bool degrees = false;
  double x = 0, y = 0;                  // Of the first point.
  double squeeze = 1;                   // What Flatten() multiplied east-west distances by.
  std::vector<std::string> names = {};  // The id where there is no name.
  std::string outlines = {};            // A line for each, as in server/maps/outline.h, or empty.
  CARAVAN_JSON_FIELDS(MapGeography, degrees, x, y, squeeze, names, outlines)
};
MapGeography GeographyOfFrame(const Frame& frame);
absl::StatusOr<MapGeography> GeographyOf(const std::vector<TeamState>& teams);
// The same without names and outlines.
MapGeography AnchorOf(const std::vector<TeamState>& teams);

// A SurveyMap as the dashboard gets it, without the points.
struct MapSummary {
  std::string states;  // One digit for each PSU: its PsuState.
  std::vector<std::vector<size_t>> routes;
  std::vector<std::pair<size_t, size_t>> links;
  CARAVAN_JSON_FIELDS(MapSummary, states, routes, links)
};
MapSummary SummariseMap(SurveyMap map);

}  // namespace caravan
