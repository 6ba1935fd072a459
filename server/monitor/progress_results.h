// What the coordinator watches. docs/reference.md explains the keys.
#pragma once

#include "engine/journal/fold/record_views.h"
#include "engine/journal/households/household_progress.h"
#include "server/designs/waves/wave_status.h"
#include "server/monitor/costs.h"

namespace caravan {

struct DeviceStatus {
  std::string device, team;
  Word<kRoleNames> role;
  uint64_t epoch = 0;
  Word<kAccessNames> access;
  std::string enrolled;
  uint64_t events = 0;
  std::optional<std::string> last_sync;
  std::optional<int64_t> clock_skew_ms;
  CARAVAN_JSON_FIELDS(DeviceStatus, device, team, role, epoch, access, enrolled, events, last_sync,
                      clock_skew_ms)
};

struct DeviceList {
  std::vector<DeviceStatus> devices;
  CARAVAN_JSON_FIELDS(DeviceList, devices)
};

struct TeamProgress {
  std::string team;
  bool done = false;
  bool waiting = false;  // For the next wave. It is then not done.
  uint64_t size = 0;     // As planned.
  uint64_t psus = 0;     // In its part of the frame.
  uint64_t decided = 0;  // Of those, how many were selected or skipped.
  std::optional<std::string> current;
  uint64_t events = 0, quarantined = 0;
  std::optional<DeviceStatus> tablet;  // Its lead.
  Omittable<size_t> to_visit;          // Where it has a list.
  Inline<Tally> tally;
  Omittable<HouseholdTally> households;  // In all its PSUs, closed or not.
  CARAVAN_JSON_FIELDS(TeamProgress, team, done, waiting, size, psus, decided, current, events,
                      quarantined, tablet, to_visit, tally, households)
};

// What the plan's size counts.
enum class SizeKind { kPlanned, kMinimum, kInitial };
inline constexpr std::array<const char*, 3> kSizeKindNames = {"planned", "minimum", "initial"};

struct SurveyProgress {
  std::string survey, design;
  Inline<RouteTraits> traits;
  std::string plan_hash;
  uint32_t size = 0;
  Word<kSizeKindNames> size_kind;
  bool complete = true;
  uint64_t events = 0, quarantined = 0;
  int64_t unsettled_results = 0;
  std::vector<TeamProgress> teams;
  Spend spend;
  Omittable<WaveStatus> waves;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(SurveyProgress, survey, design, traits, plan_hash, size, size_kind, complete,
                      events, quarantined, unsettled_results, teams, spend, waves, warnings)
};

struct QuarantinedRecord {
  std::string team;
  Inline<UncountedView> item;
  std::optional<CountsView> counted;  // What the route has for that PSU, if it was closed.
  CARAVAN_JSON_FIELDS(QuarantinedRecord, team, item, counted)
};

struct QuarantineList {
  uint64_t quarantined = 0;  // Those that wait for a ruling.
  std::vector<QuarantinedRecord> records;
  CARAVAN_JSON_FIELDS(QuarantineList, quarantined, records)
};

struct AuditEntry {
  std::string time, actor, action, detail;
  std::string hash;  // Of this entry and all before it.
  CARAVAN_JSON_FIELDS(AuditEntry, time, actor, action, detail, hash)
};

struct AuditList {
  std::vector<AuditEntry> entries;  // Oldest first.
  std::optional<int64_t> earlier;   // The AuditPage::before of the page before, if there is one.
  CARAVAN_JSON_FIELDS(AuditList, entries, earlier)
};

}  // namespace caravan
