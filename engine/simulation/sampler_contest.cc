#include "engine/simulation/sampler_contest.h"

#include <numeric>

#include "engine/estimation/fixed_variance.h"
#include "engine/sampling/global_likelihood.h"
#include "engine/simulation/random.h"

namespace caravan {
namespace {

constexpr double kContestPeople = 8e7;  // Also their density, on the unit square.
constexpr uint32_t kTested = 10'000;
constexpr uint32_t kSquares = 16;  // And the positions.

// Prevalences, by square and at a point.
struct Squares {
  std::array<double, kSquares> known;
  std::array<double, kSquares> infected;

  explicit Squares(TrialRandom& random) {
    for (size_t i = 0; i < kSquares; ++i) {
      known[i] = 0.01 + 0.04 * random.Uniform();
      infected[i] = known[i] * (1.5 + random.Uniform());
    }
  }
  static double At(const std::array<double, kSquares>& rates, const Vertex& at) {
    if (at[0] < 0 || at[0] >= 1 || at[1] < 0 || at[1] >= 1) return 0;
    const double x = 4 * at[0] - std::floor(4 * at[0]) - 0.5;
    const double y = 4 * at[1] - std::floor(4 * at[1]) - 0.5;
    static const double kMass = std::numbers::pi / 8 * std::pow(std::erf(std::sqrt(2)), 2);
    return rates[4 * static_cast<size_t>(4 * at[1]) + static_cast<size_t>(4 * at[0])] *
           std::exp(-8 * (x * x + y * y)) / kMass;
  }
  static double Mean(const std::array<double, kSquares>& rates) {
    return std::accumulate(rates.begin(), rates.end(), 0.0) / kSquares;
  }
  // Equation 9, by the midpoint rule.
  double LeastDeviation() const {
    constexpr int kSide = 200;
    double sum = 0;
    for (int row = 0; row < kSide; ++row) {
      for (int column = 0; column < kSide; ++column)
        sum += BinomialSpread(1, At(infected, {(column + 0.5) / kSide, (row + 0.5) / kSide}));
    }
    return sum / kSide / kSide / std::sqrt(kTested);
  }
};

// Where people are tested: the known and the true prevalence there, and its weight in the mean.
struct TestSite {
  double known;
  double infected;
  double weight;
};

std::vector<TestSite> DrawSites(size_t contestant, const Squares& map, TrialRandom& random) {
  static const Lattice kLattice(kUsualLattice);
  const std::string_view name = kContestants[contestant];
  const auto kernel = [&](const Vertex& at) { return Squares::At(map.known, at); };
  const auto anywhere = [&random] { return Vertex{random.Uniform(), random.Uniform()}; };
  std::vector<TestSite> sites;
  Vertex at = anywhere();
  for (size_t i = 0; i < kSquares; ++i) {
    double whole = Squares::Mean(map.known);
    if (name == "stratified") {
      sites.push_back({map.known[i], map.infected[i], 1.0 / kSquares});
      continue;
    }
    if (name.starts_with("gls")) {
      const LatticeDraw draw = kLattice.Draw(
          [&](const Vertex& point, std::vector<Candidate>& found) {
            found.push_back({point, kernel(point)});
          },
          random.AsUniforms());
      at = draw.chosen.at;
      if (name == "gls") whole = draw.mean_density;
    }
    double sum = 0;
    for (uint32_t look = 0; !name.starts_with("gls") && look < kUsualLattice; ++look) {
      const Vertex next = name == "sir"
                              ? anywhere()
                              : Vertex{at[0] + random.Normal() / 4, at[1] + random.Normal() / 4};
      const double density = kernel(next);
      sum += density;
      if (random.Uniform() * (name == "sir" ? sum : kernel(at)) < density) at = next;
    }
    sites.push_back({kernel(at), Squares::At(map.infected, at), whole / kernel(at) / kSquares});
  }
  return sites;
}

struct ContestSurvey {
  double estimate = 0;
  double between = 0;  // v0 / r
  double within = 0;   // v1 / r
};

ContestSurvey Test(const std::vector<TestSite>& sites, TrialRandom& random) {
  std::vector<GlsNeed> needs;
  needs.reserve(sites.size());
  for (const TestSite& site : sites)
    needs.push_back({kContestPeople, kContestPeople * site.known, site.weight});
  const std::vector<uint32_t> takes = SharePeople(needs, kTested, 0);
  ContestSurvey survey;
  FixedLayout layout = {false, {}, {kSquares}};
  std::vector<FixedTerm> terms;
  for (size_t i = 0; i < sites.size(); ++i) {
    const double weight = sites[i].weight;
    const double share =
        random.Hypergeometric(kContestPeople, kContestPeople * sites[i].infected, takes[i]) /
        takes[i];
    survey.estimate += weight * share;
    survey.within += weight * weight * share * (1 - share) / takes[i];
    layout.psus.push_back({0, {}, {}, weight * weight});
    terms.push_back({1 / weight, share});
  }
  survey.between = VarianceOf(layout, terms).variance;
  return survey;
}

}  // namespace

std::array<ContestScore, kContestants.size()> RunSamplerContest(uint32_t settings,
                                                                uint32_t repetitions,
                                                                uint64_t seed) {
  constexpr double kT15 = 2.131450;
  TrialRandom random(seed);
  std::array<ContestScore, kContestants.size()> scores = {};
  const double each = 1.0 / settings / repetitions;
  for (uint32_t setting = 0; setting < settings; ++setting) {
    const Squares map(random);
    const double truth = Squares::Mean(map.infected);
    const double least = map.LeastDeviation();
    for (size_t contestant = 0; contestant < scores.size(); ++contestant) {
      const bool strata = contestant + 1 == scores.size();  // They have no first stage.
      ContestScore& score = scores[contestant];
      double sum = 0;
      double squares = 0;
      for (uint32_t repetition = 0; repetition < repetitions; ++repetition) {
        const ContestSurvey survey = Test(DrawSites(contestant, map, random), random);
        const double error = survey.estimate - truth;
        sum += error;
        squares += error * error;
        const double printed = 1.96 * std::sqrt(survey.within + (strata ? 0 : survey.between));
        score.coverage +=
            std::fabs(error) <= (strata ? printed : kT15 * std::sqrt(survey.between)) ? each : 0;
        score.paper_coverage += std::fabs(error) <= printed ? each : 0;
      }
      score.bias += sum / truth * each;
      score.deviation +=
          std::sqrt((squares - sum * sum / repetitions) / (repetitions - 1)) / least / settings;
    }
  }
  return scores;
}

}  // namespace caravan
