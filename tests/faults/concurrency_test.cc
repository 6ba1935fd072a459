// The handlers under many threads. `./run sanitize` runs this under TSan.
#include <thread>

#include "absl/strings/str_cat.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {
namespace {

TEST(Concurrency, TeamsJoinWalkAndSyncAtOnceAmongRefusedCalls) {
  constexpr uint32_t kTeams = 8;
  TestServer server(TestOptions(40, kTeams), TestFrame(400));
  std::vector<std::unique_ptr<TestTablet>> tablets;
  std::vector<std::string> codes;
  for (const std::string& team : server.survey->plan().teams()) {
    tablets.push_back(std::make_unique<TestTablet>(team));
    codes.push_back(Must(server.Code(team)));
  }
  std::vector<std::thread> threads;
  for (size_t team = 0; team < kTeams; ++team) {
    threads.emplace_back([&, team] {
      TestTablet& tablet = *tablets[team];
      const Wire link = server.Link(absl::StrCat("tablet ", team));
      ASSERT_OK(tablet.Join(codes[team], link));
      while (!tablet.NextPsu().empty()) {
        tablet.Walk(1);
        ASSERT_OK(tablet.Sync(link));
        for (const char* method : {"Enrol", "Download", "Sync"}) {
          EXPECT_FALSE(
              server.Link("stranger")(absl::StrCat("/caravan.v1.FieldService/", method), "").ok());
        }
      }
    });
  }
  for (std::thread& thread : threads) thread.join();

  int visited = 0;
  for (const auto& tablet : tablets) visited += tablet->Status()["visited"].get<int>();
  EXPECT_EQ(server.Status()["events"], visited);
  EXPECT_EQ(server.Estimate()["complete"], true);
}

TEST(GroupCommit, AWriteIsKeptOnceOrNotAtAllWhateverItsNeighboursDo) {
  const auto database = Must(Database::Open(":memory:", "memdb"));
  ASSERT_OK(database->Script("CREATE TABLE kept (number INTEGER)"));
  std::mutex guard;
  GroupCommit commits(database.get(), &guard);
  std::unique_lock hold(guard);  // So that a group forms.
  int runs = 0;
  std::vector<std::thread> threads;
  threads.reserve(12);
  for (int thread = 0; thread < 12; ++thread) {
    threads.emplace_back([&, thread] {
      for (int number = 20 * thread; number < 20 * (thread + 1); ++number) {
        const absl::Status status = commits.Write([&] {
          ++runs;
          std::this_thread::yield();
          EXPECT_OK(database->Run("INSERT INTO kept VALUES (?)", {number}));
          return number % 10 == 0 ? absl::InternalError("its own fault") : absl::OkStatus();
        });
        EXPECT_EQ(status.ok(), number % 10 != 0);
      }
    });
  }
  std::this_thread::sleep_for(std::chrono::milliseconds(200));
  hold.unlock();
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(Must(database->Integer("SELECT count(*) FROM kept")), 216);
  EXPECT_EQ(Must(database->Integer("SELECT count(DISTINCT number) FROM kept WHERE number % 10")),
            216);
  EXPECT_GT(runs, 240);  // Some were in a group that failed.
}

}  // namespace
}  // namespace caravan
