// A sample that is too long for one event, cut into several and joined again.
#pragma once

#include <vector>

#include "engine/journal/people/person_merge.h"

namespace caravan {

// One event if it fits. They must be appended together, in order.
std::vector<v1::Event> SampleEvents(v1::SecondStage sample);

struct JoinedSample {
  PeopleFold::Entry whole;  // The first part, with the ids of all.
  PersonRecords parts;
  bool complete = false;
};

// `samples` are in the fold's order.
std::vector<JoinedSample> JoinSampleParts(const PersonRecords& samples);

}  // namespace caravan
