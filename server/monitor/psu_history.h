// One PSU: its draw, the reason for it, and its records other than those of people.
#pragma once

#include "engine/journal/fold/record_views.h"
#include "engine/journal/households/household_progress.h"
#include "server/store/survey.h"

namespace caravan {

enum class PsuStanding { kClosed, kUnreachable, kOpen, kNotSelected, kUndecided };
inline constexpr std::array<const char*, 5> kPsuStandingNames = {"closed", "unreachable", "open",
                                                                 "not_selected", "undecided"};
PsuStanding StandingOfPsu(const TeamState& team, absl::string_view psu);
// Null unless it is a stop that has ended.
const StopResult* EndedStop(const TeamState& team, absl::string_view psu);
// The team that visits it, or would.
absl::StatusOr<const TeamState*> TeamOfPsu(const std::vector<TeamState>& teams,
                                           const std::string& psu);

struct PsuRecord {
  std::string time;
  // "Closed", "Unreachable", "Corrected", "Retested", "Imported" or "Laboratory".
  std::string what;
  std::string note;
  Inline<CountsView> counts;
  std::string device, author;  // The tablet, or else the coordinator's account, if it is known.
  CARAVAN_JSON_FIELDS(PsuRecord, time, what, note, counts, device, author)
};

struct ResultInForce {
  Inline<CountsView> counts;
  bool hot = false;
  Word<kSourceNames> source;
  CARAVAN_JSON_FIELDS(ResultInForce, counts, hot, source)
};

struct PsuHistory {
  Inline<PsuView> place;
  std::optional<double> probability;  // With `reason`, empty until its draw.
  std::optional<Word<kReasonNames>> reason;
  std::string team;
  double initial_probability = 0;
  std::optional<ResultInForce> now;
  std::string why;
  std::vector<PsuRecord> records;
  Omittable<HouseholdTally> households;
  // What `why` says, as values.
  Word<kPsuStandingNames> state;
  std::string brought_in_by;
  std::optional<uint32_t> wave;
  size_t segments = 0, drawn_segments = 0;
  size_t people = 0;
  std::vector<std::string> former_ids;  // Of people who were removed, or given a new one.
  bool correctable = false;             // By the coordinator, as counts.
  CARAVAN_JSON_FIELDS(PsuHistory, place, probability, reason, team, initial_probability, now, why,
                      records, households, state, brought_in_by, wave, segments, drawn_segments,
                      people, former_ids, correctable)
};

// By its number in the SurveyMap, or else by its id.
absl::StatusOr<PsuHistory> FindPsuHistory(const std::vector<TeamState>& teams,
                                          std::optional<size_t> number, const std::string& id);

}  // namespace caravan
