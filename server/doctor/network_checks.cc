#include <algorithm>

#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/doctor/checks.h"
#include "server/doctor/probe.h"
#include "server/tls/authority.h"

namespace caravan {
namespace {

// A client renews well before a quarter of a certificate's life, or three weeks, is left.
constexpr int64_t kRenewalOverdueMs = int64_t{21} * 86'400'000;

constexpr FindingKind kAnswers = {
    "address",
    Fitness::kOk,
    {"answers", "{url} answers this machine; try it from a tablet too, for firewalls"}};
constexpr FindingKind kNoAnswer = {
    "address",
    Fitness::kFailed,
    {"no_answer",
     "{url} does not answer ({why}); check that the server runs, and that the name leads to it"}};
constexpr FindingKind kOnlyLoopback = {
    "address",
    Fitness::kFailed,
    {"loopback",
     "{url} is this machine's loopback address, which no tablet can reach; serve with --http "
     "0.0.0.0:7080 --host NAME, or give --public-url"}};
constexpr FindingKind kNameIsLoopback = {
    "address",
    Fitness::kWarning,
    {"name_is_loopback",
     "here {host} means this machine's loopback address; check that tablets know the name too"}};
constexpr FindingKind kGrpcOnlyLoopback = {
    "address",
    Fitness::kWarning,
    {"grpc_loopback",
     "gRPC is on {server}, which no other machine can reach; browsers do not need it, and "
     "caravan-device does"}};
constexpr FindingKind kGrpcNoAnswer = {
    "address",
    Fitness::kWarning,
    {"grpc_no_answer",
     "gRPC at {server} does not answer ({why}); browsers do not need it, and caravan-device does"}};

constexpr FindingKind kNoTls = {
    "certificate",
    Fitness::kFailed,
    {"no_tls",
     "there is no TLS at {url}, and a tablet's browser keeps no records without it; see "
     "\"TLS\" in server.md"}};
constexpr FindingKind kNotSeen = {
    "certificate", Fitness::kWarning, {"not_checked", "not checked, since nothing answers"}};
constexpr FindingKind kNotTrusted = {
    "certificate",
    Fitness::kFailed,
    {"untrusted",
     "a browser would refuse it for {host} ({why}); serve a current one for that name, with its "
     "whole chain"}};
constexpr FindingKind kExpiresSoon = {
    "certificate",
    Fitness::kWarning,
    {"expires_soon",
     "it expires in {ms|duration}; renew it. For the service, see `journalctl -u caravan-renew`"}};
constexpr FindingKind kTrusted = {
    "certificate", Fitness::kOk, {"trusted", "trusted for {host} until {until}"}};
constexpr FindingKind kFromOwnAuthority = {
    "certificate",
    Fitness::kOk,
    {"own_authority",
     "from the survey's own authority, which each tablet must install at {url}/trust/. Its "
     "SHA-256 fingerprint is {fingerprint}"}};
constexpr FindingKind kUnconstrained = {
    "certificate",
    Fitness::kWarning,
    {"unconstrained_authority",
     "the authority has no name constraints, so on a tablet it can vouch for any site; install it "
     "only on tablets kept for the survey"}};

void CheckGrpcAddress(const std::string& server, DoctorReport& report) {
  const absl::StatusOr<Address> address = ParseAddress(server);
  if (!address.ok()) return;
  const absl::Status answer = ProbeServer(*address, false, "").status();
  if (!answer.ok()) {
    AddFinding(kGrpcNoAnswer, {{"server", server}, {"why", std::string(answer.message())}}, report);
  } else if (OnlyThisMachine(*address)) {
    AddFinding(kGrpcOnlyLoopback, {{"server", server}}, report);
  }
}

void CheckCertificate(const PresentedCertificate& certificate, const AuthorityFacts& authority,
                      const std::string& url, const std::string& host, int64_t now_ms,
                      DoctorReport& report) {
  const int64_t left = certificate.until_ms - now_ms;
  if (!certificate.fault.empty()) {
    AddFinding(kNotTrusted, {{"host", host}, {"why", certificate.fault}}, report);
  } else if (certificate.own) {
    AddFinding(kFromOwnAuthority, {{"url", url}, {"fingerprint", authority.fingerprint}}, report);
    if (!authority.constrained) AddFinding(kUnconstrained, {}, report);
  } else if (left < std::min(kRenewalOverdueMs, (certificate.until_ms - certificate.from_ms) / 4)) {
    AddFinding(kExpiresSoon, {{"ms", left}}, report);
  } else {
    AddFinding(kTrusted, {{"host", host}, {"until", UtcText(certificate.until_ms)}}, report);
  }
}

}  // namespace

absl::Status CheckAddressAndCertificate(Survey& survey, const ServerAddress& served,
                                        DoctorReport& report) {
  const std::string& url = served.url;
  ASSIGN_OR_RETURN(const Address address, AddressOfUrl(url));
  ASSIGN_OR_RETURN(const std::optional<AuthorityFacts> described, DescribeAuthority(survey));
  const AuthorityFacts authority = described.value_or(AuthorityFacts());
  const absl::StatusOr<Probe> probe =
      ProbeServer(address, url.starts_with("https"), authority.certificate);
  if (probe.ok()) {
    AddFinding(OnlyThisMachine(address) ? kOnlyLoopback : kAnswers, {{"url", url}}, report);
    if (probe->loopback && !OnlyThisMachine(address))
      AddFinding(kNameIsLoopback, {{"host", address.host}}, report);
  } else {
    AddFinding(kNoAnswer, {{"url", url}, {"why", std::string(probe.status().message())}}, report);
  }
  CheckGrpcAddress(served.grpc, report);
  if (!probe.ok()) {
    AddFinding(kNotSeen, {}, report);
  } else if (!probe->certificate) {
    AddFinding(kNoTls, {{"url", url}}, report);
  } else {
    CheckCertificate(*probe->certificate, authority, url, address.host,
                     survey.environment().Now().unix_ms, report);
  }
  return absl::OkStatus();
}

}  // namespace caravan
