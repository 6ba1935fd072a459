// One PSU: its draw, the reason for it, and its records other than those of people.
#pragma once

#include "engine/journal/fold/record_views.h"
#include "engine/journal/households/household_progress.h"
#include "server/store/survey.h"

namespace caravan {

struct PsuRecord {
  std::string time, what, note;
  Inline<CountsView> counts;
  CARAVAN_JSON_FIELDS(PsuRecord, time, what, note, counts)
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
  CARAVAN_JSON_FIELDS(PsuHistory, place, probability, reason, team, initial_probability, now, why,
                      records, households)
};

// By its number in the SurveyMap, or else by its id.
absl::StatusOr<PsuHistory> FindPsuHistory(const std::vector<TeamState>& teams,
                                          std::optional<size_t> number, const std::string& id);

}  // namespace caravan
