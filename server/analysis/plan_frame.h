// The frame, put together again from the frozen plan's legs, for the model of prevalence.
#pragma once

#include <string>
#include <vector>

#include "engine/model/model_frame.h"
#include "server/store/team_state.h"

namespace caravan {

// Units come stratum after stratum, in the order of NumberStrata(). It points into the teams'
// plans.
class PlanFrame {
 public:
  struct Psu {
    const TeamLeg* leg;
    uint32_t index;  // In that leg.
  };

  explicit PlanFrame(const std::vector<TeamState>& teams);

  const std::vector<Psu>& psus() const { return psus_; }
  const std::vector<uint32_t>& stratum_lengths() const { return stratum_lengths_; }
  uint32_t UnitOf(const TeamPlan& plan, const Stop& stop) const;
  // As v1::Drawn::frame_number.
  uint32_t NumberOf(uint32_t unit) const {
    return first_numbers_[psus_[unit].leg->index] + psus_[unit].index;
  }

  // Requires coordinates.
  ModelFrame Model() const;

 private:
  const v1::Plan& plan_;
  std::vector<Psu> psus_;
  std::vector<uint32_t> stratum_lengths_;
  std::vector<uint32_t> first_numbers_;  // By leg of the plan, as is the next.
  std::vector<uint32_t> first_units_;
};

// Those of PlanFrame::Model(), in words.
std::vector<std::string> CovariateNames(const v1::Plan& plan);

}  // namespace caravan
