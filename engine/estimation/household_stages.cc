#include "engine/estimation/household_stages.h"

#include <algorithm>
#include <cmath>

namespace caravan {
namespace {

// Units that were drawn together, each with the share of its squared deviation that is variance.
struct DrawnUnits {
  std::vector<size_t> units;
  std::vector<double> shares;

  void Add(size_t unit, double share) {
    units.push_back(unit);
    shares.push_back(share);
  }
  double size() const { return static_cast<double>(units.size()); }
  // A single unit is set against 0.
  double mean_weight() const { return units.size() > 1 ? 1 / size() : 0; }
  double inflation() const { return units.size() > 1 ? size() / (size() - 1) : 1; }

  double Variance(std::span<const double> totals) const {
    double mean = 0;
    for (const size_t unit : units) mean += totals[unit] * mean_weight();
    double sum = 0;
    for (size_t i = 0; i < units.size(); ++i)
      sum += shares[i] * (totals[units[i]] - mean) * (totals[units[i]] - mean);
    return sum * inflation();
  }

  void Deviate(std::span<const double> signs, std::span<double> deviations) const {
    double mean = 0;
    for (size_t i = 0; i < units.size(); ++i) {
      deviations[units[i]] = signs[units[i]] * std::sqrt(shares[i] * inflation());
      mean += deviations[units[i]] * mean_weight();
    }
    for (const size_t unit : units) deviations[unit] -= mean;
  }
};

DrawnUnits RandomSegments(const HouseholdStages& stages) {
  DrawnUnits random;
  for (size_t s = 0; s < stages.segments.size() && !stages.lonely(); ++s) {
    if (stages.segments[s].probability < 1) random.Add(s, 1 - stages.segments[s].probability);
  }
  return random;
}

std::vector<DrawnUnits> HouseholdsBySegment(const HouseholdStages& stages) {
  std::vector<DrawnUnits> groups(stages.segments.size());
  const bool lonely = stages.lonely();
  for (size_t i = 0; i < stages.segment_of.size(); ++i) {
    const HouseholdStages::Segment& segment = stages.segments[stages.segment_of[i]];
    groups[stages.segment_of[i]].Add(i, lonely ? 1 - segment.probability * segment.fraction
                                               : segment.probability * (1 - segment.fraction));
  }
  return groups;
}

}  // namespace

bool HouseholdStages::lonely() const {
  return std::count_if(segments.begin(), segments.end(),
                       [](const Segment& segment) { return segment.probability < 1; }) == 1;
}

double HouseholdStages::Variance(std::span<const double> totals) const {
  std::vector<double> of_segments(segments.size());
  for (size_t i = 0; i < totals.size(); ++i) of_segments[segment_of[i]] += totals[i];
  double variance = RandomSegments(*this).Variance(of_segments);
  for (const DrawnUnits& group : HouseholdsBySegment(*this)) variance += group.Variance(totals);
  return variance;
}

std::vector<HouseholdStages::Deviation> HouseholdStages::Deviations(
    std::span<const double> signs) const {
  std::vector<double> of_segments(segments.size());
  std::vector<double> own(segment_of.size());
  RandomSegments(*this).Deviate(signs, of_segments);
  for (const DrawnUnits& group : HouseholdsBySegment(*this))
    group.Deviate(signs.subspan(segments.size()), own);
  std::vector<Deviation> deviations;
  deviations.reserve(own.size());
  for (size_t i = 0; i < own.size(); ++i)
    deviations.push_back({of_segments[segment_of[i]], own[i]});
  return deviations;
}

}  // namespace caravan
