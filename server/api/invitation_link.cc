#include "server/api/invitation_link.h"

#include "engine/journal/sync/invitation.h"
#include "engine/support/address.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/admin/server_address.h"
#include "server/api/messages.h"
#include "server/api/tls.h"

namespace caravan {
namespace {

constexpr WarningKind kDefaultAddress = {
    "default_address", "the server has not run yet, so the code points to its default address"};

// The invitation without its secret: where the server is, and how to trust it.
absl::StatusOr<v1::Invitation> Directions(Survey& survey, const InviteRequest& request,
                                          const ServerAddress& served) {
  ASSIGN_OR_RETURN(const Address address,
                   ParseAddress(request.server.empty() ? served.grpc : request.server));
  if (address.port == 0) return MakeError(messages::kPortZero);
  v1::Invitation invitation;
  invitation.set_server(address.Text());
  if (request.tls == "public") {
    invitation.set_security(v1::Invitation::SECURITY_PUBLIC);
    return invitation;
  }
  if (served.tls || request.tls == "pinned")
    invitation.set_security(v1::Invitation::SECURITY_PINNED);
  ASSIGN_OR_RETURN(*invitation.mutable_authority_key(), AuthorityPublicKey(survey));
  return invitation;
}

}  // namespace

absl::StatusOr<InvitationLink> MakeInvitation(Survey& survey, absl::string_view actor,
                                              const InviteRequest& request) {
  ASSIGN_OR_RETURN(const std::optional<ServerAddress> last, LastServerAddress(survey));
  const ServerAddress served = last.value_or(
      ServerAddress{kDefaultGrpcAddress, absl::StrCat("http://", kDefaultHttpAddress), false});
  ASSIGN_OR_RETURN(v1::Invitation invitation, Directions(survey, request, served));
  ASSIGN_OR_RETURN(const std::string url, CleanUrl(request.url.empty() ? served.url : request.url));
  ASSIGN_OR_RETURN(const Invited invited, Invite(survey, actor, request.options));
  invitation.set_secret(invited.secret);
  const std::string code = EncodeInvitation(invitation);
  // In the fragment, the code reaches no server's or proxy's log.
  InvitationLink link = {code,
                         absl::StrCat(url, "/app/#", code),
                         request.options.team,
                         invitation.server(),
                         UtcText(invited.expires_ms),
                         {}};
  if (!last && request.server.empty()) link.warnings.push_back({&kDefaultAddress});
  return link;
}

}  // namespace caravan
