// Who a tablet is, as its store's settings say. The server reads them from a hand-over file.
#pragma once

#include <optional>
#include <string>

#include "caravan/v1/sync.pb.h"
#include "engine/journal/storage/sqlite.h"
#include "engine/journal/sync/crypto.h"

namespace caravan {

absl::Status NotInvited();

absl::StatusOr<std::optional<v1::Invitation>> StoredCode(Database& database);
absl::StatusOr<std::optional<v1::EnrolResponse>> StoredEnrolment(Database& database);
// Each code gets its own key, so that a join whose reply was lost is not taken for a later one.
absl::StatusOr<SigningKey> StoredTabletKey(Database& database);

std::string TeamOf(const v1::EnrolResponse& enrolment);

}  // namespace caravan
