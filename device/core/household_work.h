// Listing households and recording visits to them.
#pragma once

#include <optional>
#include <string>

#include "device/core/field_work.h"
#include "device/core/household_results.h"
#include "engine/support/arguments.h"

namespace caravan {

// What is absent takes its default in a new record, and stays as it is in an edit.
struct HouseholdChange {
  std::string psu;
  std::string id;  // Empty in a new record for the next that the tablet offers.
  bool edit = false;
  bool remove = false;
  std::optional<uint32_t> segment;
  std::optional<v1::Position> position;
  std::optional<std::string> landmark;
  std::optional<v1::Outcome> outcome;  // It counts as a visit.
  // Where tablets differ: the version to keep or, with `new_id`, the one that is another household.
  std::optional<size_t> version;
  std::string new_id;
};
absl::StatusOr<HouseholdChange> ReadHouseholdChange(Arguments& arguments);

// For the lead and its helpers. It is one durable transaction.
absl::StatusOr<HouseholdResult> RecordHousehold(TabletStore& store, Environment& environment,
                                                Intent intent, HouseholdChange change);

}  // namespace caravan
