#include "server/field/enrolment.h"

#include "engine/journal/sync/invitation.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/field/branch_choices.h"
#include "server/field/messages.h"
#include "server/field/plan_needs.h"

namespace caravan {
namespace {

constexpr char kCredentialPurpose[] = "credential";

std::string SecretHash(absl::string_view secret) { return Hash({"invitation", secret}); }

absl::Status BadCode(absl::string_view problem) {
  return absl::PermissionDeniedError(
      absl::StrCat("the enrolment code ", problem, "; ask the coordinator for a new one"));
}

struct StoredInvitation {
  std::string team;
  int64_t epoch = 0;
  int64_t expires_ms = 0;
  std::string claims;
  v1::Role role = v1::ROLE_LEAD;
};

absl::StatusOr<StoredInvitation> FindInvitation(Survey& survey, absl::string_view secret) {
  std::optional<StoredInvitation> found;
  RETURN_IF_ERROR(survey.database().ForEach(
      "SELECT team, epoch, expires_ms, claims, role FROM invitations WHERE secret_hash = ?",
      {Blob{SecretHash(secret)}}, [&](const SqlRow& row) {
        found = {row.Text(0), row.Integer(1), row.Integer(2), row.Text(3),
                 static_cast<v1::Role>(row.Integer(4))};
        return absl::OkStatus();
      }));
  if (!found) return Because("invitation_unknown", BadCode("is not one of this survey's"));
  return *found;
}

// Uses up the code, and returns the encoded claims.
absl::StatusOr<std::string> FirstUse(Survey& survey, TeamJournal& journal,
                                     const StoredInvitation& invitation,
                                     const v1::EnrolRequest& request) {
  if (survey.environment().Now().unix_ms > invitation.expires_ms) {
    return Because("invitation_expired", BadCode("expired at " + UtcText(invitation.expires_ms)));
  }
  const Member* lead = journal.membership().Lead();
  const bool leads = invitation.role == v1::ROLE_LEAD;
  if (leads && lead != nullptr && lead->enrolment.epoch() > invitation.epoch) {
    return Because("invitation_superseded",
                   BadCode(absl::StrCat("is for ", invitation.team,
                                        ", which another tablet has joined since")));
  }
  if (journal.membership().Find(request.device()) != nullptr ||
      request.device() == survey.key().public_key()) {
    return absl::PermissionDeniedError("that key is already enrolled; join with a new store");
  }
  RETURN_IF_ERROR(CheckTabletCanFollow(survey.plan(), request));
  v1::Claims claims;
  claims.set_team(invitation.team);
  v1::Enrolment& enrolment = *claims.mutable_enrolment();
  enrolment.set_device(request.device());
  enrolment.set_role(invitation.role);
  if (leads) enrolment.set_epoch(lead == nullptr ? 1 : lead->enrolment.epoch() + 1);
  RETURN_IF_ERROR(Admit(survey, journal, enrolment));
  std::string encoded = claims.SerializeAsString();
  RETURN_IF_ERROR(survey.database().Run("UPDATE invitations SET claims = ? WHERE secret_hash = ?",
                                        {Blob{encoded}, Blob{SecretHash(request.secret())}}));
  return encoded;
}

absl::Status CheckRepeat(const TeamJournal& journal, const StoredInvitation& invitation,
                         const v1::EnrolRequest& request) {
  v1::Claims claims;
  if (claims.ParseFromString(invitation.claims) &&
      claims.enrolment().device() == request.device() &&
      AccessOf(journal.membership(), claims.enrolment()) == v1::ACCESS_IN_SERVICE) {
    return absl::OkStatus();
  }
  return Because("invitation_used",
                 BadCode(absl::StrCat("for ", invitation.team, " has been used already")));
}

}  // namespace

absl::StatusOr<Invited> Invite(Survey& survey, absl::string_view actor,
                               const InviteOptions& options) {
  const Invited invited = {survey.environment().Secret(kInvitationSecretBytes),
                           survey.environment().Now().unix_ms + options.valid_ms};
  RETURN_IF_ERROR(survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(options.team));
    const Member* lead = journal->membership().Lead();
    if (options.role == v1::ROLE_LEAD && lead != nullptr && lead->access == v1::ACCESS_IN_SERVICE &&
        !options.replace) {
      return MakeError(messages::kTeamHasTablet,
                       {{"team", options.team}, {"device", ShortName(lead->key())}});
    }
    RETURN_IF_ERROR(survey.database().Run(
        "INSERT INTO invitations VALUES (?, ?, ?, ?, ?, NULL)",
        {Blob{SecretHash(invited.secret)}, options.team, static_cast<int>(options.role),
         lead == nullptr ? 0 : lead->enrolment.epoch(), invited.expires_ms}));
    return survey.Audit(actor, "invite",
                        absl::StrCat(options.team, ", as ", RoleName(options.role),
                                     options.replace ? ", to replace its tablet" : "", ", until ",
                                     UtcText(invited.expires_ms)));
  }));
  return invited;
}

absl::Status CheckInvited(Survey& survey, absl::string_view secret) {
  return FindInvitation(survey, secret).status();
}

RecipientKey HandOverKey(const Survey& survey) {
  return RecipientKey(survey.DeriveKey("hand-over"));
}

absl::StatusOr<v1::EnrolResponse> Redeem(Survey& survey, const v1::EnrolRequest& request) {
  if (!SignatureHolds(request.device(), kProofPurpose, request.secret(), request.proof())) {
    return absl::UnauthenticatedError("the request to enrol is not signed by its device");
  }
  v1::EnrolResponse response;
  RETURN_IF_ERROR(survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(StoredInvitation invitation, FindInvitation(survey, request.secret()));
    ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(invitation.team));
    if (invitation.claims.empty()) {
      ASSIGN_OR_RETURN(invitation.claims, FirstUse(survey, *journal, invitation, request));
    } else {
      RETURN_IF_ERROR(CheckRepeat(*journal, invitation, request));
    }
    ASSIGN_OR_RETURN(
        const int64_t plan_length,
        survey.database().Integer("SELECT length(bytes) FROM plan_parts WHERE part = 0"));
    response.mutable_credential()->set_claims(invitation.claims);
    response.mutable_credential()->set_signature(
        survey.key().Sign(kCredentialPurpose, invitation.claims));
    response.set_server_key(survey.key().public_key());
    response.set_plan_hash(survey.plan_hash());
    response.set_plan_length(static_cast<uint64_t>(plan_length));
    response.set_team_key(survey.TeamKey(invitation.team));
    for (const std::string& key : survey.LegKeys(invitation.team)) response.add_leg_keys(key);
    return absl::OkStatus();
  }));
  return response;
}

absl::StatusOr<v1::Claims> Authenticate(absl::string_view server_key,
                                        const v1::Credential& credential) {
  v1::Claims claims;
  if (!SignatureHolds(server_key, kCredentialPurpose, credential.claims(),
                      credential.signature()) ||
      !claims.ParseFromString(credential.claims())) {
    return absl::UnauthenticatedError(
        "the tablet's credential is not from this survey; check the server's address");
  }
  return claims;
}

absl::Status Admit(Survey& survey, TeamJournal& journal, const v1::Enrolment& enrolment) {
  // End the earlier leads first, so that no prefix of this chain has two leads in service.
  for (const Member& member : std::vector(journal.membership().members)) {
    const bool both_lead =
        enrolment.role() == v1::ROLE_LEAD && member.enrolment.role() == v1::ROLE_LEAD;
    if (!both_lead || member.enrolment.epoch() > enrolment.epoch() ||
        (member.cut && !member.incomplete))
      continue;
    RETURN_IF_ERROR(ChooseBranch(survey, journal, member.key(), EndOf(member.path),
                                 v1::BranchChoice::CAUSE_REPLACED, ""));
    RETURN_IF_ERROR(survey.Audit("server", "replace",
                                 absl::StrCat(journal.team(), ": tablet ", ShortName(member.key()),
                                              " after its record ", EndOf(member.path).sequence)));
  }
  v1::Event event;
  *event.mutable_enrolment() = enrolment;
  RETURN_IF_ERROR(survey.Record(journal, std::move(event)));
  return survey.Audit("tablet " + ShortName(enrolment.device()), "enrol",
                      absl::StrCat(journal.team(), ", as ", RoleName(enrolment.role()), ", epoch ",
                                   enrolment.epoch()));
}

v1::Access AccessOf(const Membership& membership, const v1::Enrolment& enrolment) {
  if (const Member* member = membership.Find(enrolment.device())) return member->access;
  const Member* lead = membership.Lead();
  const bool outranked = enrolment.role() == v1::ROLE_LEAD && lead != nullptr &&
                         lead->enrolment.epoch() > enrolment.epoch();
  return outranked ? v1::ACCESS_REPLACED : v1::ACCESS_IN_SERVICE;
}

}  // namespace caravan
