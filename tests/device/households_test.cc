// Listing and drawing households on several tablets, and what the server makes of it.
#include "device/core/field_work.h"
#include "device/core/people_work.h"
#include "engine/journal/households/household_draws.h"
#include "engine/simulation/random.h"
#include "server/field/plan_needs.h"
#include "tests/support/crew.h"
#include "tests/support/results_text.h"

namespace caravan {
namespace {

using testing::HasSubstr;

PlanOptions HouseholdOptions(std::optional<uint32_t> take, bool one_person = false) {
  PlanOptions options = TestOptions();
  options.recording.record = "households";
  options.recording.households = take;
  options.recording.one_person = one_person;
  return options;
}

struct ListingCrew : Crew {
  using Crew::Crew;

  absl::StatusOr<Json> Do(TestTablet& tablet, const char* action,
                          Json arguments = Json::object()) const {
    arguments["psu"] = psu;
    return tablet.Do(action, arguments);
  }
  std::string List(TestTablet& tablet, const Json& more = Json::object()) const {
    return Must(Do(tablet, "household", more))["household"];
  }
  std::vector<std::string> InState(TestTablet& tablet, const char* state) const {
    std::vector<std::string> ids;
    const Json view = Must(Do(tablet, "households"));
    for (const Json& one : view["households"]) {
      if (one["state"] == state) ids.push_back(one["id"]);
    }
    return ids;
  }
  // Writes a draw as a tablet would that did not follow the plan.
  void WriteDraw(TestTablet& tablet, v1::SecondStage draw) const {
    draw.set_psu(psu);
    ASSERT_OK(WriteEvents(tablet.core->store(), tablet.environment, Intent::kSave,
                          [&](const TeamJournal& journal, const Member& self, auto& events) {
                            return AddDraw(journal, self, draw, events);
                          }));
  }
};

TEST(Households, AreListedOnTwoTabletsDrawnOnceAndFollowedToTheClose) {
  ListingCrew crew(HouseholdOptions(4));
  EXPECT_THAT(crew.Do(crew.helper, "segments", {{"sizes", {5, 9}}}), Fails(kRefused, "helper"));
  EXPECT_THAT(crew.Do(crew.lead, "segments", {{"sizes", {5, 0}}}), Fails(kRefused, "1 or more"));
  EXPECT_THAT(crew.Do(crew.lead, "household", {{"segment", 1}}), Fails(kRefused, "no segments"));
  const Json cut = Must(crew.Do(crew.lead, "segments", {{"sizes", {10, 10, 10, 10, 10}}}));
  EXPECT_THAT(crew.Do(crew.lead, "segments", {{"sizes", {5, 9}}}), Fails(kRefused, "no longer"));
  const int first = cut["segments"][0]["segment"];
  const int second = cut["segments"][1]["segment"];
  EXPECT_THAT(crew.Do(crew.lead, "household"), Fails(kRefused, "one of the segments"));
  for (int i = 0; i < 4; ++i) crew.List(crew.lead, {{"segment", first}});
  // The helper was only told its segment.
  for (int i = 0; i < 8; ++i) crew.List(crew.helper, {{"segment", second}});
  EXPECT_THAT(crew.Do(crew.lead, "sample"), Fails(kRefused, "no household is listed in segment"));
  crew.Meet();
  ASSERT_OK(crew.Do(crew.lead, "sample"));
  EXPECT_THAT(crew.Do(crew.lead, "sample"), Fails(kRefused, "have been drawn"));
  EXPECT_THAT(Must(crew.Do(crew.lead, "household", {{"segment", first}}))["warnings"].dump(),
              HasSubstr("no chance"));
  crew.Meet();

  const std::vector<std::string> drawn = crew.InState(crew.helper, "to_visit");
  ASSERT_EQ(drawn.size(), 4U);
  const std::string other = crew.InState(crew.helper, "not_drawn")[0];
  EXPECT_THAT(crew.Record(crew.helper, "x", {{"household", other}, {"test", "negative"}}),
              Fails(kRefused, "not in the sample"));
  // The helper's ids come first: two of its 8 households, and then two of the lead's 4.
  ASSERT_OK(crew.Record(crew.helper, "a", {{"household", drawn[0]}, {"test", "positive"}}));
  ASSERT_OK(crew.Record(crew.helper, "b", {{"household", drawn[1]}, {"took_part", "absent"}}));
  ASSERT_OK(crew.Record(crew.lead, "c", {{"household", drawn[2]}, {"test", "negative"}}));
  crew.List(crew.lead, {{"id", drawn[3]}, {"edit", true}, {"outcome", "nobody_home"}});
  crew.Meet();
  EXPECT_THAT(crew.InState(crew.lead, "revisit"), testing::ElementsAre(drawn[1], drawn[3]));
  EXPECT_THAT(crew.Do(crew.lead, "household", {{"id", drawn[0]}, {"remove", true}}),
              Fails(kRefused, "has members"));
  EXPECT_THAT(crew.Do(crew.lead, "close", {{"examined", 9}, {"positive", 0}}),
              Fails(kRefused, "records people"));
  EXPECT_THAT(Must(crew.Do(crew.lead, "close"))["warnings"].dump(),
              HasSubstr("2 need a second visit"));

  // Second visits that come after the close still count.
  crew.Edit(crew.helper, "b", {{"took_part", "yes"}, {"test", "negative"}});
  crew.List(crew.helper, {{"id", drawn[3]}, {"edit", true}, {"outcome", "vacant"}});
  const Json estimate = crew.Synced();
  EXPECT_EQ(estimate["households"].dump(),
            R"({"listed":13,"drawn":4,"done":3,"left":0,"revisit":0,"refused":0,"vacant":1})");
  EXPECT_NEAR(estimate["headline"]["prevalence"], 4.0 / (4 + 4 + 2), 1e-12);
  EXPECT_THAT(estimate["warnings"].dump(), HasSubstr("1 household listed after the draw"));
  EXPECT_EQ(crew.server.Status()["quarantined"], 0);
}

TEST(Households, OneIdOnTwoTabletsIsSettledBeforeTheDraw) {
  ListingCrew crew(HouseholdOptions(4));
  crew.List(crew.lead, {{"id", "7"}, {"landmark", "mill"}, {"lat", 1.0}, {"lon", 2.0}});
  crew.List(crew.helper, {{"id", "7"}, {"landmark", "well"}});
  crew.List(crew.helper, {{"id", "8"}, {"lat", 1.00002}, {"lon", 2.0}});
  crew.Meet();
  EXPECT_THAT(crew.Do(crew.lead, "sample"), Fails(kRefused, "differ on household 7"));
  EXPECT_THAT(crew.Do(crew.lead, "household", {{"id", "7"}, {"edit", true}, {"outcome", "vacant"}}),
              Fails(kRefused, "--version"));
  crew.List(crew.lead, {{"id", "7"}, {"version", 2}, {"new_id", "9"}});
  crew.Meet();
  // Edits of different things, made apart, are both kept.
  crew.List(crew.lead, {{"id", "7"}, {"edit", true}, {"landmark", "old well"}});
  crew.List(crew.helper, {{"id", "7"}, {"edit", true}, {"outcome", "nobody_home"}});
  crew.Meet();
  const Json list = Must(crew.Do(crew.helper, "households"))["households"];
  EXPECT_EQ(list, Must(crew.Do(crew.lead, "households"))["households"]);
  ASSERT_EQ(list.size(), 3U);
  EXPECT_EQ(list[0]["landmark"], "old well");
  EXPECT_EQ(list[0]["visits"], 1);
  EXPECT_EQ(list[1]["near"], "9");
  EXPECT_EQ(list[2]["landmark"], "mill");
  EXPECT_EQ(Must(crew.Do(crew.lead, "sample"))["drawn"], 3);
}

TEST(Households, AnyTabletDrawsTheMemberAndADifferentSecondDrawIsQuarantined) {
  ListingCrew crew(HouseholdOptions(std::nullopt, true));
  for (const char* id : {"h", "k"}) {
    crew.List(crew.lead, {{"id", id}});
    for (const char* n : {"1", "2", "3"})
      ASSERT_OK(crew.Record(crew.lead, std::string(id) + n, {{"household", id}}));
  }
  EXPECT_THAT(crew.Record(crew.lead, "h1", {{"edit", true}, {"test", "negative"}}),
              Fails(kRefused, "draw one"));
  crew.Meet();
  ASSERT_OK(crew.Record(crew.lead, "k4", {{"household", "k"}}));
  for (TestTablet* tablet : {&crew.lead, &crew.helper}) {
    for (const char* id : {"h", "k"}) ASSERT_OK(crew.Do(*tablet, "sample", {{"household", id}}));
  }
  EXPECT_THAT(crew.Do(crew.helper, "sample", {{"household", "h"}}),
              Fails(kRefused, "has been drawn"));
  crew.Meet();
  EXPECT_EQ(Must(crew.Do(crew.lead, "people"))["invited"], 2);
  crew.Synced();
  ASSERT_EQ(crew.server.Quarantine().size(), 1U);
  EXPECT_THAT(crew.server.Quarantine()[0]["detail"].dump(), HasSubstr("a member of household k"));
}

TEST(Households, TheServerCountsNoDrawThatItsListDoesNotGive) {
  ListingCrew crew(HouseholdOptions(4, true));
  const TeamPlan& plan = Must(crew.lead.core->store().Journal())->plan();
  const std::vector<uint32_t> sizes = {10, 10, 10};
  v1::SecondStage draw = Must(DrawSegments(plan, crew.psu, sizes));
  const v1::SecondStage true_segments = draw;
  draw.set_selected(0, "1");
  draw.set_selected(1, true_segments.selected(1) == "2" ? "3" : "2");
  crew.WriteDraw(crew.lead, draw);
  crew.WriteDraw(crew.helper, true_segments);

  PsuPeople listed;
  for (int i = 0; i < 9; ++i)
    listed.households.list.emplace_back().household.set_id(crew.List(crew.lead));
  draw = Must(DrawHouseholds(plan, crew.psu, {}, 0, listed.households.list));
  // A household that was drawn is left off the list.
  listed.households.list.erase(listed.households.list.begin() +
                               static_cast<ptrdiff_t>(listed.households.RankOf(draw.selected(0))));
  crew.WriteDraw(crew.lead, Must(DrawHouseholds(plan, crew.psu, {}, 0, listed.households.list)));

  const std::string home = draw.selected(0);
  for (const char* id : {"a", "b"}) ASSERT_OK(crew.Record(crew.lead, id, {{"household", home}}));
  draw = Must(DrawMember(plan, crew.psu, home, {"a", "b"}));
  draw.set_selected(0, draw.selected(0) == "a" ? "b" : "a");
  crew.WriteDraw(crew.lead, draw);

  crew.Synced();
  EXPECT_EQ(crew.server.Status()["quarantined"], 4);
  EXPECT_EQ(crew.InState(crew.lead, "listed").size(), 9U);
}

TEST(Households, TheKeptFoldEqualsAFreshOneWhateverIsDone) {
  int in_place = 0;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    ListingCrew crew(HouseholdOptions(seed % 2 == 0 ? std::optional(4U) : std::nullopt, seed < 2));
    TrialRandom random(seed);
    for (int step = 0; step < 120; ++step) {
      TestTablet& tablet = random.Chance(0.5) ? crew.lead : crew.helper;
      TabletStore& store = tablet.core->store();
      ASSERT_OK(store.Journal());
      const uint64_t folds = Must(store.Fold())->full_folds();
      const std::string home = absl::StrCat("h", random.Below(8));
      const std::string person = absl::StrCat("p", random.Below(30));
      const std::vector<std::pair<const char*, Json>> acts = {
          {"household", {{"id", home}}},
          {"household",
           {{"id", home}, {"edit", true}, {"outcome", kOutcomeNames[random.Below(5)]}}},
          {"household", {{"id", home}, {"remove", random.Chance(0.3)}, {"edit", true}}},
          {"household", {{"id", home}, {"version", 1 + random.Below(2)}}},
          {"person", {{"id", person}, {"household", home}, {"edit", random.Chance(0.2)}}},
          {"person", {{"id", person}, {"edit", true}, {"test", "negative"}}},
          {"sample", {{"household", home}}},
          {step > 100  ? "close"
           : step > 50 ? "sample"
                       : "households",
           Json::object()}};
      const size_t chosen = random.Below(acts.size() + 1);
      if (chosen == acts.size()) {
        tablet.Hear(&tablet == &crew.lead ? crew.helper : crew.lead);
      } else if (!crew.Do(tablet, acts[chosen].first, acts[chosen].second).ok()) {
        continue;
      }
      const TeamJournal& journal = *Must(store.Journal());
      const KeptFold& kept = *Must(store.Fold());
      ASSERT_EQ(ResultsText(kept.results()), ResultsText(Must(FoldResults(journal))))
          << seed << " " << step;
      in_place += (chosen < 2 || chosen == 6) && kept.full_folds() == folds ? 1 : 0;
    }
  }
  EXPECT_GT(in_place, 30);
}

TEST(Recording, ATakeMayBeLongerThanOneEvent) {
  PlanOptions options = TestOptions();
  options.take = 1700;
  Crew crew(options);
  EXPECT_EQ(PlanNeeds(crew.server.survey->plan()).size(), 1U);
  ASSERT_OK(WriteEvents(crew.lead.core->store(), crew.lead.environment, Intent::kSave,
                        [&](const TeamJournal&, const Member&, std::vector<v1::Event>& events) {
                          for (int i = 0; i < 1800; ++i) {
                            v1::Person& person = *events.emplace_back().mutable_person();
                            person.set_psu(crew.psu);
                            person.set_id(absl::StrCat(std::string(36, 'x'), 1000 + i));
                          }
                          return absl::OkStatus();
                        }));
  EXPECT_EQ(Must(crew.lead.Do("sample", {{"psu", crew.psu}}))["invited"], 1700);
  EXPECT_EQ(crew.lead.Status()["unsynced"], 1802);
  crew.Synced();
  EXPECT_EQ(crew.server.Status()["quarantined"], 0);
  EXPECT_EQ(Must(crew.helper.Do("people"))["invited"], 1700);
}

TEST(Recording, ThePlanSaysWhatIsRecordedAndWhoIsEligible) {
  PlanOptions options = TestOptions();
  options.min_age = 15;
  EXPECT_TRUE(PlanNeeds(Must(FreezePlan(TestFrame(120), options)).plan).empty());
  options.recording.record = "counts";
  Crew counting(options);
  EXPECT_THAT(counting.Record(counting.lead, "a"), Fails(kRefused, "records counts"));

  options.recording.record = "people";
  options.recording.max_age = 49;
  options.recording.sex = "female";
  Crew crew(options);
  EXPECT_EQ(PlanNeeds(crew.server.survey->plan()).size(), 1U);
  EXPECT_THAT(crew.lead.Do("household", {{"psu", crew.psu}}), Fails(kRefused, "does not list"));
  for (const auto& [age, eligible] : {std::pair(14, false), {15, true}, {49, true}, {50, false}})
    EXPECT_EQ(Must(crew.Record(crew.lead, absl::StrCat(age), {{"age", age}}))["eligible"],
              eligible);
  EXPECT_EQ(Must(crew.Record(crew.lead, "m", {{"sex", "male"}}))["eligible"], false);
  EXPECT_THAT(crew.Record(crew.lead, "c", {{"age", 9}, {"test", "negative"}}),
              Fails(kInvalid, "females aged 15 to 49"));
  crew.Edit(crew.lead, "14", {{"age", 41}});
  EXPECT_EQ(crew.PersonOn(crew.lead, "14")["eligible"], true);
}

TEST(Recording, EachTabletOffersItsOwnNextId) {
  PlanOptions options = TestOptions();
  options.check_digit = true;
  Crew crew(options);
  const auto next = [&](TestTablet& tablet) -> std::string {
    return Must(tablet.Do("next_ids", {{"psu", crew.psu}}))["person"];
  };
  EXPECT_THAT(next(crew.helper), testing::StartsWith(crew.psu + "-A001"));
  ASSERT_OK(crew.Record(crew.lead, next(crew.lead)));
  EXPECT_THAT(next(crew.lead), testing::StartsWith(crew.psu + "-B002"));
  ASSERT_OK(crew.Record(crew.lead, "TB-0992"));
  EXPECT_EQ(next(crew.lead), "TB-1008");
}

}  // namespace
}  // namespace caravan
