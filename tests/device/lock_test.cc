// Locked stores: what their bytes show, what a crash leaves, and what the server can read of them.
#include "engine/journal/lock/encrypted_file.h"
#include "engine/journal/lock/hand_over.h"
#include "engine/journal/sync/invitation.h"
#include "server/field/exchange.h"
#include "server/field/rulings.h"
#include "server/store/verify.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {
namespace {

PlanOptions LockOptions(bool lock = true) {
  PlanOptions options = TestOptions();
  options.lock = lock;
  return options;
}

// Returns the words that were entered.
std::vector<std::string> EnterSecrets(TestTablet& tablet) {
  const std::string psu = tablet.NextPsu();
  Must(tablet.Do("person", {{"psu", psu}, {"id", "PERSON-4711"}, {"specimen", "SPUTUM-0815"}}));
  Must(tablet.Do("note", {{"psu", psu}, {"note", "behind the mill"}}));
  Must(tablet.Do("save_draft", {{"draft", "half a form"}}));
  return {"PERSON-4711", "SPUTUM-0815", "behind the mill",
          "half a form", "team-1",      "SQLite format"};
}

bool Shows(const MemoryDisk::Image& files, const std::string& word) {
  return std::any_of(files.begin(), files.end(),
                     [&](const auto& file) { return file.second.find(word) != std::string::npos; });
}

TEST(Lock, NothingThatWasEnteredIsInTheStoresBytes) {
  for (const bool lock : {false, true}) {
    TestServer server(LockOptions(lock));
    TestTablet tablet;
    tablet.Enrol(server);
    const std::vector<std::string> words = EnterSecrets(tablet);
    const MemoryDisk::Image in_the_log = tablet.disk.Snapshot();
    tablet.Stop();
    for (const std::string& word : words) {
      EXPECT_EQ(Shows(in_the_log, word), !lock) << word;
      EXPECT_EQ(Shows(tablet.disk.Snapshot(), word), !lock) << word;
    }
    EXPECT_EQ(Shows(in_the_log, server.survey->TeamKey("team-1")), !lock);
  }
}

TEST(Lock, ALockedTabletDoesNothingUntilItHasItsPassphrase) {
  TestServer server(LockOptions());
  TestTablet tablet;
  const std::string code = Must(server.Code("team-1"));
  EXPECT_THAT(tablet.Join(code, server.Link()), Fails(kRefused, "a new passphrase"));
  EXPECT_THAT(tablet.Do("join", {{"code", code}, {"passphrase", "éééé"}}),
              Fails(kInvalid, "at least 8"));
  EXPECT_EQ(Must(tablet.Do("join", {{"code", code}, {"passphrase", kTestPassphrase}}))["lock"],
            true);
  ASSERT_OK(tablet.Sync(server.Link()));
  EnterSecrets(tablet);
  const std::string psu = tablet.NextPsu();

  EXPECT_EQ(Must(tablet.Do("lock"))["locked"], true);
  for (const char* action : {"status", "next", "draft", "bundle", "sync_start"})
    EXPECT_THAT(tablet.Do(action), Fails(kRefused, "is locked")) << action;
  EXPECT_THAT(tablet.Do("unlock", {{"passphrase", "another one"}}), Fails(kInvalid, "hand-over"));
  ASSERT_OK(tablet.Do("unlock", {{"passphrase", kTestPassphrase}}));
  EXPECT_EQ(Must(tablet.Do("draft"))["draft"], "half a form");
  EXPECT_EQ(Must(tablet.Do("note", {{"psu", psu}}))["note"], "behind the mill");
}

TEST(Lock, AStoreWithoutALockCannotJoinALockedSurvey) {
  TestServer server(LockOptions());
  const std::string code = Must(server.Code("team-1"));
  v1::Invitation stripped = Must(DecodeInvitation(code));
  stripped.clear_lock_key();
  EXPECT_THAT(TestTablet("plain").Join(EncodeInvitation(stripped), server.Link()),
              Fails(kDenied, "locked tablets"));
  TestTablet tablet;
  tablet.LockFor(server);
  EXPECT_OK(tablet.Join(code, server.Link()));
}

TEST(Lock, AnotherSurveysCodeNeverErasesAnEnrolledStore) {
  for (const bool lock : {false, true}) {
    TestServer server(LockOptions(lock));
    TestServer other(LockOptions(!lock), TestFrame(120), "other");
    TestTablet tablet;
    tablet.Enrol(server);
    tablet.Walk(2);
    EXPECT_THAT(
        tablet.Do("join", {{"code", Must(other.Code("team-1"))}, {"passphrase", kTestPassphrase}}),
        Fails(kRefused, "already belongs"));
    EXPECT_EQ(tablet.Status()["unsynced"], 2);
  }
}

TEST(Lock, AJoinThatFindsTheDiskFullCanBeRepeated) {
  TestServer server(LockOptions());
  TestTablet tablet;
  const Json join = {{"code", Must(server.Code("team-1"))}, {"passphrase", kTestPassphrase}};
  tablet.disk.full = true;
  EXPECT_THAT(tablet.Do("join", join), Fails(kExhausted, "is full"));
  tablet.disk.full = false;
  ASSERT_OK(tablet.Do("join", join));
  EXPECT_OK(tablet.Sync(server.Link()));
}

// A transaction that outgrows SQLite's cache rewrites parts of its frames.
TEST(Lock, APowerCutAtAnyWriteLeavesALargeTransactionWholeOrAbsent) {
  TestServer server(LockOptions());
  TestTablet tablet;
  tablet.Enrol(server);
  tablet.Stop();
  const MemoryDisk::Image joined = tablet.disk.Snapshot();
  Random random(1);
  bool finished = false;
  for (int writes = 1; !finished; ++writes) {
    tablet.Restore(joined);
    tablet.disk.dies_after = writes;
    const absl::Status saved = tablet.core->store().database().Script(R"sql(
        PRAGMA cache_size = 2; BEGIN;
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20)
          INSERT INTO pieces SELECT 99, i, zeroblob(3000) FROM n;
        UPDATE pieces SET bytes = randomblob(3000), start = -start WHERE part = 99; COMMIT)sql");
    tablet.Stop();  // The checkpoint is cut short too.
    finished = !tablet.disk.dead();
    tablet.disk.CutPower(random);
    ASSERT_OK(tablet.Start()) << writes;
    Database& database = tablet.core->store().database();
    EXPECT_EQ(Must(database.Bytes("PRAGMA integrity_check")), "ok") << writes;
    const int64_t rows = Must(database.Integer("SELECT count(*) FROM pieces WHERE part = 99"));
    EXPECT_TRUE(rows == 20 || (rows == 0 && !saved.ok())) << writes;
    if (finished) EXPECT_OK(saved);
  }
}

TEST(Lock, APageThatIsAlteredOrMovedIsReportedAsDamage) {
  TestServer server(LockOptions());
  TestTablet tablet;
  tablet.Enrol(server);
  tablet.Stop();
  constexpr size_t kSecondPage = kLockHeaderBytes + kLockedPageBytes;
  MemoryDisk::Image altered = tablet.disk.Snapshot();
  MemoryDisk::Image moved = altered;
  altered["store.db"][kSecondPage + 2000] ^= 1;
  moved["store.db"].replace(kSecondPage, kLockedPageBytes, altered["store.db"],
                            kSecondPage + kLockedPageBytes, kLockedPageBytes);
  for (const MemoryDisk::Image& image : {altered, moved}) {
    tablet.Restore(image);
    EXPECT_THAT(tablet.Do("status"), Fails(absl::StatusCode::kDataLoss, "is damaged"));
  }
}

TEST(HandOver, OnlyItsOwnServerReadsIt) {
  TestServer server(LockOptions());
  TestTablet tablet;
  tablet.Enrol(server);
  tablet.Walk(1);
  ASSERT_OK(tablet.Sync(server.Link()));
  tablet.Walk(2);
  const std::vector<std::string> words = EnterSecrets(tablet);
  // As after a crash: the work is still in the log.
  const MemoryDisk::Image killed = tablet.disk.Snapshot();
  tablet.Stop();
  tablet.disk.Restore(killed);
  tablet.core = Must(Tablet::Open(tablet.disk.Location(), IfAbsent::kRefuse, &tablet.environment));
  const std::string file = Must(tablet.core->Do("hand_over")).data;
  EXPECT_EQ(tablet.disk.Snapshot(), killed);
  for (const std::string& word : words) EXPECT_FALSE(Shows({{"", file}}, word)) << word;
  const v1::StoreLock lock = *Must(ReadLock(tablet.disk.Location()));
  EXPECT_FALSE(Shows({{"", file}}, lock.passphrase().secret()));

  TestServer other(LockOptions(), TestFrame(120), "other");
  EXPECT_THAT(IngestFile(*other.survey, "test", file), Fails(kInvalid, "another survey"));
  for (const size_t length : {size_t{20}, size_t{5000}, file.size() - 1})
    EXPECT_THAT(IngestFile(*server.survey, "test", file.substr(0, length)),
                Fails(kInvalid, "cut short"));
  EXPECT_EQ(Must(IngestFile(*server.survey, "test", file)).ingested.added, 3U);
  EXPECT_EQ(Must(IngestFile(*server.survey, "test", file)).ingested.added, 0U);
  EXPECT_THAT(Must(Verify(*server.survey)).faults, testing::IsEmpty());

  // With the server's key the pages open, and the note and the draft still do not.
  const CipherMount cipher(tablet.disk.Location().vfs,
                           *HandOverKey(*server.survey).Decrypt(lock.page_key()));
  const auto database = Must(OpenStore({"store.db", tablet.disk.Location().vfs, cipher.name()},
                                       TabletFormat(), IfAbsent::kRefuse));
  const std::string settings =
      *Must(database->Bytes("SELECT group_concat(hex(value)) FROM settings"));
  for (const auto& [word, shown] :
       {std::pair("team-1", true), std::pair("the mill", false), std::pair("a form", false)}) {
    const std::string hex = *Must(database->Bytes("SELECT hex(?)", {word}));
    EXPECT_EQ(Shows({{"", settings}}, hex), shown) << word;
  }
}

TEST(HandOver, ThatOfARevokedTabletGoesToQuarantine) {
  TestServer server(LockOptions());
  TestTablet tablet;
  tablet.Enrol(server);
  tablet.Walk(2);
  ASSERT_OK(Revoke(*server.survey, "test", tablet.Status()["device"], "stolen"));
  const std::string file = Must(tablet.core->Do("hand_over")).data;
  EXPECT_EQ(Must(IngestFile(*server.survey, "test", file)).quarantined, 2U);
}

TEST(HandOver, ATabletWithNoLockOrNoEnrolmentSaysSo) {
  TestServer server(LockOptions());
  TestTablet tablet;
  EXPECT_THAT(tablet.Do("hand_over"), Fails(kRefused, "use `bundle`"));
  tablet.LockFor(server);
  EXPECT_THAT(IngestFile(*server.survey, "test", Must(tablet.core->Do("hand_over")).data),
              Fails(kInvalid, "never finished joining"));
}

}  // namespace
}  // namespace caravan
