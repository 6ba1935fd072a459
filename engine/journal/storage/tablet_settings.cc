#include "engine/journal/storage/tablet_settings.h"

#include "engine/journal/storage/store_file.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

template <typename Message>
absl::StatusOr<std::optional<Message>> GetMessage(Database& database, absl::string_view name) {
  ASSIGN_OR_RETURN(const std::optional<std::string> bytes, GetSetting(database, name));
  if (!bytes) return std::nullopt;
  Message message;
  if (!message.ParseFromString(*bytes)) return Damaged("the tablet's ", name, " is damaged");
  return message;
}

}  // namespace

absl::Status NotInvited() {
  return Because("not_joined", Refused("this tablet has not joined a survey; run `join` with the "
                                       "code from the coordinator"));
}

absl::StatusOr<std::optional<v1::Invitation>> StoredCode(Database& database) {
  return GetMessage<v1::Invitation>(database, "invitation");
}

absl::StatusOr<std::optional<v1::EnrolResponse>> StoredEnrolment(Database& database) {
  return GetMessage<v1::EnrolResponse>(database, "enrolment");
}

absl::StatusOr<SigningKey> StoredTabletKey(Database& database) {
  ASSIGN_OR_RETURN(const auto invitation, StoredCode(database));
  if (!invitation) return NotInvited();
  ASSIGN_OR_RETURN(const auto secret, GetSetting(database, "secret"));
  if (!secret) return Damaged("the tablet's key is gone");
  return SigningKey(*secret + invitation->secret());
}

std::string TeamOf(const v1::EnrolResponse& enrolment) {
  v1::Claims claims;
  return claims.ParseFromString(enrolment.credential().claims()) ? claims.team() : "";
}

}  // namespace caravan
