// 200 devices sync at once with a real `caravan serve`, over gRPC with TLS, until it holds 10
// million events. Usage: sync_bench [EVENTS]. The devices share the machine with the server.
// `sync_bench crowd` runs crowd_bench.cc instead.
#include <cstdio>
#include <filesystem>

#include "tests/bench/crowd_bench.h"
#include "tests/bench/load_device.h"
#include "tests/bench/timing.h"

namespace caravan {
namespace {

constexpr uint32_t kDevices = 200;
constexpr int kBatch = 100;
constexpr int kRoundsTimed = 10;

// The same rows, each batch in a transaction of its own, with the same durability.
double BareSqliteSeconds(const std::string& path,
                         const std::vector<std::vector<v1::SyncRequest>>& batches) {
  const auto database =
      Must(OpenStore({path}, {kTabletApplicationId, {kJournalSchemaV1}}, IfAbsent::kCreate));
  const std::string hash(kHashBytes, 'h');
  return SecondsFor([&] {
    for (size_t round = 0; round < kRoundsTimed; ++round) {
      for (size_t device = 0; device < batches.size(); ++device) {
        const v1::Segment& segment = batches[device][round].segments(0);
        EXPECT_OK(database->Write([&] {
          uint64_t sequence = segment.after().sequence();
          absl::Status status;
          for (const std::string& event : segment.events()) {
            status.Update(database->Run("INSERT INTO events VALUES (?, ?, 0, ?, ?, x'')",
                                        {device, ++sequence, Blob{hash}, Blob{event}}));
          }
          return status;
        }));
      }
    }
  });
}

// Returns the median time of one sync alone, in milliseconds.
double Measure(Devices& devices, const ServerProcess& server, const std::string& scratch,
               uint64_t stored) {
  std::vector<std::vector<v1::SyncRequest>> batches(devices.size());
  for (size_t i = 0; i < devices.size(); ++i) {
    for (int round = 0; round < kRoundsTimed; ++round)
      batches[i].push_back(devices[i]->NextBatch(kBatch));
  }
  const double ours = SecondsFor([&] {
    AllAtOnce(devices.size(), [&](size_t i) {
      for (const v1::SyncRequest& batch : batches[i]) devices[i]->Send(batch);
    });
  });
  const double bare = BareSqliteSeconds(absl::StrCat(scratch, "/bare-", stored, ".db"), batches);
  std::vector<double> alone;
  for (const auto& device : devices) {
    const v1::SyncRequest batch = device->NextBatch(kBatch);
    alone.push_back(1e3 * SecondsFor([&] { device->Send(batch); }));
  }
  std::sort(alone.begin(), alone.end());
  const double events = 1.0 * kDevices * kRoundsTimed * kBatch;
  std::printf(
      "from %8lu events: %6.0f a second, bare SQLite %6.0f, ratio %.2f; one sync %.2f ms; server "
      "peak %.0f MB\n",
      stored, events / ours, events / bare, bare / ours, alone[alone.size() / 2],
      server.PeakMegabytes());
  std::fflush(stdout);
  return alone[alone.size() / 2];
}

void RunBench(const std::filesystem::path& tests, uint64_t goal) {
  const std::string scratch = tests / "sync_bench.scratch";
  // Each team has about 1,100 stops, so the first measurement is of decisions that are all
  // replayed.
  const auto survey =
      ScratchSurvey(scratch, 2000 * kDevices, TestOptions(1100 * kDevices, kDevices));
  const ServerProcess server(tests / "../bin/caravan", survey->database().path());
  Devices devices;
  for (const std::string& team : survey->plan().teams()) {
    devices.push_back(std::make_unique<LoadDevice>(*survey, team, server.NativeLink(*survey)));
  }

  std::printf("%u devices, batches of %d (targets: 20,000 a second; no growth; under 300 MB)\n",
              kDevices, kBatch);
  constexpr uint64_t kRound = uint64_t{kDevices} * kBatch;
  uint64_t stored = 0;
  std::vector<double> costs;
  for (const uint64_t start : {uint64_t{0}, uint64_t{400'000}, goal}) {
    const uint64_t rounds = (start - std::min(start, stored)) / kRound;
    AllAtOnce(devices.size(), [&](size_t i) {
      for (uint64_t round = 0; round < rounds; ++round)
        devices[i]->Send(devices[i]->NextBatch(kBatch));
    });
    stored += rounds * kRound;
    costs.push_back(Measure(devices, server, scratch, stored));
    stored += (kRoundsTimed + 1) * kRound;
  }
  std::printf("One sync of corrections costs %.2f times as much at the end as at 400,000 events.\n",
              costs[2] / costs[1]);
  std::filesystem::remove_all(scratch);
}

}  // namespace
}  // namespace caravan

int main(int argc, char** argv) {
  const std::filesystem::path tests = std::filesystem::canonical("/proc/self/exe").parent_path();
  if (argc > 1 && std::string(argv[1]) == "crowd") {
    caravan::RunCrowdBench(tests);
  } else {
    caravan::RunBench(tests, argc > 1 ? std::stoull(argv[1]) : 10'000'000);
  }
}
