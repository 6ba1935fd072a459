// What a page of records costs the server, from the request to its JSON, against folding every
// team. The arguments are the teams, the stops of each, and the people of each stop.
#include <cstdio>

#include "tests/bench/timing.h"
#include "tests/support/survey_under_way.h"

namespace caravan {
namespace {

void TimeRecords(uint32_t teams, uint32_t stops_each, uint32_t people_each) {
  SurveyUnderWay field(teams, stops_each, people_each);
  ServedSurvey& served = *field.served;
  const uint64_t people = uint64_t{teams} * stops_each * people_each;
  Json last;
  const double full = CpuSecondsFor([&] { last = served.Ask("people", {{"offset", people - 1}}); });
  ASSERT_EQ(last["total"], people);
  const std::string psu = last["rows"][0]["psu"];
  const std::string id = last["rows"][0]["id"];
  std::printf(
      "%lu people in %u teams. The first request after a restart folds all: %.0f ms of CPU\n",
      people, teams, 1e3 * full);

  const auto time = [&](const char* what, const char* route, const Json& arguments,
                        absl::FunctionRef<void()> before) {
    std::array<double, 5> costs = {};
    Json reply;
    for (double& cost : costs) {
      before();
      cost = CpuSecondsFor([&] { reply = served.Ask(route, arguments); });
    }
    std::sort(costs.begin(), costs.end());
    std::printf("  %-46s median %6.1f ms, longest %6.1f ms, %5.2f%% of that; %d match\n", what,
                1e3 * costs[2], 1e3 * costs.back(), 100 * costs[2] / full, reply.value("total", 1));
  };
  const auto nothing = [] {};
  time("The first page", "people", Json::object(), nothing);
  time("The last page", "people", {{"offset", people - 50}}, nothing);
  time("A search for one id", "people", {{"search", id}}, nothing);
  time("A search that most match", "people", {{"search", "0"}}, nothing);
  time("A search that nobody matches", "people", {{"search", "0000x"}}, nothing);
  time("Men over 44 who screened positive", "people",
       {{"show", "screened_positive"}, {"sex", "male"}, {"min_age", 45}}, nothing);
  time("Specimens still out", "specimens", Json::object(), nothing);
  time("The whole frame", "psus", {{"show", "all"}}, nothing);
  time("One person's history", "person", {{"psu", psu}, {"id", id}}, nothing);
  int saved = 0;
  const auto sync = [&] {
    field.SavePersonAndSync(field.tablets[0], absl::StrCat("new-", ++saved));
  };
  time("The first search after a sync, with its fold", "people", {{"search", "new-"}}, sync);
  served.Ask("monitoring");
  time("Monitoring after a sync, with its fold", "monitoring", Json::object(), sync);
  std::printf("  Target for a page or a search: under 200 ms\n");
}

}  // namespace
}  // namespace caravan

int main(int argc, char** argv) {
  const auto given = [&](int at, uint32_t usual) {
    return argc > at ? static_cast<uint32_t>(std::stoul(argv[at])) : usual;
  };
  caravan::TimeRecords(given(1, 50), given(2, 20), given(3, 750));
  return testing::UnitTest::GetInstance()->ad_hoc_test_result().Failed() ? 1 : 0;
}
