#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {
namespace {

Frame FrameInDegrees() {
  Frame frame = TestFrame(120);
  frame.coordinates = v1::COORDINATES_DEGREES;
  frame.x.assign(120, 30);
  frame.y.assign(120, 60);
  return frame;
}

class Attention : public testing::Test {
 protected:
  void SetUp() override { tablet.Enrol(server); }
  std::string CloseWith(const Json& more) {
    Json arguments = {{"psu", tablet.NextPsu()}, {"examined", 80}, {"positive", 0}};
    arguments.update(more);
    Must(tablet.Do("close", arguments));
    EXPECT_OK(tablet.Sync(server.Link()));
    return arguments["psu"];
  }
  void Wait(int64_t ms) {
    server.environment.now.unix_ms += ms;
    tablet.environment.now.unix_ms += ms;
  }
  std::string Warnings() { return server.Status()["warnings"].dump(); }

  TestServer server{TestOptions(), FrameInDegrees()};
  TestTablet tablet;
};

TEST_F(Attention, ATeamIsSilentFromThreeDaysUntilItSyncs) {
  Wait(3 * kDayMs - 1);
  EXPECT_EQ(Warnings(), "[]");
  Wait(1);
  EXPECT_THAT(Warnings(), testing::HasSubstr("team-1: silent for 3 days"));
  ASSERT_OK(tablet.Sync(server.Link()));
  EXPECT_EQ(Warnings(), "[]");
}

TEST_F(Attention, ParticipationIsLowBelowFourInFive) {
  CloseWith({{"eligible", 100}});
  EXPECT_EQ(Warnings(), "[]");
  const std::string psu = CloseWith({{"eligible", 160}});
  EXPECT_THAT(Warnings(), testing::HasSubstr("under 80% in PSU " + psu + " (50%)"));
}

TEST_F(Attention, APositionIsFarBeyondFiveKilometres) {
  CloseWith({{"lat", 60}, {"lon", 30.08}});  // At this latitude, 4.4 km.
  EXPECT_EQ(Warnings(), "[]");
  const std::string psu = CloseWith({{"lat", 61}, {"lon", 30}});
  EXPECT_THAT(Warnings(), testing::HasSubstr("closed PSU " + psu + " (111 km)"));
}

TEST_F(Attention, ResultsAreLongPendingAfterEightWeeksUntilTheyCome) {
  const std::string psu = CloseWith({{"pending", 2}});
  Wait(56 * kDayMs);
  EXPECT_THAT(Warnings(), testing::Not(testing::HasSubstr("8 weeks")));
  Wait(1);
  EXPECT_THAT(Warnings(), testing::HasSubstr("8 weeks in PSU " + psu + " (2)"));
  server.Import("psu,positive\n" + psu + ",1\n");
  EXPECT_THAT(Warnings(), testing::Not(testing::HasSubstr("8 weeks")));
}

}  // namespace
}  // namespace caravan
