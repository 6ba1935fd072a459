#include "tests/bench/crowd_bench.h"

#include <sys/resource.h>

#include <condition_variable>
#include <cstdio>
#include <latch>
#include <mutex>

#include "tests/bench/load_device.h"
#include "tests/bench/timing.h"
#include "tests/bench/web_link.h"

namespace caravan {
namespace {

constexpr uint32_t kCrowd = 1'000;
constexpr size_t kIdleConnections = 1'000;
constexpr size_t kSyncsInTurn = 4;  // By each tablet, with no pause between them.
constexpr int kTurns = 2;

enum class Transport { kNative, kWeb };

// Of all the turns of one transport.
struct CrowdFigures {
  std::vector<double> waits;  // Each sync's, in seconds.
  double seconds = 0;
  double server_cpu_seconds = 0;
  double peak_megabytes = 0;

  double Rate() const { return static_cast<double>(waits.size()) / seconds; }
};

// The gRPC port takes a thread for each call under way, and refuses calls beyond 512 threads. So
// native tablets queue here instead, and that counts as their wait.
Wire Queued(Wire link) {
  static std::mutex mutex;
  static std::condition_variable freed;
  static int places = 256;
  return [link = std::move(link)](const std::string& path, const std::string& request) {
    std::unique_lock lock(mutex);
    freed.wait(lock, [] { return places > 0; });
    --places;
    lock.unlock();
    absl::StatusOr<std::string> reply = link(path, request);
    lock.lock();
    ++places;
    freed.notify_one();
    return reply;
  };
}

Wire LinkBy(Transport transport, const ServerProcess& server, const Survey& survey) {
  if (transport == Transport::kNative) return Queued(server.NativeLink(survey));
  return [link = std::make_shared<WebLink>(server.http_port)](const std::string& path,
                                                              const std::string& request) {
    return link->Call(path, request);
  };
}

// With a new server, so that its peak memory is this transport's alone.
void TakeTurn(const std::string& program, Survey& survey, Devices& devices, Transport transport,
              int batch, CrowdFigures& figures) {
  const ServerProcess server(program, survey.database().path());
  std::vector<std::vector<v1::SyncRequest>> requests(devices.size());
  for (size_t i = 0; i < devices.size(); ++i) {
    for (size_t sync = 0; sync <= kSyncsInTurn; ++sync)
      requests[i].push_back(devices[i]->NextBatch(batch));
  }
  // A first sync connects, and has the server load the team. It is not timed.
  AllAtOnce(devices.size(), [&](size_t i) {
    devices[i]->UseLink(LinkBy(transport, server, survey));
    devices[i]->Send(requests[i][0]);
  });
  // All at once, so that on a busy machine too the turn fits in the server's time for idling.
  std::vector<std::unique_ptr<WebLink>> idle(kIdleConnections);
  AllAtOnce(idle.size(), [&](size_t i) {
    idle[i] = std::make_unique<WebLink>(server.http_port);
    idle[i]->Ask("GET", "/app/", "");
  });

  std::vector<double> waits(devices.size() * kSyncsInTurn);
  std::latch ready(static_cast<ptrdiff_t>(devices.size()));
  const double cpu_before = server.CpuSeconds();
  figures.seconds += SecondsFor([&] {
    AllAtOnce(devices.size(), [&](size_t i) {
      ready.arrive_and_wait();
      for (size_t sync = 0; sync < kSyncsInTurn; ++sync)
        waits[i * kSyncsInTurn + sync] =
            SecondsFor([&] { devices[i]->Send(requests[i][sync + 1]); });
    });
  });
  figures.server_cpu_seconds += server.CpuSeconds() - cpu_before;
  figures.waits.insert(figures.waits.end(), waits.begin(), waits.end());
  // This aborts unless each was open throughout.
  AllAtOnce(idle.size(), [&](size_t i) { idle[i]->Ask("GET", "/app/", ""); });
  figures.peak_megabytes = std::max(figures.peak_megabytes, server.PeakMegabytes());
  for (const auto& device : devices) device->UseLink(nullptr);
}

void PrintFigures(const char* name, int batch, CrowdFigures& figures) {
  std::vector<double>& waits = figures.waits;
  std::sort(waits.begin(), waits.end());
  std::printf(
      "  %-8s %5.0f syncs and %6.0f records a second; median %.2f s, 99th percentile %.2f s; "
      "server: %.2f ms of CPU a sync, peak %.0f MB\n",
      name, figures.Rate(), figures.Rate() * batch, waits[waits.size() / 2],
      waits[waits.size() * 99 / 100],
      1e3 * figures.server_cpu_seconds / static_cast<double>(waits.size()), figures.peak_megabytes);
}

}  // namespace

void RunCrowdBench(const std::filesystem::path& tests) {
  std::signal(SIGPIPE, SIG_IGN);
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  rlimit files = {};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  if (double load = 0; getloadavg(&load, 1) == 1)
    std::printf("The machine's load average at the start: %.1f\n", load);
  const std::string program = tests / "../bin/caravan";
  const std::string scratch = tests / "crowd_bench.scratch";
  // 400,000 PSUs, so that the small syncs are all of decisions, which are replayed. The large
  // ones are mostly of corrections.
  const auto survey = ScratchSurvey(scratch, 400 * kCrowd, TestOptions(330 * kCrowd, kCrowd));
  Devices devices;
  {
    const ServerProcess server(program, survey->database().path());
    const Wire link = LinkBy(Transport::kWeb, server, *survey);
    for (const std::string& team : survey->plan().teams())
      devices.push_back(std::make_unique<LoadDevice>(*survey, team, link));
    for (const auto& device : devices) device->UseLink(nullptr);
  }

  std::printf(
      "%u tablets and %zu idle connections (targets: half the native rate; 99th percentile under "
      "1 s; under 300 MB)\n",
      kCrowd, kIdleConnections);
  for (const int batch : {10, 100}) {
    CrowdFigures native;
    CrowdFigures web;
    for (int turn = 0; turn < kTurns; ++turn) {
      TakeTurn(program, *survey, devices, Transport::kNative, batch, native);
      TakeTurn(program, *survey, devices, Transport::kWeb, batch, web);
    }
    std::printf("%d records a sync: gRPC-Web has %.2f times the native rate\n", batch,
                web.Rate() / native.Rate());
    PrintFigures("native", batch, native);
    PrintFigures("gRPC-Web", batch, web);
  }
  std::filesystem::remove_all(scratch);
}

}  // namespace caravan
