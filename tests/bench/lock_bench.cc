// What a lock adds to a save, on real files.
#include <cstdio>
#include <filesystem>

#include "tests/bench/timing.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {
namespace {

constexpr int kRounds = 21;
constexpr int kSavesEachRound = 100;

struct Subject {
  Subject(bool lock, const std::string& path) : server(Options(lock)) {
    tablet.core = Must(Tablet::Open({path}, IfAbsent::kCreate, &tablet.environment));
    Must(tablet.Do("join",
                   {{"code", Must(server.Code("team-1"))}, {"passphrase", kTestPassphrase}}));
    EXPECT_OK(tablet.Sync(server.Link()));
    psu = tablet.NextPsu();
  }
  static PlanOptions Options(bool lock) {
    PlanOptions options = TestOptions();
    options.lock = lock;
    return options;
  }

  void SavePeople() {
    for (int i = 0; i < kSavesEachRound; ++i) {
      const std::string id = absl::StrCat("P-", ++people);
      Must(tablet.Do("person", {{"psu", psu}, {"id", id}, {"age", 40}, {"specimen", "S" + id}}));
    }
  }

  TestServer server;
  TestTablet tablet;
  std::string psu;
  int people = 0;
};

double Median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

// The two take turns, so that the machine's other work falls on both.
void Compare(const char* what, Subject& plain, Subject& locked,
             absl::FunctionRef<double(absl::FunctionRef<void()>)> time) {
  std::vector<double> without;
  std::vector<double> with;
  for (int round = 0; round < kRounds; ++round) {
    without.push_back(time([&] { plain.SavePeople(); }) / kSavesEachRound);
    with.push_back(time([&] { locked.SavePeople(); }) / kSavesEachRound);
  }
  std::printf("Saving a person, %s: %.3f ms, and locked %.3f ms: %.2f times (target: 1.3)\n", what,
              1e3 * Median(without), 1e3 * Median(with), Median(with) / Median(without));
}

void MeasureIn(const std::filesystem::path& folder) {
  Subject plain(false, folder / "plain.db");
  Subject locked(true, folder / "locked.db");
  Compare("to a file, elapsed", plain, locked, [](auto work) { return SecondsFor(work); });
  Compare("to a file, CPU", plain, locked, CpuSecondsFor);
  Must(locked.tablet.Do("lock"));
  std::printf("Unlocking takes %.0f ms of CPU\n",
              1e3 * CpuSecondsFor([&] {
                Must(locked.tablet.Do("unlock", {{"passphrase", kTestPassphrase}}));
              }));
}

}  // namespace
}  // namespace caravan

int main() {
  std::string folder = std::filesystem::temp_directory_path() / "caravan-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return 1;
  caravan::MeasureIn(folder);
  std::filesystem::remove_all(folder);
}
