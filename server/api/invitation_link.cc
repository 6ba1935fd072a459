#include "server/api/invitation_link.h"

#include "engine/journal/sync/invitation.h"
#include "engine/support/address.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/admin/server_address.h"
#include "server/api/messages.h"
#include "server/guide/rehearsal.h"
#include "server/tls/authority.h"

namespace caravan {
namespace {

constexpr WarningKind kDefaultAddress = {
    "default_address", "the server has not run yet, so the code points to its default address"};
constexpr WarningKind kLoopbackLink = {
    "loopback_link",
    "no tablet can reach {url}: the link works only on the server's own machine. For tablets, "
    "serve with --http 0.0.0.0:7080 --host NAME, or give --public-url"};
constexpr WarningKind kLoopbackServer = {
    "loopback_server",
    "caravan-device on another machine cannot reach {server}, though a browser can use the link. "
    "For it, serve with --grpc 0.0.0.0:7070"};
constexpr WarningKind kInstallAuthority = {
    "own_authority",
    "a tablet's browser must first trust this server: open {url}/trust/ on it. The SHA-256 "
    "fingerprint to compare is {fingerprint}"};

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

// What may keep a tablet from using the invitation.
absl::StatusOr<Warnings> ReachWarnings(Survey& survey, const ServerAddress& served,
                                       const std::string& url, const std::string& server) {
  const auto local = [](const absl::StatusOr<Address>& address) {
    return address.ok() && OnlyThisMachine(*address);
  };
  if (local(AddressOfUrl(url))) return Warnings{{&kLoopbackLink, {{"url", url}}}};
  Warnings warnings;
  if (local(ParseAddress(server))) warnings.push_back({&kLoopbackServer, {{"server", server}}});
  ASSIGN_OR_RETURN(const std::optional<AuthorityFacts> authority, DescribeAuthority(survey));
  if (authority && served.own_certificate && url == served.url) {
    warnings.push_back(
        {&kInstallAuthority, {{"url", url}, {"fingerprint", authority->fingerprint}}});
  }
  return warnings;
}

}  // namespace

absl::StatusOr<InvitationLink> MakeInvitation(Survey& survey, absl::string_view actor,
                                              const InviteRequest& request) {
  // A rehearsal is reached at the real survey's address, and under its authority.
  ASSIGN_OR_RETURN(const std::unique_ptr<Survey> real, OpenRehearsalHost(survey));
  Survey& host = real ? *real : survey;
  ASSIGN_OR_RETURN(const std::optional<ServerAddress> last, LastServerAddress(host));
  const ServerAddress served = last.value_or(
      ServerAddress{kDefaultGrpcAddress, absl::StrCat("http://", kDefaultHttpAddress), false});
  ASSIGN_OR_RETURN(v1::Invitation invitation, Directions(host, request, served));
  ASSIGN_OR_RETURN(const std::string url, CleanUrl(request.url.empty() ? served.url : request.url));
  ASSIGN_OR_RETURN(Warnings warnings, ReachWarnings(host, served, url, invitation.server()));
  if (!last && request.server.empty()) warnings.insert(warnings.begin(), Warning{&kDefaultAddress});
  ASSIGN_OR_RETURN(const Invited invited, Invite(survey, actor, request.options));
  invitation.set_secret(invited.secret);
  if (survey.plan().lock()) invitation.set_lock_key(HandOverKey(survey).public_key());
  const std::string code = EncodeInvitation(invitation);
  // In the fragment, the code reaches no server's or proxy's log.
  return InvitationLink{code,
                        absl::StrCat(url, "/app/#", code),
                        request.options.team,
                        invitation.server(),
                        UtcText(invited.expires_ms),
                        std::move(warnings)};
}

}  // namespace caravan
