// One person or household, with who recorded what and when.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/records/people_lists.h"

namespace caravan {

enum class ChangeKind { kAdded, kChanged, kRemoved };
inline constexpr std::array<const char*, 3> kChangeKindNames = {"added", "changed", "removed"};

// The values are as a PersonField writes them. They are the same where a conflict was settled.
struct FieldChange {
  std::string field, before, after;
  CARAVAN_JSON_FIELDS(FieldChange, field, before, after)
};

struct RecordChange {
  std::string time;
  Word<kChangeKindNames> kind;
  std::string device, author;  // The tablet, or else the coordinator's account, if it is known.
  std::string why;
  std::vector<FieldChange> fields;
  CARAVAN_JSON_FIELDS(RecordChange, time, kind, device, author, why, fields)
};

// In a history, an edit comes after the records that it edits, whatever the clocks said.
struct PersonRecord {
  std::string team;
  std::optional<PersonView> person;  // Empty if they were removed, moved, or given a new id.
  std::vector<PersonFieldView> fields;
  std::vector<RecordChange> history;
  CARAVAN_JSON_FIELDS(PersonRecord, team, person, fields, history)
};
absl::StatusOr<PersonRecord> FindPersonRecord(const std::vector<TeamState>& teams,
                                              const std::string& psu, const std::string& id);

struct HouseholdRecord {
  Inline<HouseholdRow> household;
  std::vector<PersonRow> people;
  std::vector<RecordChange> history;
  CARAVAN_JSON_FIELDS(HouseholdRecord, household, people, history)
};
absl::StatusOr<HouseholdRecord> FindHouseholdRecord(const std::vector<TeamState>& teams,
                                                    const std::string& psu, const std::string& id);

}  // namespace caravan
