// The start of every family's SampleOf().
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/estimation/survey_sample.h"
#include "server/store/survey.h"

namespace caravan {

// In the order in which the plan's legs first name them.
std::map<std::string, uint32_t> NumberStrata(const v1::Plan& plan);

// Of every leg together.
double FramePeople(const v1::Plan& plan);

// A PSU for each stop that has ended, team by team, with its stratum, population and list. The form
// is that of the plan's primary estimator. Weights and the strata's populations are left to set.
SurveySample StopsAsSample(const std::vector<TeamState>& teams);

}  // namespace caravan
