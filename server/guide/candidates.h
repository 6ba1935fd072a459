// The designs that fit a coordinator's answers, as options to simulate and to adopt.
#pragma once

#include <string>
#include <vector>

#include "server/comparison/comparison_result.h"
#include "server/guide/answers.h"
#include "server/planning/planning.h"

namespace caravan {

class Candidates {
 public:
  Candidates(Frame frame, const GuideAnswers& answers);

  bool placed() const { return frame_.coordinates != v1::COORDINATES_NONE; }
  bool has_known_cases() const { return has_known_cases_; }

  // Those that are drawn all at once, the preferred first. The last is the WHO design.
  std::vector<std::string> Fixed() const;
  // Those that follow the cases, and never make more than `visits`.
  std::vector<std::string> Adaptive(uint32_t visits) const;

  // Each beside the WHO design. Every call uses the same made-up maps of cases. An adaptive design
  // must come alone.
  absl::StatusOr<ComparisonResult> Simulate(const std::vector<std::string>& designs,
                                            uint32_t visits) const;

  // The plan's take is of those invited, where the simulation's is of those who take part.
  PlanOptions ToAdopt(const std::string& design, uint32_t visits) const;

 private:
  PlanOptions OptionsFor(const std::string& design, uint32_t visits) const;

  Frame frame_;
  GuideAnswers answers_;
  bool has_known_cases_;
  std::string balance_;  // The column of the known cases, or empty.
};

}  // namespace caravan
