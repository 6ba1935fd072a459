// Checking a survey from its stored bytes up.
#pragma once

#include <string>
#include <vector>

#include "server/store/survey.h"

namespace caravan {

struct Verification {
  uint64_t events = 0;    // By tablets.
  uint64_t draws = 0;     // PSUs decided.
  std::string plan_hash;  // In hexadecimal, as is the head. Empty without a plan.
  uint64_t audit_entries = 0;
  std::string audit_head;
  std::vector<std::string> faults;
};

// Checks the file, the plan's hashes, every chain and seal, and replays every draw. A fault names
// its event. A record that does not replay stops being one once the coordinator has ruled on it.
// The audit log must hold `audit_head`, if that is given. A survey need have no plan yet.
absl::StatusOr<Verification> Verify(Survey& survey, absl::string_view audit_head = "");

// The hashes alone: fast enough to precede every estimate. Call it inside a transaction.
absl::Status CheckHashes(const std::vector<TeamState>& teams);
absl::Status CheckHashes(const EventStore& events);

// What that gave when each team was folded. It reads nothing, and so suits a page that stays open.
absl::Status HashesWhenFolded(const std::vector<TeamState>& teams);

}  // namespace caravan
