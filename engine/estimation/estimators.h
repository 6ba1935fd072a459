// Each design's estimators, by name. The server and the simulator both report what is listed here,
// and the first of a list is the default.
#pragma once

#include <array>
#include <span>

#include "engine/estimation/cluster_sums.h"
#include "engine/estimation/fixed_estimators.h"

namespace caravan {

struct EstimatorName {
  const char* name;
  const char* meaning;  // For a coordinator.
  const char* method;   // For a methods paragraph: "estimated by ...".
};

// One that is read from a design's estimates, `All`.
template <typename All, typename Value = Estimate>
struct Estimator {
  EstimatorName about;
  Value All::*member;
};

constexpr const char* kRatioMeaning =
    "Weighted cases over weighted people. Usually the most precise, and nearly unbiased.";
constexpr const char* kHtMeaning = "Weights each PSU by its chance of being drawn. Unbiased.";

inline constexpr auto kSequentialEstimators = std::to_array<Estimator<SequentialEstimates>>({
    {{"ratio", kRatioMeaning, "the ratio form of the pseudo Horvitz-Thompson estimator"},
     &SequentialEstimates::ratio},
    {{"pseudo_ht",
      "The design’s own estimator. Exactly unbiased, but it swings with how many people happened "
      "to be drawn.",
      "the pseudo Horvitz-Thompson estimator"},
     &SequentialEstimates::pseudo_ht},
    {{"assisted",
      "Corrects a running guess by what the teams find. Exactly unbiased, and usually close to the "
      "ratio.",
      "the model-assisted form of the pseudo Horvitz-Thompson estimator"},
     &SequentialEstimates::assisted},
});

inline constexpr auto kFixedEstimators = std::to_array<Estimator<FixedEstimates>>({
    {{"ratio", kRatioMeaning, "the ratio form of the Horvitz-Thompson estimator"},
     &FixedEstimates::ratio},
    {{"ht", kHtMeaning, "the Horvitz-Thompson estimator"}, &FixedEstimates::ht},
});

inline constexpr auto kWaveEstimators = std::to_array<Estimator<FixedEstimates>>({
    {{"ht",
      "Weights each PSU by its chance in its wave. Exactly unbiased, whatever the model got wrong.",
      "a weighted mean of the waves' Horvitz-Thompson estimates"},
     &FixedEstimates::ht},
    {{"ratio",
      "Weighted cases over weighted people. Nearly unbiased, and the more precise where the "
      "disease is common everywhere.",
      "the ratio form of a weighted mean of the waves' Horvitz-Thompson estimates"},
     &FixedEstimates::ratio},
});

inline constexpr auto kGlsEstimators = std::to_array<Estimator<FixedEstimates>>({
    {{"ht", kHtMeaning, "the Hansen-Hurwitz estimator"}, &FixedEstimates::ht},
    {{"ratio", kRatioMeaning, "the ratio form of the Hansen-Hurwitz estimator"},
     &FixedEstimates::ratio},
});

inline constexpr auto kClusterEstimators = std::to_array<Estimator<ClusterSums, ClusterSums::Sum>>({
    {{"ht", "Weights each network by its chance of being found. Unbiased.",
      "the modified Horvitz-Thompson estimator"},
     &ClusterSums::ht},
    {{"hh", "Gives each initial unit its network’s average. Unbiased, and simple to check by hand.",
      "the modified Hansen-Hurwitz estimator"},
     &ClusterSums::hh},
    {{"ratio", kRatioMeaning, "the ratio form of the modified Hansen-Hurwitz estimator"},
     &ClusterSums::ratio},
    {{"ht_ratio", "Weighted cases over weighted people, with each network weighted as in ht.",
      "the ratio form of the modified Horvitz-Thompson estimator"},
     &ClusterSums::ht_ratio},
});

// Only a simple random start has `ht` and `ht_ratio`.
inline std::span<const Estimator<ClusterSums, ClusterSums::Sum>> ClusterEstimators(
    bool simple_start) {
  return std::span(kClusterEstimators).subspan(simple_start ? 0 : 1, simple_start ? 4 : 2);
}

template <typename Table>
std::vector<EstimatorName> NamesOf(const Table& table) {
  std::vector<EstimatorName> names;
  names.reserve(std::size(table));
  for (const auto& estimator : table) names.push_back(estimator.about);
  return names;
}

}  // namespace caravan
