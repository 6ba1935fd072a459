// Who gets in, what they are told, and the limits on what they send.
#include "engine/journal/sync/invitation.h"
#include "server/api/grpc_web.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {
namespace {

constexpr auto kUnauthenticated = absl::StatusCode::kUnauthenticated;

v1::SyncRequest NextRequest(TestTablet& tablet) {
  v1::SyncRequest request;
  EXPECT_TRUE(request.ParseFromString(Must(tablet.core->Do("sync_start")).data));
  return request;
}

TEST(Access, ACodeWorksOnceExpiresAndCannotTakeOverUnlessMadeTo) {
  TestServer server;
  const std::string code = Must(server.Code("team-1"));
  const std::string spare = Must(server.Code("team-1"));
  const std::string late = Must(server.Code("team-2"));
  TestTablet owner;
  TestTablet thief("thief");
  ASSERT_OK(owner.Join(code, server.Link()));
  EXPECT_THAT(thief.Join(code, server.Link("10.9.9.9")), Fails(kDenied, "used already"));
  EXPECT_THAT(thief.Join(spare, server.Link()), Fails(kDenied, "has joined since"));
  server.environment.now.unix_ms += 7 * kDayMs + 1;
  EXPECT_THAT(thief.Join(late, server.Link()), Fails(kDenied, "expired"));
  EXPECT_THAT(server.AuditLog(),
              testing::ContainsRegex("at 10.9.9.9 +refuse +the enrolment code for team-1"));

  v1::EnrolRequest posing;  // The owner's public key is no secret.
  posing.set_secret(Must(DecodeInvitation(code)).secret());
  posing.set_device(Must(owner.core->store().Key()).public_key());
  posing.set_proof(SigningKey("thief").Sign(kProofPurpose, posing.secret()));
  EXPECT_THAT(server.handlers->Enrol("peer", posing), Fails(kUnauthenticated, "not signed"));
}

TEST(Access, ATabletThatCannotFollowThePlanIsRefusedAndItsCodeStillWorks) {
  PlanOptions options = TestOptions();
  options.design = "systematic";
  options.threshold.reset();
  TestServer server(options);
  const Wire without_features = [&](const std::string& path, const std::string& encoded) {
    v1::EnrolRequest request;
    EXPECT_TRUE(request.ParseFromString(encoded));
    request.clear_features();
    return server.Link()(path, request.SerializeAsString());
  };
  const std::string code = Must(server.Code("team-1"));
  EXPECT_THAT(TestTablet("old").Join(code, without_features),
              Fails(kDenied, "systematic sampling, for which the tablet needs a newer Caravan"));
  EXPECT_THAT(server.AuditLog(), testing::ContainsRegex("refuse +this survey uses systematic"));
  ASSERT_OK(TestTablet("new").Join(code, server.Link()));
}

TEST(Access, ATabletIsNeverSentTheSeedOrAnotherTeamsKeysOrResults) {
  TestServer server;
  TestTablet other("other");
  other.Enrol(server, "team-2");
  ASSERT_OK(other.Do("unreachable", {{"psu", other.NextPsu()}, {"why", "a private note"}}));
  ASSERT_OK(other.Sync(server.Link()));
  std::string heard;
  TestTablet tablet;
  ASSERT_OK(tablet.Join(Must(server.Code("team-1")),
                        [&](const std::string& path, const std::string& request) {
                          absl::StatusOr<std::string> reply = server.Link()(path, request);
                          heard += reply.value_or("");
                          return reply;
                        }));
  EXPECT_THAT(heard, testing::HasSubstr(server.survey->LegKeys("team-1")[0]));
  for (const std::string& secret :
       {server.survey->seed(), server.survey->LegKeys("team-2")[0],
        server.survey->TeamKey("team-2"), std::string("a private note")}) {
    EXPECT_EQ(heard.find(secret), std::string::npos);
  }
  EXPECT_THAT(tablet.Do("ingest", Json::object(), other.Bundle()), Fails(kInvalid, "another team"));
}

TEST(Access, ACredentialReachesOneTeamOfOneSurvey) {
  TestServer server;
  TestTablet tablet;
  tablet.Enrol(server);
  tablet.Walk(1);
  v1::SyncRequest request = NextRequest(tablet);
  v1::DownloadRequest download;
  *download.mutable_credential() = request.credential();
  for (const uint32_t part : {2U, 3U, UINT32_MAX}) {
    download.set_part(part);
    EXPECT_THAT(server.handlers->Download("peer", download), Fails(kDenied, "not one of team-1's"));
  }
  TestServer twin(TestOptions(), TestFrame(120), "another server");
  EXPECT_THAT(twin.handlers->Sync("peer", request),
              Fails(kUnauthenticated, "not from this survey"));

  v1::SyncRequest unsigned_events = request;
  unsigned_events.mutable_segments(0)->add_events("");
  EXPECT_THAT(server.handlers->Sync("peer", unsigned_events), Fails(kDenied, "signature"));
  std::string& claims = *request.mutable_credential()->mutable_claims();
  claims.replace(claims.find("team-1"), 6, "team-2");
  EXPECT_THAT(server.handlers->Sync("peer", request), Fails(kUnauthenticated, ""));
  EXPECT_EQ(server.Status()["events"], 0);
}

TEST(Access, FailuresAreLimitedByAddressAndNeverShutOutAnEnrolledTablet) {
  TestServer server;
  TestTablet tablet;
  tablet.Enrol(server);
  for (int attempt = 0; attempt < 100; ++attempt) {
    EXPECT_THAT(server.handlers->Enrol("shared", {}),
                Fails(attempt < 10 ? kUnauthenticated : kExhausted, ""));
  }
  EXPECT_LT(server.AuditLog().size(), 2000U);
  EXPECT_OK(tablet.Sync(server.Link("shared")));
  TestTablet other("other");
  const std::string code = Must(server.Code("team-2"));
  EXPECT_THAT(other.Join(code, server.Link("shared")), Fails(kExhausted, "wait a minute"));
  server.environment.now.unix_ms += 60'000;
  EXPECT_OK(other.Join(code, server.Link("shared")));
}

TEST(Access, WhatPassesALimitIsRefused) {
  TestServer server;
  TestTablet tablet;
  tablet.Enrol(server);
  tablet.Walk(1);
  const v1::SyncRequest sound = NextRequest(tablet);
  const auto send = [&](const std::function<void(v1::SyncRequest&)>& swell) {
    v1::SyncRequest request = sound;
    swell(request);
    return server.Link()("/caravan.v1.FieldService/Sync", request.SerializeAsString());
  };
  const auto adding = [](size_t count, size_t bytes) {
    return [=](v1::SyncRequest& request) {
      for (size_t i = 0; i < count; ++i)
        request.mutable_segments(0)->add_events(std::string(bytes, 'x'));
    };
  };
  EXPECT_THAT(send(adding(1, kMaxMessageBytes)), Fails(kExhausted, "a message may take"));
  EXPECT_THAT(send(adding(1, kMaxEventBytes + 1)), Fails(kInvalid, "a record may take"));
  EXPECT_THAT(send(adding(kMaxSegmentEvents, 0)), Fails(kInvalid, "a segment may hold"));
  EXPECT_THAT(send(adding(kMaxBatchEvents, 0)), Fails(kInvalid, "a request may hold"));
  EXPECT_THAT(send([](v1::SyncRequest& request) {
                for (size_t i = 0; i < kMaxBatchSegments; ++i) request.add_segments();
              }),
              Fails(kInvalid, "segments"));
  EXPECT_EQ(server.Status()["events"], 0);
}

TEST(GrpcWeb, TakesExactlyOneWholeMessageAndKeepsErrorsOnOneLine) {
  const std::string frame("\0\0\0\0\2hi", 7);
  EXPECT_EQ(Must(UnframeRequest(WebFormat::kBinary, frame)), "hi");
  EXPECT_EQ(Must(UnframeRequest(WebFormat::kText, "AAAAAAI=aGk=")), "hi");
  for (const std::string& bad :
       {std::string(), frame.substr(0, 6), frame + frame, "\1" + frame.substr(1)}) {
    EXPECT_FALSE(UnframeRequest(WebFormat::kBinary, bad).ok());
  }
  EXPECT_EQ(FrameResponse(WebFormat::kBinary, absl::NotFoundError("é\r\nx:1%")).substr(5),
            "grpc-status:5\r\ngrpc-message:%C3%A9%0D%0Ax:1%25\r\n");
}

}  // namespace
}  // namespace caravan
