// The real server handlers and the real device core, joined in one process on memory disks.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "device/core/tablet.h"
#include "server/api/field_handlers.h"
#include "server/field/enrolment.h"
#include "server/field/lab_import.h"
#include "server/planning/planning.h"
#include "tests/support/fake_environment.h"
#include "tests/support/memory_disk.h"

namespace caravan {

// Carries one call, or fails to.
using Wire =
    std::function<absl::StatusOr<std::string>(const std::string& path, const std::string& request)>;

// PSUs "1", "2", ... of 500 to 1,499 people on a line. Every seventh run of three is a cluster.
Frame TestFrame(size_t psus);
uint64_t TestCases(const std::string& psu);
PlanOptions TestOptions(uint32_t size = 12, uint32_t teams = 2);

class TestServer {
 public:
  explicit TestServer(const PlanOptions& options = TestOptions(),
                      const Frame& frame = TestFrame(120), const std::string& name = "server");

  absl::Status Start();
  void Stop();
  // As `caravan backup`, and putting that file in the survey's place.
  MemoryDisk::Image Backup() const { return disk.Snapshot(); }
  void Restore(const MemoryDisk::Image& backup);

  absl::StatusOr<std::string> Code(const std::string& team, bool replace = false,
                                   v1::Role role = v1::ROLE_LEAD);
  // As `caravan results`.
  Json Import(const std::string& csv, LabMode mode = LabMode::kApply);
  absl::StatusOr<Json> Import(LabRequest request);
  Wire Link(const std::string& peer = "tablet");

  Json Status();
  Json Estimate();
  Json Quarantine();
  std::string AuditLog();
  std::string DrawsCsv();

  FakeEnvironment environment;
  MemoryDisk disk;
  std::unique_ptr<Survey> survey;
  std::unique_ptr<FieldHandlers> handlers;
};

constexpr char kTestPassphrase[] = "maple quartz river lantern";

class TestTablet {
 public:
  explicit TestTablet(const std::string& name = "tablet");

  // Makes the store a locked one for that survey, with a passphrase that is quick to try.
  void LockFor(TestServer& server);
  // It unlocks a locked store.
  absl::Status Start();
  void Stop() { core.reset(); }
  void Restore(const MemoryDisk::Image& backup);

  absl::StatusOr<Json> Do(const std::string& action, const Json& arguments = Json::object(),
                          absl::string_view data = {});
  absl::Status Sync(const Wire& network);
  absl::Status Join(const std::string& code, const Wire& network);
  // Invites itself, and ends the test if it cannot join.
  void Enrol(TestServer& server, const std::string& team = "team-1", bool replace = false);

  void EnrolAsHelper(TestServer& server, const std::string& team = "team-1");
  // Reads the other's bundle.
  void Hear(TestTablet& other);

  std::string NextPsu();
  // Closes up to `stops` stops with TestCases(), plus `extra_cases`, among 400 examined.
  void Walk(int stops = 1'000'000, uint64_t extra_cases = 0);
  std::string Bundle(bool unsynced_only = false);
  Json Status();

  FakeEnvironment environment;
  MemoryDisk disk;
  std::unique_ptr<Tablet> core;
};

}  // namespace caravan
