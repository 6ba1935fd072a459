// What 20 open Estimates pages cost the server while tablets sync, against folding every team.
#include <atomic>
#include <cstdio>
#include <functional>
#include <thread>

#include "tests/bench/timing.h"
#include "tests/support/survey_under_way.h"

namespace caravan {
namespace {

constexpr int kDashboards = 20;

// Each asks for its page at once, as when `pulse` has moved.
void LoadAllPages(const ServedSurvey& served) {
  std::vector<std::thread> dashboards;
  dashboards.reserve(kDashboards);
  for (int i = 0; i < kDashboards; ++i)
    dashboards.emplace_back([&] { served.LoadEstimatesPage(); });
  for (std::thread& dashboard : dashboards) dashboard.join();
}

void ReadAllTeams(Survey& survey) {
  EXPECT_OK(survey.ReadTeams([](const auto&) { return absl::OkStatus(); }));
}

double Median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

// Times `call` every 10 ms while `work` runs.
void TimeDuring(const char* name, absl::FunctionRef<void()> call, absl::FunctionRef<void()> work) {
  std::vector<double> idle(21);
  for (double& seconds : idle) seconds = SecondsFor(call);
  std::atomic<bool> working = true;
  double length = 0;
  std::thread worker([&] {
    length = SecondsFor(work);
    working = false;
  });
  std::vector<double> busy;
  do {
    busy.push_back(SecondsFor(call));
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  } while (working);
  worker.join();
  std::printf(
      "  %s during a refresh of %.0f ms: median %.2f ms (idle %.2f), longest %.1f ms of %zu\n",
      name, 1e3 * length, 1e3 * Median(busy), 1e3 * Median(idle),
      1e3 * *std::max_element(busy.begin(), busy.end()), busy.size());
}

void TimePages(uint32_t teams, uint32_t stops_each, uint32_t people_each) {
  SurveyUnderWay field(teams, stops_each, people_each);
  ServedSurvey& served = *field.served;
  const double full = CpuSecondsFor([&] { ReadAllTeams(*served.Open()); });
  std::printf("%u people in %u teams: a full fold, with its hashes, takes %.0f ms of CPU\n",
              teams * stops_each * people_each, teams, 1e3 * full);
  const auto refresh = [&](const char* what, int runs, absl::FunctionRef<void()> change) {
    std::vector<double> costs;
    const uint64_t folds = served.watched->folds();
    for (int run = 0; run < runs; ++run) {
      change();
      costs.push_back(CpuSecondsFor([&] { LoadAllPages(served); }));
    }
    const double cost = Median(costs);
    std::printf(
        "  %-24s %4.1f team folds; all 20 pages %7.1f ms, %6.1f%% of a full fold; each %.2f%%\n",
        what, static_cast<double>(served.watched->folds() - folds) / runs, 1e3 * cost,
        100 * cost / full, 100 * cost / full / kDashboards);
  };
  int saved = 0;
  const auto save = [&](TestTablet& tablet) {
    field.SavePersonAndSync(tablet, absl::StrCat("new-", ++saved));
  };
  refresh("After a restart:", 1, [] {});
  refresh("Nothing new:", 5, [] {});
  refresh("An empty sync:", 5, [&] { field.Sync(field.tablets[0]); });
  refresh("One team saved a person:", 5, [&] { save(field.tablets[0]); });
  refresh("One team closed a stop:", 3, [&] {
    field.Visit(field.tablets[1]);
    field.Sync(field.tablets[1]);
  });
  std::printf("  One team's share is %.1f%%. Target for an unchanged page: under 1%%\n",
              100.0 / teams);

  // The same work, asked for one part at a time, so that each part finds the earlier ones done.
  const std::vector<std::pair<const char*, std::function<void()>>> parts = {
      {"that team's fold", [&] { ReadAllTeams(*served.watched); }},
      {"the estimate over all PSUs", [&] { served.Post("estimate"); }},
      {"the timeline, with that team's dates", [&] { served.Post("timeline"); }},
      {"the overview, and 60 replies", [&] { LoadAllPages(served); }}};
  std::vector<std::vector<double>> costs(parts.size());
  for (int run = 0; run < 5; ++run) {
    save(field.tablets[0]);
    for (size_t i = 0; i < parts.size(); ++i) costs[i].push_back(CpuSecondsFor(parts[i].second));
  }
  for (size_t i = 0; i < parts.size(); ++i) {
    std::printf("  After a saved person, %-37s %6.1f ms, %4.1f%% of a full fold\n", parts[i].first,
                1e3 * Median(costs[i]), 100 * Median(costs[i]) / full);
  }

  for (TestTablet& tablet : field.tablets) save(tablet);
  TimeDuring(
      "pulse", [&] { served.Ask("pulse"); }, [&] { LoadAllPages(served); });
  for (TestTablet& tablet : field.tablets) save(tablet);
  TimeDuring(
      "A sync", [&] { field.Sync(field.tablets[0]); }, [&] { LoadAllPages(served); });
}

}  // namespace
}  // namespace caravan

int main(int argc, char** argv) {
  const std::string only = argc > 1 ? argv[1] : "";
  if (only != "750000") caravan::TimePages(10, 10, 750);
  if (only != "75000") caravan::TimePages(50, 20, 750);
  return testing::UnitTest::GetInstance()->ad_hoc_test_result().Failed() ? 1 : 0;
}
