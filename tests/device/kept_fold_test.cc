// Whatever happens to a team, the fold that a tablet keeps equals one made afresh.
#include <deque>

#include "engine/journal/fold/plausibility.h"
#include "engine/simulation/random.h"
#include "server/field/person_conflicts.h"
#include "server/field/rulings.h"
#include "tests/support/crew.h"
#include "tests/support/results_text.h"
#include "tests/support/seeds.h"
#include "tests/support/workbook.h"

namespace caravan {
namespace {

uint64_t FullFolds(TestTablet& tablet) {
  EXPECT_OK(tablet.core->store().Journal());
  return Must(tablet.core->store().Fold())->full_folds();
}

void ExpectKeptEqualsFresh(TestTablet& tablet) {
  TabletStore& store = tablet.core->store();
  const TeamJournal& journal = *Must(store.Journal());
  const KeptFold& kept = *Must(store.Fold());
  FoldTrace trace;
  const Results fresh = Must(FoldResults(journal, &trace));
  ASSERT_EQ(ResultsText(kept.results()), ResultsText(fresh));
  EXPECT_EQ(WarningTexts(DoubtResults(journal, kept.results(), kept.index())),
            WarningTexts(DoubtResults(journal, fresh)));
  const PeopleIndex index(*journal.plan().plan, fresh);
  const auto text = [](const std::string* found) { return found == nullptr ? "nobody" : *found; };
  for (int i = 0; i < 40; ++i) {
    const std::string name = absl::StrCat(i);
    EXPECT_EQ(text(kept.index().PsuOf("P" + name)), text(index.PsuOf("P" + name)));
    EXPECT_EQ(text(kept.index().OwnerOf("S" + name)), text(index.OwnerOf("S" + name)));
  }
  EXPECT_EQ(kept.index().ages().all, index.ages().all);
  EXPECT_EQ(kept.index().ages().children, index.ages().children);
  for (const auto& [writer, psus] : trace.activity) {
    for (const auto& [psu, activity] : psus) {
      EXPECT_EQ(kept.ActivityOf(writer, psu).records, activity.records);
      EXPECT_EQ(kept.ActivityOf(writer, psu).last_ms, activity.last_ms);
    }
  }
}

// Many of its actions are refused, as a user's would be. `done` counts the others.
class RandomFieldWork {
 public:
  RandomFieldWork(uint64_t seed, std::map<std::string, int>* done)
      : random_(seed), done_(*done), server_(Options(seed)), people_(seed % 3 == 0 ? 6 : 25) {
    for (const char* name : {"lead", "helper 1", "helper 2"}) tablets_.emplace_back(name);
    tablets_[1].EnrolAsHelper(server_);
    tablets_[0].Enrol(server_);
    tablets_[2].EnrolAsHelper(server_);
    for (TestTablet& tablet : tablets_) EXPECT_OK(tablet.Sync(server_.Link()));
    psus_ = {tablets_[0].NextPsu()};
    backup_ = tablets_[2].disk.Snapshot();
  }

  void Step() {
    TestTablet& tablet = tablets_[random_.Below(3)];
    tablet.environment.now.unix_ms += 1000;
    const uint64_t roll = random_.Below(100);
    if (roll < 58) {
      const uint64_t folds = FullFolds(tablet);
      if (Note("save", SavePerson(tablet)) && FullFolds(tablet) == folds) ++done_["in place"];
    } else if (roll < 70) {
      const std::string file = tablets_[random_.Below(3)].Bundle(random_.Chance(0.3));
      Note("file", tablet.Do("ingest", Json::object(), file).status());
    } else if (roll < 82) {
      Note("sync", tablet.Sync(server_.Link()));
    } else if (roll < 85) {
      RollBack(tablet);
    } else if (roll < 91) {
      return Lead(roll);
    } else if (roll < 92) {
      tablets_[2].Restore(backup_);  // Its chain forks, and the new side goes to quarantine.
    } else {
      return Coordinate(roll);
    }
    ExpectKeptEqualsFresh(tablet);
  }

 private:
  static PlanOptions Options(uint64_t seed) {
    PlanOptions options = TestOptions();
    options.take = seed % 2 == 0 ? 0 : 4;
    return options;
  }

  bool Note(const char* what, const absl::Status& status) {
    EXPECT_FALSE(absl::IsInternal(status) || absl::IsDataLoss(status)) << status;
    done_[what] += status.ok() ? 1 : 0;
    return status.ok();
  }
  std::string Any(const char* prefix) { return absl::StrCat(prefix, random_.Below(people_)); }
  std::string AnyPsu() {
    if (random_.Chance(0.03)) return absl::StrCat(std::stoi(psus_.back()) + 1);
    return random_.Chance(0.7) ? psus_.back() : psus_[random_.Below(psus_.size())];
  }
  const char* OneOf(std::initializer_list<const char*> words) {
    return words.begin()[random_.Below(words.size())];
  }

  absl::Status SavePerson(TestTablet& tablet) {
    const std::string id = Any("P");
    Json arguments = {{"psu", AnyPsu()}, {"id", id}};
    if (const std::string* psu = Must(tablet.core->store().Fold())->index().PsuOf(id)) {
      if (random_.Chance(0.95)) arguments["psu"] = *psu;
      arguments[random_.Chance(0.05) ? "remove" : "edit"] = true;
      if (random_.Chance(0.05)) arguments["new_id"] = Any("P");
    }
    if (random_.Chance(0.4)) arguments["age"] = 8 + random_.Below(12);
    if (random_.Chance(0.3)) arguments["specimen"] = Any("S");
    if (random_.Chance(0.1)) arguments["add_specimens"] = Json::array({Any("S")});
    if (random_.Chance(0.1)) arguments["drop_specimens"] = Json::array({Any("S")});
    if (random_.Chance(0.3)) arguments["test"] = OneOf({"positive", "negative", "not_collected"});
    if (random_.Chance(0.2)) arguments["took_part"] = OneOf({"yes", "absent"});
    if (random_.Chance(0.1)) arguments["eligible"] = random_.Chance(0.5);
    return tablet.Do("person", arguments).status();
  }

  // The next record takes the place of the one that is undone.
  void RollBack(TestTablet& tablet) {
    const absl::Status undone = tablet.core->store().database().Write([&] {
      Note("rollback", SavePerson(tablet));
      ExpectKeptEqualsFresh(tablet);
      return absl::CancelledError("undone");
    });
    EXPECT_TRUE(absl::IsCancelled(undone));
    if (random_.Chance(0.5)) return;
    Note("save", tablet.Do("person", {{"psu", psus_.back()}, {"id", Any("P")}}).status());
  }

  void Lead(uint64_t roll) {
    TestTablet& lead = tablets_[0];
    if (roll < 88) {
      Note("sample", lead.Do("sample", {{"psu", psus_.back()}}).status());
    } else {
      Json arguments = {{"psu", psus_.back()}};
      if (roll == 90) arguments.update({{"examined", 400}, {"positive", 0}});
      if (psus_.size() < 4 && Note("close", lead.Do("close", arguments).status()))
        psus_.push_back(lead.NextPsu());
    }
    ExpectKeptEqualsFresh(lead);
  }

  void Coordinate(uint64_t roll) {
    Survey& survey = *server_.survey;
    if (roll < 96) {
      const std::string row = random_.Chance(0.7) ? "specimen,result\n" + Any("S")
                                                  : "psu,person,result\n" + AnyPsu() + Any(",P");
      server_.Import(row + OneOf({",positive\n", ",negative\n"}));
      ++done_["laboratory"];
    } else if (roll < 98) {
      const Verdict verdict = random_.Chance(0.7) ? Verdict::kAdopt : Verdict::kSetAside;
      if (Rule(survey, "test", {verdict, {}, "team-1", "why"}).value_or(0) > 0) ++done_["ruling"];
    } else {
      const PersonChange change = {PersonChange::Kind::kEdit, AnyPsu(), Any("P"), {{"age", "40"}}};
      Note("settle", SettlePerson(survey, "test", change, "why"));
    }
  }

  Random random_;
  std::map<std::string, int>& done_;
  TestServer server_;
  uint64_t people_;
  std::deque<TestTablet> tablets_;
  std::vector<std::string> psus_;
  MemoryDisk::Image backup_;
};

TEST(KeptFold, EqualsAFreshFoldAfterEveryAction) {
  std::map<std::string, int> done;
  for (uint64_t seed = 0; seed < SeedCount(30) && !HasFailure(); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    RandomFieldWork work(seed, &done);
    for (int step = 0; step < 200 && !HasFailure(); ++step) work.Step();
  }
  RecordProperty("done", absl::StrJoin(done, ", ", absl::PairFormatter(" ")));
  if (SeedCount(30) < 30) return;  // A few seeds need not cover every kind of action.
  for (const char* what :
       {"file", "sync", "rollback", "sample", "close", "laboratory", "ruling", "settle"})
    EXPECT_GE(done[what], 5) << what;
  EXPECT_GT(done["in place"], done["save"] / 2);
}

TEST(KeptFold, ADaysWorkFoldsNothingAgain) {
  Crew crew;
  ASSERT_OK(crew.Record(crew.lead, "first", {{"specimen", "S0"}}));
  ASSERT_OK(crew.Record(crew.helper, "second"));
  crew.Synced();
  crew.server.Import("specimen,result\nS0,negative\n");
  crew.Synced();
  const uint64_t folds = FullFolds(crew.lead);
  for (const std::string id : {"c", "a", "b"}) {
    ASSERT_OK(crew.Record(crew.lead, id, {{"age", 30}, {"check_only", true}}));
    ASSERT_OK(crew.Record(crew.lead, id, {{"age", 30}}));
    crew.Edit(crew.lead, id, {{"specimen", "S" + id}});
    EXPECT_FALSE(crew.Record(crew.lead, "twin", {{"specimen", "S" + id}}).ok());
    ASSERT_OK(crew.Record(crew.helper, "helper's " + id));
    crew.Meet();
    crew.Edit(crew.lead, "helper's " + id, {{"age", 50}});
    crew.Edit(crew.lead, "first", {{"sex", id == "a" ? "male" : "female"}});
    crew.Synced();
    for (const char* view : {"status", "next", "people", "history"}) ASSERT_OK(crew.lead.Do(view));
  }
  EXPECT_EQ(FullFolds(crew.lead), folds);
  ExpectKeptEqualsFresh(crew.lead);
}

TEST(KeptFold, TakesAnswersInPlaceAndInAnyOrder) {
  PlanOptions options = TestOptions();
  options.forms = {Must(ReadForm(
      {"f", WorkbookOf({{"survey",
                         SheetOf("type,name,label,feeds\ninteger,age,Age,age\ntext,job,Job")}})}))};
  Crew crew(options);
  crew.Synced();
  TrialRandom random(1);
  for (int step = 0; step < 60; ++step) {
    const bool fresh = step < 4;
    TestTablet& tablet = fresh || random.Chance(0.5) ? crew.lead : crew.helper;
    const uint64_t folds = FullFolds(tablet);
    Json arguments = {{"psu", crew.psu},
                      {"form", "f"},
                      {"id", absl::StrCat("P", step % 4)},
                      {"values", {"age=30", absl::StrCat("job=", step)}}};
    arguments["remove"] = !fresh && random.Chance(0.2);
    const absl::Status saved = tablet.Do("answers", arguments).status();
    ASSERT_TRUE(saved.ok() || CauseOf(saved) == "not_filled") << saved;
    // A tablet's first record starts its chain, which needs a full fold.
    if (fresh && step > 0) EXPECT_EQ(FullFolds(tablet), folds);
    if (random.Chance(0.2)) crew.Meet();
    ExpectKeptEqualsFresh(tablet);
  }
  crew.Meet();
  const auto text = [](TestTablet& tablet) {
    return ResultsText(Must(FoldResults(*Must(tablet.core->store().Journal()))));
  };
  EXPECT_EQ(text(crew.lead), text(crew.helper));
}

}  // namespace
}  // namespace caravan
