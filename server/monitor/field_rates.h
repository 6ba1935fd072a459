// Participation, screening and missing specimens in the closed PSUs, by team, PSU, sex and age, and
// which of those stand out. They count people, without weights.
#pragma once

#include <string>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/store/team_state.h"

namespace caravan {

// Of a PSU that has only counts; 0 where it is not known.
uint64_t InvitedByCounts(const v1::Plan& plan, const v1::Counts& counts);

struct FieldRate {
  uint64_t count = 0, of = 0;
  bool outlying = false;
  CARAVAN_JSON_FIELDS(FieldRate, count, of, outlying)
};

struct FieldRates {
  FieldRate participation;      // Of the invited.
  FieldRate screened;           // Of those who took part.
  FieldRate screened_positive;  // Of the screened.
  FieldRate no_specimen;        // Of those who took part, and did not screen negative.
  CARAVAN_JSON_FIELDS(FieldRates, participation, screened, screened_positive, no_specimen)

  void Add(const Recorded& recorded);
  void Add(const FieldRates& other);
};

struct RatesRow {
  std::string group;       // A team's or a PSU's id, a sex, or an age band.
  std::string name, team;  // Of a PSU.
  Inline<FieldRates> rates;
  CARAVAN_JSON_FIELDS(RatesRow, group, name, team, rates)
};

struct RateTables {
  FieldRates all;
  std::vector<RatesRow> teams, psus, sexes, ages;
  CARAVAN_JSON_FIELDS(RateTables, all, teams, psus, sexes, ages)
};

// Adds a warning for each outlier. The tables are empty where each PSU is a person.
RateTables CompareRates(const std::vector<TeamState>& teams, Warnings& warnings);

}  // namespace caravan
