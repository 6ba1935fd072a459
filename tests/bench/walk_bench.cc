// The cost of a CPoSA step, as the leg grows and against the literal matrix.
#include <benchmark/benchmark.h>

#include <cstdio>
#include <map>

#include "engine/sampling/proportional.h"
#include "engine/simulation/random.h"
#include "tests/support/literal_matrix.h"

namespace caravan {
namespace {

// One PSU in twenty is selected, and a fifth of those are hot. Short legs take turns, a million
// PSUs in all, or the processor would learn a short leg's branches by heart.
struct Legs {
  SequentialRule rule;
  std::vector<std::vector<double>> initial;
  std::vector<double> uniforms;

  explicit Legs(size_t psus) : uniforms(1'000'000) {
    Random random(1);
    rule.size = static_cast<uint32_t>(psus / 20);
    for (double& uniform : uniforms) uniform = random.Uniform();
    while (initial.size() * psus < uniforms.size()) {
      std::vector<double> people(psus);
      for (double& count : people) count = 400 + 1200 * random.Uniform();
      initial.push_back(*ProportionalToSize(people, rule.size));
    }
  }
};

template <typename WalkOne>
void TimeWalks(benchmark::State& state, WalkOne walk_one) {
  const auto psus = static_cast<size_t>(state.range(0));
  const Legs legs(psus);
  size_t turn = 0;
  while (state.KeepRunning()) {
    turn = (turn + 1) % legs.initial.size();
    benchmark::DoNotOptimize(walk_one(legs.rule, legs.initial[turn], &legs.uniforms[turn * psus]));
  }
}

void StepMachine(benchmark::State& state) {
  TimeWalks(state, [](const SequentialRule& rule, const std::vector<double>& initial,
                      const double* uniforms) {
    SequentialWalk walk(rule, initial);
    for (size_t h = 0; !walk.done(); ++h) {
      const Outcome found = h % 5 == 0 ? Outcome::kHot : Outcome::kCold;
      walk.Step(walk.Next().Selects(uniforms[h]) ? found : Outcome::kSkipped);
    }
    return walk.selected();
  });
}

void Literal(benchmark::State& state) {
  TimeWalks(state, [](const SequentialRule& rule, const std::vector<double>& initial,
                      const double* uniforms) {
    LiteralMatrix matrix(rule, initial);
    uint32_t count = 0;
    for (size_t h = 0; h < initial.size(); ++h) {
      const bool selected = uniforms[h] < matrix.Probability(h);
      matrix.Step(selected, selected && h % 5 == 0);
      count += selected ? 1 : 0;
    }
    return count;
  });
}

BENCHMARK(StepMachine)->RangeMultiplier(10)->Range(1'000, 1'000'000);
BENCHMARK(Literal)->Arg(10'000);

struct RatioReporter : benchmark::ConsoleReporter {
  RatioReporter() : ConsoleReporter(OO_None) {}
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      ns_per_step[run.run_name.function_name][run.run_name.args] =
          run.GetAdjustedCPUTime() / std::stod(run.run_name.args);
    }
    ConsoleReporter::ReportRuns(runs);
  }
  std::map<std::string, std::map<std::string, double>> ns_per_step;
};

}  // namespace
}  // namespace caravan

int main() {
  caravan::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  auto& ours = reporter.ns_per_step["StepMachine"];
  for (const auto& [psus, ns] : ours) {
    std::printf("%8s PSUs: %.1f ns a step, %.2f times that at 1000 (target: within 1.5)\n",
                psus.c_str(), ns, ns / ours["1000"]);
  }
  std::printf("10000 PSUs: %.0f times as fast as the literal matrix (target: 100)\n",
              reporter.ns_per_step["Literal"]["10000"] / ours["10000"]);
}
