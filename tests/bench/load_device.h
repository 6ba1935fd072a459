// A real `caravan serve`, and tablets that cost little, to load it with.
#pragma once

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <thread>

#include "absl/strings/str_cat.h"
#include "device/cli/grpc_link.h"
#include "engine/journal/routes/sequential_route.h"
#include "engine/journal/sync/invitation.h"
#include "server/admin/server_address.h"
#include "server/tls/authority.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {

// A new survey, alone in `folder`. That should not be under /tmp, which may be memory.
inline std::unique_ptr<Survey> ScratchSurvey(const std::string& folder, size_t psus,
                                             const PlanOptions& options) {
  std::filesystem::remove_all(folder);
  std::filesystem::create_directory(folder);
  const std::string path = folder + "/survey.db";
  EXPECT_OK(
      Survey::Create({path}, Must(FreezePlan(TestFrame(psus), options)), SystemEnvironment()));
  return Must(Survey::Open({path}, &SystemEnvironment()));
}

class ServerProcess {
 public:
  ServerProcess(const std::string& program, const std::string& database) {
    int ends[2] = {};
    if (pipe(ends) != 0) std::abort();
    if ((pid_ = fork()) == 0) {
      prctl(PR_SET_PDEATHSIG, SIGTERM);  // A benchmark that aborts leaves no server behind.
      dup2(ends[1], STDOUT_FILENO);
      execl(program.c_str(), "caravan", "serve", database.c_str(), "--json", "--tls", "--grpc",
            "127.0.0.1:0", "--http", "127.0.0.1:0", nullptr);
      _exit(1);
    }
    close(ends[1]);
    std::string line;
    for (char c = 0; read(ends[0], &c, 1) == 1 && c != '\n';) line += c;
    const Json ready = Json::parse(line);
    grpc_ = ready["grpc"];
    http_port = Must(AddressOfUrl(ready["http"].get<std::string>())).port;
  }
  ~ServerProcess() {
    kill(pid_, SIGTERM);
    waitpid(pid_, nullptr, 0);
  }

  double PeakMegabytes() const {
    std::ifstream status(absl::StrCat("/proc/", pid_, "/status"));
    std::string word;
    while (status >> word && word != "VmHWM:") {
    }
    status >> word;
    return std::stod(word) * 1024 / 1e6;
  }

  double CpuSeconds() const {
    clockid_t clock = 0;
    timespec used = {};
    if (clock_getcpuclockid(pid_, &clock) != 0 || clock_gettime(clock, &used) != 0) std::abort();
    return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) / 1e9;
  }

  // A connection of its own, over gRPC with TLS.
  Wire NativeLink(const Survey& survey) const {
    v1::Invitation invitation;
    invitation.set_server(grpc_);
    invitation.set_security(v1::Invitation::SECURITY_PINNED);
    invitation.set_authority_key(Must(AuthorityPublicKey(survey)));
    return [link = std::make_shared<GrpcLink>(Must(GrpcLink::To(invitation)))](
               const std::string& path, const std::string& request) {
      return link->Call(path, request);
    };
  }

  int http_port = 0;

 private:
  pid_t pid_;
  std::string grpc_;
};

// A tablet that keeps only its chain's head: a decision for every stop, and then corrections.
class LoadDevice {
 public:
  LoadDevice(Survey& survey, const std::string& team, Wire link)
      : key_(team),
        link_(std::move(link)),
        journal_(Must(survey.Team(team))),
        route_(&journal_->plan()) {
    v1::EnrolRequest request;
    request.set_secret(Must(Invite(survey, "bench", {team})).secret);
    request.set_device(key_.public_key());
    request.set_proof(key_.Sign(kProofPurpose, request.secret()));
    v1::EnrolResponse response;
    response.ParseFromString(
        Must(link_("/caravan.v1.FieldService/Enrol", request.SerializeAsString())));
    credential_ = response.credential();
    head_ = Must(journal_->store().IdAt(key_.public_key(), {}));
    journal_ = Must(survey.Team(team));
    server_head_ =
        Must(journal_->store().IdAt(survey.key().public_key(), journal_->membership().server_end));
  }

  void UseLink(Wire link) { link_ = std::move(link); }

  v1::SyncRequest NextBatch(int events) {
    v1::SyncRequest request;
    *request.mutable_credential() = credential_;
    *request.add_shared() = server_head_;
    *request.add_shared() = head_;
    v1::Segment& segment = *request.add_segments();
    *segment.mutable_after() = head_;
    for (int i = 0; i < events; ++i) {
      segment.add_events(NextEvent().SerializeAsString());
      head_.set_hash(EventHash(head_.hash(), segment.events(i)));
      head_.set_sequence(head_.sequence() + 1);
    }
    segment.set_seal(key_.Sign("seal", head_.hash()));
    return request;
  }

  void Send(const v1::SyncRequest& request) {
    v1::SyncResponse response;
    response.ParseFromString(
        Must(link_("/caravan.v1.FieldService/Sync", request.SerializeAsString())));
    if (response.stored_size() != 1 || response.quarantined() != 0) std::abort();
  }

 private:
  v1::Event NextEvent() {
    v1::Event event;
    event.set_unix_ms(1'800'000'000'000);
    if (!route_.current()) {
      v1::Correction& correction = *event.mutable_correction();
      correction.set_psu(std::string(route_.IdOf(route_.visits().back().stop)));
      correction.mutable_counts()->set_examined(400);
      correction.set_why("recount");
      *correction.mutable_supersedes() = head_;
      return event;
    }
    v1::Decision& decision = *event.mutable_decision();
    decision.set_psu(std::string(route_.IdOf(*route_.current())));
    decision.mutable_close()->mutable_counts()->set_examined(400);
    route_.Complete(decision);
    EXPECT_OK(route_.Apply(decision, {}));
    return event;
  }

  SigningKey key_;
  Wire link_;
  TeamJournal* journal_;
  SequentialRoute route_;
  v1::Credential credential_;
  v1::EventId head_;
  v1::EventId server_head_;
};
using Devices = std::vector<std::unique_ptr<LoadDevice>>;

inline void AllAtOnce(size_t devices, absl::FunctionRef<void(size_t)> work) {
  std::vector<std::thread> threads;
  for (size_t i = 0; i < devices; ++i) threads.emplace_back([i, work] { work(i); });
  for (std::thread& thread : threads) thread.join();
}

}  // namespace caravan
