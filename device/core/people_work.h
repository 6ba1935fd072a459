// Recording people, drawing the second stage, and closing a PSU from its people.
#pragma once

#include <optional>
#include <string>

#include "device/core/field_work.h"
#include "engine/support/json.h"

namespace caravan {

// What is absent takes its default in a new record, and stays as it is in an edit.
struct PersonChange {
  enum class Kind { kAdd, kEdit, kRemove };
  Kind kind = Kind::kAdd;
  std::string psu;
  std::string id;
  std::optional<v1::Sex> sex;
  std::optional<uint64_t> age;
  std::optional<bool> eligible;
  std::optional<v1::Participation> participation;
  std::optional<v1::Screening> screening;
  std::optional<std::string> specimen;
  std::optional<v1::Test> test;
};

// Lead and helpers alike. Each is one durable transaction.
absl::Status RecordPerson(TabletStore& store, Environment& environment, Intent intent,
                          const PersonChange& change);

// The lead only, once for each PSU.
absl::Status DrawSecondStage(TabletStore& store, Environment& environment, Intent intent,
                             const std::string& psu);

// Fills in a close's counts from the PSU's people if it has none, and else checks that it may have
// its own. Call these inside a transaction.
absl::Status CompleteClose(TabletStore& store, const std::string& psu, v1::Close& close);

// A PSU's people, their sum, and what has been heard from each helper.
absl::StatusOr<Json> PeopleView(TabletStore& store, const std::optional<std::string>& wanted);

}  // namespace caravan
