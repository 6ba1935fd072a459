#include "server/monitor/redaction.h"

#include "engine/support/error_result.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

// Worded so that no search of the sentence would find the person.
constexpr WarningKind kAboutPerson = {"about_person", "{person} is odd", Audience::kCoordinator};
constexpr WarningKind kAboutUnits = {"about_units", "look at {units|%}, and soon"};
constexpr WarningKind kAboutOneUnit = {"about_one_unit", "look at {psu}"};

SurveyProgress StatusThatNamesPeople() {
  SurveyProgress status;
  status.teams.emplace_back().current = "P-1";
  status.warnings = {
      {&kAboutPerson, {{"person", "P-2"}}},
      {&kAboutUnits,
       {{"units", Json::array({"P-3", "P-4"})}, {"figures", Json::array({0.5, 0.25})}}},
      {&kAboutOneUnit, {{"psu", "P-5"}}}};
  return status;
}

v1::Plan PlanOverPeople() {
  v1::Plan plan;
  plan.mutable_clusters()->set_people(true);
  return plan;
}

TEST(Redaction, AreasStayAndWarningsForCoordinatorsAreCounted) {
  SurveyProgress status = StatusThatNamesPeople();
  Redact(v1::Plan(), status);
  EXPECT_EQ(status.teams[0].current, "P-1");
  EXPECT_THAT(WarningTexts(status.warnings),
              testing::ElementsAre("look at P-3 (50%), P-4 (25%), and soon", "look at P-5",
                                   "records disagree in 1 place, which a coordinator can see"));
}

TEST(Redaction, NoUnitIsNamedWhereUnitsArePeople) {
  SurveyProgress status = StatusThatNamesPeople();
  Redact(PlanOverPeople(), status);
  EXPECT_THAT(JsonText(ToJson(status)), testing::Not(testing::HasSubstr("P-")));
  ASSERT_EQ(status.warnings.size(), 2U);
  EXPECT_EQ(JsonText(status.warnings[0].values), R"({"units":null})");
  EXPECT_EQ(status.warnings[1].values["count"], 2);
}

TEST(Redaction, NetworksLoseTheirFirstPersonAtEveryDate) {
  DomainResult domain;
  domain.networks.push_back({"P-6", "north", 3, NetworkState::kOpen});
  EstimateResult estimate;
  estimate.totals.domains = std::vector<DomainResult>(1, domain);
  estimate.series.emplace(1).front().domains = estimate.totals.domains;
  ASSERT_THAT(JsonText(ToJson(estimate)), testing::HasSubstr("P-6"));
  Redact(PlanOverPeople(), estimate);
  EXPECT_THAT(JsonText(ToJson(estimate)), testing::Not(testing::HasSubstr("P-6")));
}

TEST(ErrorCodes, AnErrorWithoutItsOwnHasItsStatusCodes) {
  EXPECT_EQ(JsonText(ToJson(DescribeError(Invalid("no")))),
            R"({"error":"no","code":"invalid_argument","values":{}})");
}

TEST(ErrorCodes, CodeAndValuesSurviveAPlaceInFront) {
  const absl::Status status = At("a.csv", Because("unknown_psu", {{"psu", "7"}}, Invalid("no")));
  EXPECT_EQ(
      JsonText(ToJson(DescribeError(status))),
      R"({"error":"a.csv: no","code":"unknown_psu","values":{"psu":"7"},"places":["a.csv"]})");
}

TEST(ErrorCodes, TheEnglishIsMadeFromTheValues) {
  constexpr ErrorKind kKind = {
      "k", "{who} has {n|row} of {unit|m=metres} or {other|m=metres}: {all|or}; {fault}",
      absl::StatusCode::kNotFound};
  const absl::Status status = MakeError(kKind, {{"who", absl::string_view("{a}")},
                                                {"n", 2},
                                                {"unit", "m"},
                                                {"other", "ft"},
                                                {"all", std::vector{1, 2}},
                                                {"fault", Invalid("no")}});
  EXPECT_EQ(status.code(), absl::StatusCode::kNotFound);
  EXPECT_EQ(status.message(), "{a} has 2 rows of metres or ft: 1 or 2; no");
  EXPECT_EQ(DescribeError(status).values["fault"]["code"], "invalid_argument");
}

}  // namespace
}  // namespace caravan
