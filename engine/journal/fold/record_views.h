// Records as both programs and both web apps show them.
#pragma once

#include "engine/journal/fold/results.h"
#include "engine/journal/routes/cluster_route.h"
#include "engine/journal/sync/bundle.h"
#include "engine/support/json_fields.h"

namespace caravan {

// All are empty where there are no counts.
struct CountsView {
  std::optional<uint64_t> examined, positive, pending, eligible;
  CARAVAN_JSON_FIELDS(CountsView, examined, positive, pending, eligible)
};
CountsView ViewCounts(const v1::Counts* counts);

// A PSU's place in the plan.
struct PsuView {
  std::string psu, name;
  uint32_t leg = 0;  // From 1.
  std::string stratum;
  double population = 0;
  Omittable<uint32_t> take;
  Omittable<double> lat, lon, y, x;
  CARAVAN_JSON_FIELDS(PsuView, psu, name, leg, stratum, population, take, lat, lon, y, x)
};
PsuView ViewPsu(const TeamPlan& plan, PsuIndex at);

struct StopView {
  Inline<PsuView> place;
  double probability = 0;
  Word<kReasonNames> reason;
  Omittable<uint32_t> wave = {};  // From 1.
  CARAVAN_JSON_FIELDS(StopView, place, probability, reason, wave)
};
StopView ViewStop(const TeamPlan& plan, const Stop& stop);

struct UncountedView {
  std::string record, device;
  uint64_t sequence = 0;
  std::string time;
  // "close", "unreachable", "correction", "person", "household", "sample" or "unknown".
  std::string kind;
  std::string psu;
  Inline<CountsView> counts;
  Omittable<std::string> person;
  std::string cause, detail;
  Word<kFateNames> state;
  std::string ruling;
  CARAVAN_JSON_FIELDS(UncountedView, record, device, sequence, time, kind, psu, counts, person,
                      cause, detail, state, ruling)
};
UncountedView ViewUncounted(const Uncounted& item);

enum class NetworkState { kOpen, kComplete, kCutShort };
inline constexpr std::array<const char*, 3> kNetworkStateNames = {"open", "complete", "cut_short"};

struct NetworkView {
  std::optional<std::string> first;  // Its lowest unit, unless that is withheld.
  std::string domain;
  size_t size = 0;
  Word<kNetworkStateNames> state;
  CARAVAN_JSON_FIELDS(NetworkView, first, domain, size, state)
};
NetworkView ViewNetwork(const ClusterRoute& route, size_t leg, const Network& network);

struct IngestedView {
  uint64_t records = 0, added = 0;
  std::vector<std::string> missing;
  CARAVAN_JSON_FIELDS(IngestedView, records, added, missing)
};
IngestedView ViewIngested(const Ingested& ingested);

// What a screen needs to know of a design. See Route.
struct RouteTraits {
  bool adapts = false, any_order = false, has_networks = false;
  CARAVAN_JSON_FIELDS(RouteTraits, adapts, any_order, has_networks)
};
RouteTraits TraitsOf(const Route& route);

}  // namespace caravan
