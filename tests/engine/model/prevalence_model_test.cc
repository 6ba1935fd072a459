#include "engine/model/prevalence_model.h"

#include <gtest/gtest.h>

#include <Eigen/Cholesky>

#include "engine/model/field_fit.h"
#include "tests/support/wave_surveys.h"

namespace caravan {
namespace {

TEST(PortableMath, AgreesWithLibm) {
  TrialRandom random(1);
  for (int i = 0; i < 20'000; ++i) {
    const double x = (random.Uniform() - 0.5) * (i % 2 == 0 ? 1380 : 4);
    ASSERT_NEAR(PortableExp(x) / std::exp(x), 1, 2e-12) << x;
    ASSERT_NEAR(PortableLog(std::exp(x)), x, 2e-12) << x;
  }
}

TEST(Cholesky, AgreesWithEigens) {
  TrialRandom random(1);
  for (const int n : {1, 2, 5, 23}) {
    Eigen::MatrixXd root(n, n + 2);
    for (double& entry : root.reshaped()) entry = random.Normal();
    const Eigen::MatrixXd matrix = root.lazyProduct(root.transpose());
    const Eigen::LLT<Eigen::MatrixXd> theirs(matrix);
    const Cholesky ours(matrix);
    EXPECT_TRUE(ours.Solve(root.col(0)).isApprox(theirs.solve(root.col(0)), 1e-9));
    EXPECT_NEAR(ours.LogDeterminant(), 2 * theirs.matrixLLT().diagonal().array().log().sum(), 1e-9);
    for (int i = 0; i < n; ++i) {
      const Eigen::VectorXd column = theirs.solve(Eigen::VectorXd::Unit(n, i));
      EXPECT_NEAR(ours.DiagonalOfInverse()[i] / column[i], 1, 1e-9);
    }
  }
}

TEST(LogitNormal, AResultsPosteriorAgreesWithFineIntegration) {
  for (const MeanAndVariance prior : {MeanAndVariance{-6, 3}, {-1, 0.2}, {2, 1}}) {
    for (const auto& [positive, examined] :
         {std::pair(0.0, 800.0), {1, 50}, {300, 1000}, {40, 40}, {0, 0.5}}) {
      std::array<long double, 3> sums = {};
      for (int step = 0; step < 10'000; ++step) {
        const double x = -25 + 0.004 * step;
        const long double weight =
            std::exp(static_cast<long double>(positive * x - examined * std::log1p(std::exp(x)) -
                                              std::pow(x - prior.mean, 2) / 2 / prior.variance));
        sums = {sums[0] + weight, sums[1] + weight * x, sums[2] + weight * x * x};
      }
      const auto mean = static_cast<double>(sums[1] / sums[0]);
      const double variance = static_cast<double>(sums[2] / sums[0]) - mean * mean;
      const MeanAndVariance after = AfterResult(prior, positive, examined);
      EXPECT_NEAR(after.mean, mean, 0.03 * std::sqrt(variance)) << positive << " of " << examined;
      EXPECT_NEAR(after.variance / variance, 1, 0.08) << positive << " of " << examined;
    }
  }
}

std::vector<Observation> Census(const KnownFrame& frame, uint32_t psus) {
  std::vector<Observation> results;
  for (uint32_t unit = 0; unit < psus; ++unit)
    results.push_back({unit, frame.populations[unit], frame.cases[unit]});
  return results;
}

double UnvisitedError(const KnownFrame& frame, const ModelFrame& model, uint32_t visited) {
  const ModelledField field = ModelPrevalence(model, Census(frame, visited));
  double squares = 0;
  for (size_t unit = visited; unit < model.size(); ++unit)
    squares += std::pow(
        MeanPrevalence(field.logits[unit]) - frame.cases[unit] / frame.populations[unit], 2);
  return std::sqrt(squares / static_cast<double>(model.size() - visited));
}

TEST(PrevalenceModel, LearnsFromACovariateAndIsNotMisledByNoise) {
  KnownFrame frame = ScatteredFrame(600);
  frame.spots = ScatteredFrame(600, 2).spots;  // Place now says nothing.
  const ModelFrame plain(frame.populations, frame.spots);
  std::vector<double> rates;
  for (size_t unit = 0; unit < plain.size(); ++unit)
    rates.push_back(frame.cases[unit] / frame.populations[unit]);
  ModelFrame with_known = plain;
  with_known.AddKnownCases(frame.cases);
  ModelFrame with_column = plain;
  with_column.AddColumn(rates);
  ModelFrame with_noise = plain;
  with_noise.AddColumn(ScatteredFrame(600, 3).populations);
  with_noise.AddColumn(std::vector<double>(600, 7));
  const double error = UnvisitedError(frame, plain, 80);
  EXPECT_LT(UnvisitedError(frame, with_known, 80), 0.4 * error);
  EXPECT_LT(UnvisitedError(frame, with_column, 80), 0.85 * error);
  EXPECT_LT(UnvisitedError(frame, with_noise, 80), 1.05 * error);
}

TEST(PrevalenceModel, GroupsManyResultsAndLosesNoCase) {
  const KnownFrame frame = ScatteredFrame(900);
  const std::vector<Site> sites =
      SitesOf(ModelFrame(frame.populations, frame.spots), Census(frame, 900), 50);
  ASSERT_EQ(sites.size(), 50U);
  double cases = 0;
  for (const Site& site : sites) {
    cases += site.positive;
    EXPECT_GT(site.nugget_share, 0);
    EXPECT_LT(site.nugget_share, 1);
  }
  EXPECT_EQ(cases, std::reduce(frame.cases.begin(), frame.cases.end()));
}

TEST(PrevalenceModel, OddResultsAndPlacesStillGiveSoundFigures) {
  TrialRandom random(1);
  for (int round = 0; round < 300; ++round) {
    KnownFrame frame = ScatteredFrame(2 + random.Below(40), round);
    const double scale = std::pow(10, static_cast<double>(random.Below(10)) - 2);
    const uint64_t kind = random.Below(4);
    for (size_t unit = 0; unit < frame.spots.size(); ++unit) {
      if (round % 3 == 0)
        frame.spots[unit] = {static_cast<double>(random.Below(1 + round % 2)), 0, 0};
      const double people = frame.populations[unit] = std::ceil(frame.populations[unit] * scale);
      frame.cases[unit] = people * static_cast<double>(kind < 2 ? kind : random.Below(2));
      if (kind == 3) frame.cases[unit] = std::floor(people * random.Uniform());
    }
    const ModelFrame model(frame.populations, frame.spots);
    const std::vector<Observation> results =
        Census(frame, static_cast<uint32_t>(1 + random.Below(model.size())));
    const ModelledField field = ModelPrevalence(model, results);
    for (size_t unit = 0; unit < model.size(); ++unit) {
      const bool visited = unit < results.size();
      const ModelledPsu psu = ModelPsu(field.logits[unit], frame.populations[unit],
                                       visited ? results[unit] : Observation(), 0.01);
      ASSERT_TRUE(0 <= psu.lower && psu.lower <= psu.prevalence && psu.prevalence <= psu.upper &&
                  psu.upper <= 1 && 0 <= psu.chance_above && psu.chance_above <= 1)
          << round << ": " << psu.lower << " " << psu.prevalence << " " << psu.upper;
      if (visited) ASSERT_EQ(psu.prevalence, frame.cases[unit] / frame.populations[unit]);
    }
  }
}

TEST(ModelledMap, ItsLimitsHoldAndItBeatsTheOverallMeanOnRealFrames) {
  for (const auto& [name, size, take] : {std::tuple("disarm_civ_simulated", 100, 100),
                                         {"nigeria_trichuris_2013_14", 100, 0},
                                         {"togo_hookworm_2015", 80, 0},
                                         {"loaloa", 40, 0}}) {
    const std::optional<KnownFrame> frame = SharedFrame(name);
    if (!frame) GTEST_SKIP() << "../shared/data is absent";
    const MapAccuracy accuracy = AccuracyOfMap(*frame, size, take, 10);
    EXPECT_GE(accuracy.coverage, 0.9) << name;
    EXPECT_LT(accuracy.error_ratio, 1) << name;
    EXPECT_LT(accuracy.brier_ratio, 1) << name;
  }
}

}  // namespace
}  // namespace caravan
