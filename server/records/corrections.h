// The coordinator's corrections of a PSU's counts and of a household. Each is one event in the
// server's chain, and changes no probability, trigger or draw. See SettlePerson() for people.
#pragma once

#include <optional>
#include <string>

#include "server/store/survey.h"

namespace caravan {

// One transaction that appends an event to the chain of the PSU's team, and audits it. `compose`
// fills in the event, and returns what the audit log is to say.
absl::Status RecordForPsu(
    Survey& survey, absl::string_view actor, const char* action, const std::string& psu,
    absl::FunctionRef<absl::StatusOr<std::string>(const TeamState&, v1::Event&)> compose);

// Why its counts cannot be corrected.
absl::Status MayCorrectCounts(const TeamState& team, const std::string& psu);

// What is absent stays as it is. An `eligible` of 0 makes that number unknown.
struct CountsCorrection {
  std::string psu, why;
  std::optional<uint64_t> examined, positive, pending, eligible;
};
absl::Status CorrectPsuCounts(Survey& survey, absl::string_view actor,
                              const CountsCorrection& change);

// Only once it is in the sample. A tablet may draw from its list before it hears of a correction,
// and an older tablet never applies one.
bool MayCorrectHousehold(const TeamState& team, const ListedHousehold& listed);

struct HouseholdCorrection {
  std::string psu, id, why;
  std::optional<v1::Outcome> outcome;
  std::optional<std::string> landmark;
};
absl::Status CorrectHousehold(Survey& survey, absl::string_view actor,
                              const HouseholdCorrection& change);

}  // namespace caravan
