// `estimate` on a national survey and on ten times that, and the bytes of a day's sync.
#include <cstdio>

#include "tests/bench/timing.h"
#include "tests/support/expect.h"
#include "tests/support/made_up_people.h"

namespace caravan {
namespace {

// Returns seconds for each person.
double TimeEstimate(const MadeUpSurvey& made_up) {
  TestServer server(made_up.MakeOptions(), made_up.MakeFrame());
  server.Import(made_up.Walk(server));
  double people = 0;
  const double seconds = SecondsFor(
      [&] {
        EXPECT_OK(server.Start());  // As a new process: nothing is kept from the last run.
        people = server.Estimate()["funnel"]["enumerated"];
      },
      3);
  std::printf("%7.0f people: estimate in %.2f s\n", people, seconds);
  return seconds / people;
}

void CountBytes() {
  const MadeUpSurvey made_up = {100, 200, 4};
  TestServer server(made_up.MakeOptions(), made_up.MakeFrame());
  TestTablet tablet;
  tablet.Enrol(server);
  made_up.Examine(tablet, tablet.NextPsu());
  size_t bytes = 0;
  EXPECT_OK(tablet.Sync([&](const std::string& path, const std::string& request) {
    absl::StatusOr<std::string> reply = server.Link()(path, request);
    bytes += request.size() + reply->size();
    return reply;
  }));
  std::printf(
      "200 people sync in %zu bytes of messages, both ways, before TLS (target: under 20,000)\n",
      bytes);
}

}  // namespace
}  // namespace caravan

int main() {
  caravan::CountBytes();
  const double national = caravan::TimeEstimate({100, 700, 4});
  const double tenfold = caravan::TimeEstimate({1000, 700, 40});
  std::printf(
      "Each person costs %.2f times as much at ten times the size (targets: under 1 s; linear)\n",
      tenfold / national);
  for (const auto& [name, bias] : caravan::MadeUpSurvey().Repeat(100)) {
    std::printf("Over 100 national surveys, the %s estimate's bias is %+.1f%% +- %.1f%%\n",
                name.c_str(), 100 * bias.first, 100 * bias.second);
  }
}
