#include "server/designs/sequential/sequential_legs.h"

#include "engine/roads/quickest_route.h"
#include "engine/sampling/legs.h"
#include "engine/support/status.h"
#include "server/planning/kept_roads.h"
#include "server/planning/stratum_sizes.h"

namespace caravan {
namespace {

absl::StatusOr<std::vector<LegDraft>> CutRoute(const Frame& frame, const FrameOrder& order,
                                               const PlanOptions& options) {
  const std::vector<double> populations = order.Of(frame.population);
  ASSIGN_OR_RETURN(const std::vector<uint32_t> sizes,
                   StratumSizes(frame, order, options, populations));
  ASSIGN_OR_RETURN(std::vector<LegCut> cuts,
                   CutStrataIntoLegs(populations, order.stratum_lengths, sizes, options.teams));
  std::vector<LegDraft> legs;
  for (LegCut& cut : cuts) {
    const auto rows = std::span(order.rows).subspan(cut.begin, cut.probabilities.size());
    legs.push_back({cut.team, cut.size, {rows.begin(), rows.end()}, std::move(cut.probabilities)});
  }
  if (options.budget) RETURN_IF_ERROR(ShareBudget(*options.budget, options.size, legs));
  return legs;
}

// Through every PSU of each team's legs.
double TeamsDistance(const Frame& frame, const std::vector<LegDraft>& legs) {
  double distance = 0;
  std::map<uint32_t, Spot> last;
  for (const LegDraft& leg : legs) {
    for (const size_t row : leg.rows) {
      const Spot here = SpotOfRow(frame, row);
      Spot& before = last.try_emplace(leg.team, here).first->second;
      distance += GroundDistance(std::exchange(before, here), here, frame.degrees());
    }
  }
  return distance;
}

// Each team's, through the PSUs of its legs that a systematic sample from `start` meets; or without
// a start, through them all.
std::vector<Drive> TeamsDrives(const PlanOptions& options, const std::vector<LegDraft>& legs,
                               std::optional<double> start = std::nullopt) {
  std::vector<std::vector<uint32_t>> stops(options.teams);
  double sum = start.value_or(0);
  for (const LegDraft& leg : legs) {
    for (size_t i = 0; i < leg.rows.size(); ++i) {
      sum += start ? leg.probabilities[i] : 1;
      if (sum < 1) continue;
      sum -= 1;
      stops[leg.team].push_back(static_cast<uint32_t>(leg.rows[i]));
    }
  }
  std::vector<Drive> drives;
  drives.reserve(stops.size());
  for (const std::vector<uint32_t>& own : stops)
    drives.push_back(DriveThrough(options.roads->rows.on_roads(), own));
  return drives;
}

// Between the stops, which are not drawn yet: the mean of samples with the same probabilities.
std::vector<Drive> ExpectedDrives(const PlanOptions& options, const std::vector<LegDraft>& legs) {
  constexpr int kSamples = 50;
  std::vector<Drive> means(options.teams);
  for (int sample = 0; sample < kSamples; ++sample) {
    const std::vector<Drive> drives = TeamsDrives(options, legs, (sample + 0.5) / kSamples);
    for (size_t team = 0; team < means.size(); ++team)
      means[team] += {drives[team].km / kSamples, drives[team].hours / kSamples};
  }
  return means;
}

double TotalHours(const std::vector<Drive>& drives) {
  double hours = 0;
  for (const Drive& drive : drives) hours += drive.hours;
  return hours;
}

// `draft` has the route by straight lines, and keeps it unless the one by road is quicker, both
// through every PSU and between the stops to expect.
absl::Status QuickenRoute(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  FrameOrder quickened = draft.order;
  quickened.Quicken(frame, options.roads->rows);
  ASSIGN_OR_RETURN(std::vector<LegDraft> legs, CutRoute(frame, quickened, options));
  v1::Roads& roads = *draft.plan.mutable_roads();
  roads.set_straight_hours(TotalHours(ExpectedDrives(options, draft.legs)));
  roads.set_whole_straight_hours(TotalHours(TeamsDrives(options, draft.legs)));
  const double whole = TotalHours(TeamsDrives(options, legs));
  const bool quicker = whole < roads.whole_straight_hours() &&
                       TotalHours(ExpectedDrives(options, legs)) <= roads.straight_hours();
  roads.set_whole_hours(quicker ? whole : roads.whole_straight_hours());
  if (quicker) std::tie(draft.order, draft.legs) = std::pair(quickened, std::move(legs));
  return absl::OkStatus();
}

absl::Status ShortenRoute(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  FrameOrder shortened = draft.order;
  shortened.Shorten(frame);
  ASSIGN_OR_RETURN(std::vector<LegDraft> legs, CutRoute(frame, shortened, options));
  v1::ShortRoute& route = *draft.plan.mutable_route();
  route.set_given(TeamsDistance(frame, draft.legs));
  route.set_shortest(std::min(route.given(), TeamsDistance(frame, legs)));
  if (route.shortest() < route.given())
    std::tie(draft.order, draft.legs) = std::pair(shortened, std::move(legs));
  return options.roads ? QuickenRoute(frame, options, draft) : absl::OkStatus();
}

}  // namespace

absl::Status DraftSequentialLegs(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  ASSIGN_OR_RETURN(draft.legs, CutRoute(frame, draft.order, options));
  if (draft.plan.has_route()) RETURN_IF_ERROR(ShortenRoute(frame, options, draft));
  if (!options.roads) return absl::OkStatus();
  for (const Drive& drive : ExpectedDrives(options, draft.legs)) AddTeamDrive(drive, draft.plan);
  PutLegsOnRoads(options.roads->rows, draft.legs);
  KeepRoads(options.roads->rows, draft);
  return absl::OkStatus();
}

}  // namespace caravan
