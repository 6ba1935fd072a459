// A plan by road, from the bytes of the frame and the extract, at two sizes; and one trip on the
// hierarchy beside Boost.Graph's Dijkstra search. `roads_bench small` leaves out the larger size.
#include <sys/resource.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <cstdio>
#include <random>

#include "engine/roads/join_roads.h"
#include "server/osm/read_osm.h"
#include "server/planning/field_days.h"
#include "server/planning/frame_order.h"
#include "server/planning/plan_request.h"
#include "tests/bench/made_up_extract.h"
#include "tests/bench/timing.h"

namespace caravan {
namespace {

constexpr int kSmallSide = 276;
constexpr int kLargeSide = 872;

PlanRequest ScatteredRequest(int psus, int side) {
  std::mt19937 random(2);
  const auto degrees = [&] {
    return static_cast<double>(random()) / 0x1p32 * side * kBlockDegrees;
  };
  PlanRequest request;
  request.frame_file = {"frame.csv", "id,population,lat,lon\n"};
  for (int psu = 0; psu < psus; ++psu) {
    absl::StrAppend(&request.frame_file.bytes, "p", psu, ",", 500 + random() % 1000, ",",
                    degrees());
    absl::StrAppend(&request.frame_file.bytes, ",", degrees(), "\n");
  }
  request.options.design = "cposa";
  request.options.size = 100;
  request.options.teams = 5;
  request.options.route = "shortest";
  request.threshold = "0.005";
  request.seed = "a seed for the benchmark";
  return request;
}

double SecondsToPlan(PlanRequest request, FrozenPlan& frozen) {
  return CpuSecondsFor([&] {
    const Frame frame = ReadRequestedFrame(request).value();
    frozen = FreezeRequest(std::move(request), frame).value();
  });
}

double TimePlan(int psus, int side) {
  PlanRequest request = ScatteredRequest(psus, side);
  FrozenPlan frozen;
  const double straight = SecondsToPlan(request, frozen);
  MadeUpExtract extract = MakeExtract(side);
  request.roads = NamedFile{"made_up.osm.pbf", std::move(extract.pbf)};
  const double seconds = SecondsToPlan(std::move(request), frozen);
  rusage usage = {};
  getrusage(RUSAGE_SELF, &usage);
  const FieldWorkSummary work = SummariseFieldWork(frozen.plan);
  std::printf(
      "%d PSUs on %zu segments: %.1f s of CPU, %.0f times a plan by straight lines; %ld MB at "
      "most. "
      "The plan keeps %.1f MB of roads. Its whole route takes %.1f%% less driving, and the way "
      "between its stops %.1f%% less\n",
      psus, extract.segments, seconds, seconds / straight, usage.ru_maxrss / 1024,
      static_cast<double>(frozen.plan.roads().ByteSizeLong()) / 1e6,
      100 * (1 - work.whole_route->hours / work.whole_route->straight_hours),
      100 * *work.saved_hours / *work.straight_hours);
  return seconds;
}

// Returns whether the two agree.
bool TimeTrips() {
  constexpr size_t kSources = 20;
  constexpr size_t kPlaces = 200;
  PlanRequest request = ScatteredRequest(kPlaces, kSmallSide);
  const Frame frame = ReadRequestedFrame(request).value();
  const JoinedPlaces joined = *JoinToRoads(ReadOsmRoads(MakeExtract(kSmallSide).pbf).value(),
                                           FrameOrder(frame).Spots(frame));
  std::vector<uint32_t> nodes = joined.nodes;
  const Hierarchy roads = *Contract(joined.graph, nodes);

  std::vector<std::pair<uint32_t, uint32_t>> arcs;
  std::vector<Trip> costs;
  for (const RoadGraph::Link& link : joined.graph.links) {
    arcs.insert(arcs.end(), {{link.from, link.to}, {link.to, link.from}});
    costs.insert(costs.end(), {link.there, link.back});
  }
  const boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Trip> graph(
      boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(), costs.begin(),
      joined.graph.nodes);
  std::vector<Trip> trips(joined.graph.nodes);
  double dijkstra = 0;
  double hierarchy = 0;
  size_t wrong = 0;
  for (size_t from = 0; from < kSources; ++from) {
    dijkstra += CpuSecondsFor([&] {
      boost::dijkstra_shortest_paths_no_color_map(
          graph, joined.nodes[from],
          boost::weight_map(boost::get(boost::edge_bundle, graph))
              .distance_map(boost::make_iterator_property_map(
                  trips.begin(), boost::get(boost::vertex_index, graph))));
    });
    hierarchy += CpuSecondsFor([&] {
      for (size_t to = 0; to < kPlaces; ++to) {
        const Trip trip = TripThrough(HubsOf(ViewOf(roads), nodes[from], kOutward),
                                      HubsOf(ViewOf(roads), nodes[to], kInward));
        wrong += trip == trips[joined.nodes[to]] ? 0 : 1;
      }
    });
  }
  std::printf(
      "One trip on the smaller map: %.0f us, against %.0f us for Boost's search of the whole map. "
      "%zu of %zu trips differ\n",
      1e6 * hierarchy / kSources / kPlaces, 1e6 * dijkstra / kSources, wrong, kSources * kPlaces);
  return wrong == 0;
}

}  // namespace
}  // namespace caravan

int main(int argc, char** /*argv*/) {
  const double small = caravan::TimePlan(10'000, caravan::kSmallSide);
  if (argc == 1) {
    const double large = caravan::TimePlan(100'000, caravan::kLargeSide);
    std::printf("Ten times the size takes %.1f times as long (targets: near 10, 60 s and 2 GB)\n",
                large / small);
  }
  return caravan::TimeTrips() ? 0 : 1;
}
