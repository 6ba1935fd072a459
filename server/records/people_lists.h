// Pages of the survey's people, households and specimens still out. Each reads the snapshot as it
// is, so a sync leaves no index to rebuild.
#pragma once

#include <vector>

#include "engine/journal/households/household_progress.h"
#include "engine/journal/people/person_view.h"
#include "server/records/list_request.h"

namespace caravan {

enum class PeopleShown {
  kAll,
  kTookPart,
  kDidNotTakePart,  // Of those who were invited.
  kScreenedPositive,
  kPositive,
  kPending,
  kNoSpecimen,
  kIneligible,
  kInConflict,
};
inline constexpr std::array<const char*, 9> kPeopleShownNames = {
    "all",     "took_part",   "did_not_take_part", "screened_positive", "positive",
    "pending", "no_specimen", "ineligible",        "in_conflict"};

struct PeopleFilter {
  PeopleShown shown = PeopleShown::kAll;
  std::optional<v1::Sex> sex = {};
  std::optional<uint64_t> min_age = {}, max_age = {};
};

struct PersonRow {
  std::string team;
  Inline<PersonView> person;
  CARAVAN_JSON_FIELDS(PersonRow, team, person)
};

struct PersonRows {
  Inline<ListPage> page;
  std::vector<PersonRow> rows;
  CARAVAN_JSON_FIELDS(PersonRows, page, rows)
};
// By team, PSU and id. It searches their ids, their households' and their specimens' labels.
PersonRows ListPeople(const std::vector<TeamState>& teams, const ListRequest& request,
                      const PeopleFilter& filter);

struct HouseholdRow {
  std::string team, psu, id, landmark;
  uint32_t segment = 0;
  Word<kOutcomeNames> outcome;
  uint32_t visits = 0;
  Word<kHouseholdStateNames> state;
  size_t members = 0;
  uint32_t took_part = 0;
  bool in_conflict = false;
  bool correctable = false;  // By the coordinator: see MayCorrectHousehold().
  CARAVAN_JSON_FIELDS(HouseholdRow, team, psu, id, landmark, segment, outcome, visits, state,
                      members, took_part, in_conflict, correctable)
};
HouseholdRow RowOfHousehold(const TeamState& team, const HouseholdProgress& progress);

struct HouseholdRows {
  Inline<ListPage> page;
  std::vector<HouseholdRow> rows;
  CARAVAN_JSON_FIELDS(HouseholdRows, page, rows)
};
// It searches their ids and landmarks.
HouseholdRows ListHouseholds(const std::vector<TeamState>& teams, const ListRequest& request,
                             std::optional<HouseholdState> state);

// A specimen with no result yet, or the pending results of a PSU that has only counts.
struct SpecimenRow {
  std::string team, psu, person, specimen;
  uint64_t count = 1;
  std::optional<std::string> closed;  // When its PSU was.
  CARAVAN_JSON_FIELDS(SpecimenRow, team, psu, person, specimen, count, closed)
};

struct SpecimenRows {
  Inline<ListPage> page;
  std::vector<SpecimenRow> rows;
  CARAVAN_JSON_FIELDS(SpecimenRows, page, rows)
};
// The longest out come first. It searches labels and people's ids.
SpecimenRows ListSpecimensOut(const std::vector<TeamState>& teams, const ListRequest& request);

}  // namespace caravan
