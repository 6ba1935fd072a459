// What a coordinator tells guided planning, and the size that follows from it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "engine/estimation/sample_size.h"
#include "engine/simulation/trial_summary.h"
#include "server/intake/frame.h"

namespace caravan {

// When a PSU's test results are known.
enum class ResultDelay { kOnTheSpot, kWeeks, kAfterFieldWork };
inline constexpr std::array<const char*, 3> kResultDelayNames = {"on_the_spot", "weeks",
                                                                 "after_field_work"};

struct GuideAnswers {
  double prevalence = 0;
  std::optional<double> clustering;
  std::optional<uint32_t> invited;  // In each PSU. Without it, everyone.
  double participation = SizeInputs().participation;
  bool by_households = false;  // People are reached through households, so the plan has no take.
  uint32_t teams = 1;
  // With `funds`, the money for the whole survey, the size follows from that and from `costs`.
  double precision = SizeInputs().precision;
  std::optional<double> funds;
  CostRates costs;
  ResultDelay results = ResultDelay::kWeeks;
  bool teams_in_touch = true;  // They can sync, or get a file, every few weeks.
  bool cases_matter = false;

  // Those expected to be examined in a PSU that is large enough; 0 for everyone.
  uint32_t Examined() const;
};

struct SizeRange {
  uint32_t least = 0;  // One PSU for each team, and two for each stratum that has two.
  uint32_t first = 0;  // By the formula of `caravan size`, or what the funds pay for.
  uint32_t most = 0;   // The frame's PSUs, or as many as can be simulated in seconds.
};

// Also checks the answers.
absl::StatusOr<SizeRange> SizeFromAnswers(const Frame& frame, const GuideAnswers& answers);

}  // namespace caravan
