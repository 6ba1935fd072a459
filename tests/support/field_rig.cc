#include "tests/support/field_rig.h"

#include <sstream>

#include "engine/journal/sync/invitation.h"
#include "engine/support/status.h"
#include "server/analysis/estimates.h"
#include "server/field/lab_report_view.h"
#include "server/monitor/progress.h"
#include "server/output/summaries.h"
#include "server/output/tables.h"
#include "tests/support/expect.h"

namespace caravan {

Frame TestFrame(size_t psus) {
  Frame frame;
  frame.coordinates = v1::COORDINATES_PLANAR;
  for (size_t i = 1; i <= psus; ++i) {
    frame.id.push_back(absl::StrCat(i));
    frame.population.push_back(static_cast<double>(500 + i * 7919 % 1000));
    frame.x.push_back(static_cast<double>(i));
    frame.y.push_back(0);
  }
  return frame;
}

uint64_t TestCases(const std::string& psu) {
  const uint64_t number = std::stoull(psu);
  return number / 3 % 7 == 0 ? 5 + number % 4 : number % 2;
}

PlanOptions TestOptions(uint32_t size, uint32_t teams) {
  PlanOptions options;
  options.name = "test";
  options.design = "cposa";
  options.size = size;
  options.teams = teams;
  options.threshold = 0.01;
  options.seed = "a seed for tests";
  return options;
}

TestServer::TestServer(const PlanOptions& options, const Frame& frame, const std::string& name)
    : environment(name) {
  EXPECT_OK(Survey::Create(disk.Location(), Must(FreezePlan(frame, options)), environment));
  EXPECT_OK(Start());
}

absl::Status TestServer::Start() {
  Stop();
  ASSIGN_OR_RETURN(survey, Survey::Open(disk.Location(), &environment));
  handlers = std::make_unique<FieldHandlers>(survey.get(), [](const absl::Status&) {});
  return absl::OkStatus();
}

void TestServer::Stop() {
  handlers.reset();
  survey.reset();
}

void TestServer::Restore(const MemoryDisk::Image& backup) {
  Stop();
  disk.Restore(backup);
  EXPECT_OK(Start());
}

absl::StatusOr<std::string> TestServer::Code(const std::string& team, bool replace, v1::Role role) {
  ASSIGN_OR_RETURN(const Invited invited, Invite(*survey, "test", {team, replace, role}));
  v1::Invitation invitation;
  invitation.set_secret(invited.secret);
  if (survey->plan().lock()) invitation.set_lock_key(HandOverKey(*survey).public_key());
  return EncodeInvitation(invitation);
}

Wire TestServer::Link(const std::string& peer) {
  return [this, peer](const std::string& path,
                      const std::string& request) -> absl::StatusOr<std::string> {
    if (!handlers) return absl::UnavailableError("the server is down");
    return handlers->Call(peer, path, request);
  };
}

Json TestServer::Import(const std::string& csv, LabMode mode) {
  return Must(Import({NamedFile{"lab.csv", csv}, {}, mode}));
}

absl::StatusOr<Json> TestServer::Import(LabRequest request) {
  ASSIGN_OR_RETURN(const LabReport report, ImportResults(*survey, "test", std::move(request)));
  return ToJson(ViewLabReport(report));
}

Json TestServer::Status() { return ToJson(Must(SurveyStatus(*survey))); }
Json TestServer::Estimate() { return ToJson(Must(EstimateSurvey(*survey))); }
Json TestServer::Quarantine() { return ToJson(Must(ListQuarantine(*survey)).records); }
std::string TestServer::AuditLog() { return AuditText(Must(ListAudit(*survey))); }

std::string TestServer::DrawsCsv() {
  std::ostringstream csv;
  EXPECT_OK(survey->ReadTeams([&](const std::vector<TeamState>& teams) {
    WriteCsv(DrawsSheet(teams), csv);
    return absl::OkStatus();
  }));
  return csv.str();
}

TestTablet::TestTablet(const std::string& name) : environment(name) { EXPECT_OK(Start()); }

void TestTablet::LockFor(TestServer& server) {
  Stop();
  const std::string key = HandOverKey(*server.survey).public_key();
  EXPECT_OK(
      EraseStore(disk.Location(), Must(MakeLock(key, kTestPassphrase, environment, {1, 8})).lock));
  EXPECT_OK(Start());
}

absl::Status TestTablet::Start() {
  Stop();
  ASSIGN_OR_RETURN(core, Tablet::Open(disk.Location(), IfAbsent::kCreate, &environment));
  ASSIGN_OR_RETURN(const Json state, Do("lock_state"));
  if (state["locked"] == false) return absl::OkStatus();
  return Do("unlock", {{"passphrase", kTestPassphrase}}).status();
}

void TestTablet::Restore(const MemoryDisk::Image& backup) {
  Stop();
  disk.Restore(backup);
  EXPECT_OK(Start());
}

absl::StatusOr<Json> TestTablet::Do(const std::string& action, const Json& arguments,
                                    absl::string_view data) {
  ASSIGN_OR_RETURN(Reply reply, core->Do(action, arguments, data));
  return std::move(reply.json);
}

absl::Status TestTablet::Sync(const Wire& network) { return RunSync(*core, network).status(); }

absl::Status TestTablet::Join(const std::string& code, const Wire& network) {
  RETURN_IF_ERROR(Do("join", {{"code", code}}).status());
  return Sync(network);
}

void TestTablet::Enrol(TestServer& server, const std::string& team, bool replace) {
  if (server.survey->plan().lock()) LockFor(server);
  ASSERT_OK(Join(Must(server.Code(team, replace)), server.Link()));
}

void TestTablet::EnrolAsHelper(TestServer& server, const std::string& team) {
  if (server.survey->plan().lock()) LockFor(server);
  ASSERT_OK(Join(Must(server.Code(team, false, v1::ROLE_HELPER)), server.Link()));
}

void TestTablet::Hear(TestTablet& other) { Must(Do("ingest", Json::object(), other.Bundle())); }

std::string TestTablet::NextPsu() {
  const Json next = Must(Do("next"));
  return next["done"] == true ? "" : next["psu"];
}

void TestTablet::Walk(int stops, uint64_t extra_cases) {
  for (std::string psu; stops > 0 && !(psu = NextPsu()).empty(); --stops) {
    environment.now.unix_ms += 1000;
    Must(
        Do("close", {{"psu", psu}, {"examined", 400}, {"positive", TestCases(psu) + extra_cases}}));
  }
}

std::string TestTablet::Bundle(bool unsynced_only) {
  return Must(core->Do("bundle", {{"unsynced", unsynced_only}})).data;
}

Json TestTablet::Status() { return Must(Do("status")); }

}  // namespace caravan
