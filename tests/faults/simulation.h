// A whole survey under faults: the real device core and server handlers on a fake clock, network
// and disk. Everything follows from the seed, which also picks one of paper_forms.h's scenarios.
// Every third seed locks the tablets.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "absl/status/status.h"

namespace caravan {

enum class PlantedBug {
  kNone,
  kServerAcknowledgesBeforeItsDiskHas,
  kTabletSaysSavedBeforeItsDiskHas,
};

// How often each kind of thing happened, summed over runs.
using FaultCounts = std::map<std::string, uint64_t>;

// OK if, once the faults stop:
//  - every event that a tablet called saved is on the server once, counted or in quarantine;
//  - no event that the server acknowledged was ever gone after a power cut;
//  - each team's tablet and the server agree on the route, and `verify` finds nothing altered;
//  - the draws and the estimate are those of a run with no fault. Teams copy from the same paper
//    forms, so this holds whichever side of a fork survives.
absl::Status SimulateSurvey(uint64_t seed, PlantedBug bug, FaultCounts& counts);

}  // namespace caravan
