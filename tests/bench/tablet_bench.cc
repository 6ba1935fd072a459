// A tablet's work must not grow faster than its job: saving a person, and downloading the plan.
#include <malloc.h>

#include <climits>
#include <cstdio>

#include "tests/bench/timing.h"
#include "tests/support/expect.h"
#include "tests/support/made_up_people.h"

namespace caravan {
namespace {

struct SaveCost {
  double save = INFINITY;   // The check and the save.
  double views = INFINITY;  // The three views that the app then asks for.
};

// The current PSU has 100 people at first. The earlier ones have 830 each.
SaveCost TimeSave(uint32_t earlier_stops) {
  constexpr int kSaves = 10;
  MadeUpSurvey made_up = {40, 830, 1};
  TestServer server(made_up.MakeOptions(), made_up.MakeFrame());
  TestTablet tablet;
  tablet.Enrol(server);
  std::string lab = "specimen,result\n";
  for (uint32_t stop = 0; stop < earlier_stops; ++stop) {
    lab += made_up.Examine(tablet, tablet.NextPsu());
    Must(tablet.Do("close", {{"psu", tablet.NextPsu()}}));
  }
  const std::string psu = tablet.NextPsu();
  made_up.people_each = 100;
  lab += made_up.Examine(tablet, psu);
  EXPECT_OK(tablet.Sync(server.Link()));
  server.Import(lab);
  EXPECT_OK(tablet.Sync(server.Link()));
  tablet.Status();

  SaveCost best;
  for (int round = 0; round < 5; ++round) {
    SaveCost cost = {0, 0};
    for (int i = 0; i < kSaves; ++i) {
      const std::string id = absl::StrCat("new-", round, "-", i);
      Json person = {{"psu", psu}, {"id", id}, {"age", 40}, {"specimen", "S" + id}};
      cost.save += CpuSecondsFor([&] {
        for (const bool check_only : {true, false}) {
          person["check_only"] = check_only;
          Must(tablet.Do("person", person));
        }
      });
      cost.views += CpuSecondsFor([&] {
        for (const char* view : {"status", "next", "people"}) Must(tablet.Do(view));
      });
    }
    best = {std::min(best.save, cost.save / kSaves), std::min(best.views, cost.views / kSaves)};
  }
  std::printf("%6u people in the journal: check and save %.2f ms, the views after it %.2f ms\n",
              100 + 830 * earlier_stops, 1e3 * best.save, 1e3 * best.views);
  return best;
}

// The first touch of a page can cost more than the join does with it, and the test's disk keeps
// several copies of each file. By default glibc would reuse its heap for the small plan and map
// fresh pages for the large one, so both sizes are given the same kind of memory.
// Returns CPU seconds for each byte, at both ends.
double TimeDownload(size_t psus, bool fresh) {
  TestServer server(TestOptions(100, 1), TestFrame(psus));
  TestTablet tablet;
  const std::string code = Must(server.Code("team-1"));
  if (fresh) malloc_trim(0);
  double bytes = 0;
  double serving = 0;
  const double seconds = CpuSecondsFor([&] {
    EXPECT_OK(tablet.Join(code, [&](const std::string& path, const std::string& request) {
      absl::StatusOr<std::string> reply;
      serving += CpuSecondsFor([&] { reply = server.Link()(path, request); });
      bytes += static_cast<double>(reply->size());
      return reply;
    }));
  });
  std::printf("  Joining with %7zu PSUs, %4.1f MB: %.0f ms, of which the server takes %.0f ms\n",
              psus, bytes / 1e6, 1e3 * seconds, 1e3 * serving);
  return seconds / bytes;
}

}  // namespace
}  // namespace caravan

int main() {
  const caravan::SaveCost few = caravan::TimeSave(0);
  const caravan::SaveCost many = caravan::TimeSave(30);
  std::printf("The save costs %.2f times as much, and %.2f times with its views (target: 1.5)\n",
              many.save / few.save, (many.save + many.views) / (few.save + few.views));
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  for (const bool fresh : {true, false}) {
    std::printf("In memory that %s:\n",
                fresh ? "is fresh from the system" : "has been used before");
    if (!fresh) caravan::TimeDownload(1'000'000, false);  // It makes the heap large enough.
    const double large = caravan::TimeDownload(1'000'000, fresh);
    std::printf("  Each byte costs %.2f times as much at ten times the size (target: linear)\n",
                large / caravan::TimeDownload(100'000, fresh));
  }
}
