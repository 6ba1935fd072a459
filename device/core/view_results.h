// What the tablet's views give. docs/embedding.md explains the keys.
#pragma once

#include "device/core/form_results.h"
#include "engine/journal/fold/names.h"
#include "engine/journal/fold/queries.h"
#include "engine/journal/fold/record_json.h"
#include "engine/journal/fold/record_views.h"
#include "engine/journal/people/eligibility.h"
#include "engine/journal/people/person_view.h"

namespace caravan {

struct PreviousStop {
  Inline<StopView> at;
  bool hot = false;
  CARAVAN_JSON_FIELDS(PreviousStop, at, hot)
};

struct RoadTrip {
  double km = 0, minutes = 0;
  bool rough = false;  // One of its ends is far from any road, or on an island.
  CARAVAN_JSON_FIELDS(RoadTrip, km, minutes, rough)
};

// The hot unit that made another a stop.
struct HotSource {
  std::string psu, name;
  bool next_to = false;  // Within 10 km, and within half an hour where the plan has roads.
  CARAVAN_JSON_FIELDS(HotSource, psu, name, next_to)
};

struct Approach {
  Omittable<RoadTrip> road;  // From the team's last stop.
  Omittable<HotSource> hot_source;
  CARAVAN_JSON_FIELDS(Approach, road, hot_source)
};

struct CurrentStop {
  std::false_type done, waiting;
  Inline<StopView> at;
  Omittable<size_t> open;  // How many stops there are to choose from, where there is a list.
  size_t stop = 0;         // Its number, from 1.
  Omittable<double> threshold;
  Omittable<uint64_t> min_cases;
  Omittable<PreviousStop> previous;
  Inline<Approach> approach;
  CARAVAN_JSON_FIELDS(CurrentStop, done, waiting, at, approach, open, stop, threshold, min_cases,
                      previous)
};

struct RouteEnded {
  std::true_type done;
  std::nullptr_t psu = nullptr, probability = nullptr, reason = nullptr;
  Omittable<size_t> open;
  bool waiting = false;  // Another wave is to come.
  CARAVAN_JSON_FIELDS(RouteEnded, done, psu, probability, reason, open, waiting)
};

using NextStop = std::variant<CurrentStop, RouteEnded>;

struct JoinedStatus {
  std::true_type joined;
  std::string survey, design;
  Inline<RouteTraits> traits;
  std::string team, device;
  Word<kRoleNames> role;
  Word<kAccessNames> access;
  bool screening_triggers = false, clock_is_wrong = false;
  uint32_t take = 0;
  bool done = false, waiting = false, people_units = false, reported = false, rehearsal = false;
  std::vector<std::string> conflicts;  // The English of `conflict_notices`.
  NoticeList conflict_notices;
  uint32_t size = 0;
  uint64_t unsynced = 0, quarantined = 0;
  std::string last_sync;
  int64_t clock_skew_ms = 0;
  std::vector<std::string> missing;
  std::vector<PersonFieldView> person_fields;
  std::vector<FormHeading> forms;
  Inline<Tally> tally;
  Warnings warnings;
  std::string letter;  // Of this tablet, within its team.
  Word<kRecordingNames> recording;
  std::optional<EligibilityView> eligibility;
  TeamNames names;
  std::vector<QueryView> queries;  // The open ones.
  CARAVAN_JSON_FIELDS(JoinedStatus, joined, rehearsal, survey, design, traits, team, device, role,
                      access, screening_triggers, take, done, waiting, people_units, reported,
                      conflicts, conflict_notices, size, unsynced, quarantined, last_sync,
                      clock_skew_ms, clock_is_wrong, missing, person_fields, tally, warnings,
                      letter, recording, eligibility, forms, names, queries)
};

struct NotJoinedStatus {
  std::false_type joined;
  bool joining = false;  // Enrolled, with the plan still to come.
  uint64_t unsynced = 0;
  CARAVAN_JSON_FIELDS(NotJoinedStatus, joined, joining, unsynced)
};

using TabletStatus = std::variant<JoinedStatus, NotJoinedStatus>;

struct PastStop {
  Inline<StopView> at;
  Inline<CountsView> counts;
  size_t stop = 0;
  bool hot = false;
  std::string time;
  uint64_t corrections = 0;
  Word<kSourceNames> source;
  std::string why;
  Omittable<std::vector<Word<kTestNames>>> tests;  // Where each unit is a person.
  CARAVAN_JSON_FIELDS(PastStop, at, counts, stop, hot, time, corrections, source, why, tests)
};

struct TeamHistory {
  std::vector<PastStop> stops;
  std::vector<UncountedView> uncounted;
  CARAVAN_JSON_FIELDS(TeamHistory, stops, uncounted)
};

// What goes with a map's points. A unit is given by its position in the leg.
struct LegFacts {
  bool degrees = false;
  Omittable<std::vector<std::pair<size_t, size_t>>> links;  // From each hot unit to its neighbours.
  Omittable<std::vector<uint32_t>> path;  // The stops of a sample that was drawn beforehand.
  size_t leg = 0;                         // Among the team's legs, from 0.
  CARAVAN_JSON_FIELDS(LegFacts, degrees, links, path, leg)
};

struct ListedUnit {
  Inline<StopView> at;
  std::string note;
  Omittable<std::string> added_by;
  Inline<Approach> approach;
  CARAVAN_JSON_FIELDS(ListedUnit, at, note, added_by, approach)
};

struct DueRetest {
  Inline<ListedUnit> unit;
  std::string due;
  bool is_due = false;
  CARAVAN_JSON_FIELDS(DueRetest, unit, due, is_due)
};

struct VisitList {
  size_t open = 0;
  std::vector<ListedUnit> to_visit;
  std::vector<NetworkView> networks;
  std::vector<DueRetest> retests;
  CARAVAN_JSON_FIELDS(VisitList, open, to_visit, networks, retests)
};

struct MatrixCell {
  std::string psu, name;
  double initial_probability = 0, probability = 0;
  CARAVAN_JSON_FIELDS(MatrixCell, psu, name, initial_probability, probability)
};

struct MatrixRow {
  size_t remaining = 0;
  std::vector<MatrixCell> row;
  CARAVAN_JSON_FIELDS(MatrixRow, remaining, row)
};

// What a helper's tablet has recorded in one PSU.
struct HelperRecords {
  std::string device;
  uint64_t records = 0;
  std::optional<std::string> last_record;
  std::string letter;
  CARAVAN_JSON_FIELDS(HelperRecords, device, records, last_record, letter)
};

// The counts that a PSU's people add up to.
struct SummedCounts {
  uint64_t examined = 0, positive = 0, pending = 0, eligible = 0;
  Omittable<uint64_t> trigger;  // Where it differs from `positive`.
  CARAVAN_JSON_FIELDS(SummedCounts, examined, positive, pending, eligible, trigger)

  static SummedCounts Of(const v1::Counts& counts) {
    return {counts.examined(), counts.positive(), counts.pending(), counts.eligible(), {}};
  }
};

struct PeopleList {
  std::string psu, name;
  bool closed = false;
  uint32_t take = 0;
  bool drawn = false;
  uint64_t enumerated = 0, invited = 0, not_seen = 0, screened_positive = 0;
  Inline<SummedCounts> sum;
  std::vector<HelperRecords> helpers;
  std::vector<PersonView> people;
  CARAVAN_JSON_FIELDS(PeopleList, psu, name, closed, take, drawn, enumerated, invited, not_seen,
                      screened_positive, sum, helpers, people)
};

}  // namespace caravan
