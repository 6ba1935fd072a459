// One-time codes, and the credentials that they are traded for.
#pragma once

#include <string>

#include "caravan/v1/sync.pb.h"
#include "engine/journal/lock/recipient_key.h"
#include "server/store/survey.h"

namespace caravan {

struct InviteOptions {
  std::string team;
  bool replace = false;  // The team's present tablet stops deciding when the new one joins.
  v1::Role role = v1::ROLE_LEAD;
  int64_t valid_ms = int64_t{7} * 86'400'000;
};

struct Invited {
  std::string secret;
  int64_t expires_ms = 0;
};

// Only a hash of the secret is stored. When a lead joins, the team's other lead codes expire.
absl::StatusOr<Invited> Invite(Survey& survey, absl::string_view actor,
                               const InviteOptions& options);

// Whether the survey ever gave out that secret, used or not.
absl::Status CheckInvited(Survey& survey, absl::string_view secret);

// What a locked tablet encrypts its store's key to. An invitation carries the public half.
RecipientKey HandOverKey(const Survey& survey);

// The device that used a code may ask again, and gets the same answer while it is in service.
absl::StatusOr<v1::EnrolResponse> Redeem(Survey& survey, const v1::EnrolRequest& request);

// Needs only the server's public key, and so no lock.
absl::StatusOr<v1::Claims> Authenticate(absl::string_view server_key,
                                        const v1::Credential& credential);

// Puts a tablet in its team's journal. An earlier lead is cut off where its journal now ends.
absl::Status Admit(Survey& survey, TeamJournal& journal, const v1::Enrolment& enrolment);

// A credential that the journal does not know comes from after the backup that was restored.
v1::Access AccessOf(const Membership& membership, const v1::Enrolment& enrolment);

}  // namespace caravan
