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

}  // namespace
}  // namespace caravan
