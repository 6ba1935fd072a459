// What makes a field record acceptable. A tablet checks before it saves, and the server again
// when it replays.
#pragma once

#include "absl/status/status.h"
#include "caravan/v1/events.pb.h"
#include "caravan/v1/plan.pb.h"

namespace caravan {

// Over the id's digits alone, so that a prefix of letters or a hyphen does no harm.
bool LuhnHolds(const std::string& id);

absl::Status CheckCounts(const v1::Counts& counts, const v1::Plan& plan);
absl::Status CheckContacts(const google::protobuf::RepeatedPtrField<std::string>& contacts,
                           const v1::Plan& plan);
absl::Status CheckCorrection(const v1::Correction& correction, const v1::Plan& plan);
absl::Status CheckNote(absl::string_view why);
absl::Status CheckPerson(const v1::Person& person, bool check_digit);
absl::Status NeedHouseholds(const v1::Plan& plan);
absl::Status CheckHousehold(const v1::Household& household, const v1::Plan& plan);
// Of a household, or else a person.
absl::Status CheckListing(const v1::Event& event, const v1::Plan& plan);
absl::Status CheckPosition(const v1::Position& position);

}  // namespace caravan
