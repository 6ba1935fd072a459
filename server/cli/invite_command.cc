#include "engine/journal/invitation.h"
#include "engine/support/address.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/api/tls.h"
#include "server/cli/commands.h"
#include "server/output/qr.h"
#include "server/survey/enrolment.h"
#include "server/survey/whereabouts.h"

namespace caravan {
namespace {

struct InviteArguments {
  InviteOptions options;
  std::string server;
  std::string url;
  std::string tls;
  std::string qr_file;
  double hours = 168;
};

// Everything but the secret.
absl::StatusOr<v1::Invitation> Directions(Survey& survey, const InviteArguments& arguments,
                                          const Whereabouts& served) {
  ASSIGN_OR_RETURN(const Address address,
                   ParseAddress(arguments.server.empty() ? served.grpc : arguments.server));
  if (address.port == 0) return Invalid("give --server the port that `serve` printed, not 0");
  v1::Invitation invitation;
  invitation.set_server(address.Text());
  if (arguments.tls == "public") {
    invitation.set_security(v1::Invitation::SECURITY_PUBLIC);
    return invitation;
  }
  if (served.tls || arguments.tls == "pinned")
    invitation.set_security(v1::Invitation::SECURITY_PINNED);
  ASSIGN_OR_RETURN(*invitation.mutable_authority_key(), AuthorityPublicKey(survey));
  return invitation;
}

absl::Status RunInvite(Program& program, Survey& survey, InviteArguments& arguments) {
  ASSIGN_OR_RETURN(const std::optional<Whereabouts> last, LastWhereabouts(survey));
  const Whereabouts served = last.value_or(
      Whereabouts{kDefaultGrpcAddress, absl::StrCat("http://", kDefaultHttpAddress), false});
  ASSIGN_OR_RETURN(v1::Invitation invitation, Directions(survey, arguments, served));
  ASSIGN_OR_RETURN(const std::string url,
                   CleanUrl(arguments.url.empty() ? served.url : arguments.url));
  arguments.options.valid_ms = static_cast<int64_t>(arguments.hours * 3'600'000);
  ASSIGN_OR_RETURN(const Invited invited, Invite(survey, TerminalUser(), arguments.options));
  if (!last && arguments.server.empty()) {
    Program::Warn("the server has not run yet, so the code points to its default address");
  }
  invitation.set_secret(invited.secret);
  const std::string code = EncodeInvitation(invitation);
  // In the fragment, the code reaches no server's or proxy's log.
  const std::string link = absl::StrCat(url, "/app/#", code);
  if (!arguments.qr_file.empty()) {
    ASSIGN_OR_RETURN(const std::string svg, QrSvg(link));
    RETURN_IF_ERROR(WriteFile(arguments.qr_file, IfPresent::kRefuse, svg));
  }
  ASSIGN_OR_RETURN(const std::string qr, QrText(link));
  const std::string& team = arguments.options.team;
  const std::string expires = UtcText(invited.expires_ms);
  return program.Print(
      {{"code", code},
       {"link", link},
       {"team", team},
       {"server", invitation.server()},
       {"expires", expires}},
      absl::StrCat(qr, "\nFor one tablet of ", team, ", once, until ", expires,
                   ". Keep it private.\n",
                   arguments.options.replace
                       ? "The team's present tablet stops deciding when this one joins.\n"
                       : "",
                   "\nScan the QR code on the tablet, or open\n  ", link,
                   "\n\nOn a command line:\n  caravan-device tablet.db join ", code, "\n"));
}

}  // namespace

void AddInviteCommand(Program& program) {
  auto arguments = std::make_shared<InviteArguments>();
  CLI::App& invite = AddSurveyCommand(
      program, "invite", "Make a one-time code that enrols a team's tablet", "--team team-1",
      [&program, arguments](Survey& survey) { return RunInvite(program, survey, *arguments); });
  invite.add_option("--team", arguments->options.team, "The team")->required();
  CLI::Option* replace = invite.add_flag("--replace", arguments->options.replace,
                                         "Hand the team's work to the new tablet");
  invite
      .add_flag_callback(
          "--helper", [arguments] { arguments->options.role = v1::ROLE_HELPER; },
          "One more tablet for the team, which records people and does not decide")
      ->excludes(replace);
  invite
      .add_option("--server", arguments->server,
                  "The gRPC address; by default where `serve` last ran")
      ->type_name("HOST:PORT");
  invite.add_option("--url", arguments->url, "The web address; by default where `serve` last ran");
  invite
      .add_option("--tls", arguments->tls,
                  "pinned: to the survey's own authority; public: for a proxy in front of gRPC")
      ->check(CLI::IsMember({"pinned", "public"}));
  invite.add_option("--valid-hours", arguments->hours, "Until the code expires (168, a week)")
      ->check(CLI::Range(0.0, 87'600.0));
  invite.add_option("--qr", arguments->qr_file,
                    "Also write the QR code to this SVG file, for printing");
}

}  // namespace caravan
