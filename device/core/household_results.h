// What the tablet gives of households. docs/embedding.md explains the keys.
#pragma once

#include "device/core/view_results.h"
#include "engine/journal/households/household_progress.h"

namespace caravan {

// What a tablet entered for a household.
struct HouseholdEntry {
  std::string device;
  uint32_t segment = 0;
  Omittable<double> lat, lon, accuracy_m;
  std::string landmark;
  Word<kOutcomeNames> outcome;
  uint32_t visits = 0;
  bool removed = false;
  CARAVAN_JSON_FIELDS(HouseholdEntry, device, segment, lat, lon, accuracy_m, landmark, outcome,
                      visits, removed)
};

struct HouseholdView {
  std::string id;
  Inline<HouseholdEntry> entered;
  Word<kHouseholdStateNames> state;
  std::optional<double> probability;  // Within the PSU, if it is in the sample.
  size_t members = 0;
  uint32_t eligible = 0, invited = 0, took_part = 0;
  Omittable<std::string> near;  // Until the draw: one that another tablet listed at the same spot.
  std::vector<HouseholdEntry> versions;
  CARAVAN_JSON_FIELDS(HouseholdView, id, entered, state, probability, members, eligible, invited,
                      took_part, near, versions)
};

// A segment that was drawn, or the whole of a PSU that is not cut, which is its segment 0.
struct SegmentView {
  uint32_t segment = 0;
  double probability = 1;
  uint64_t listed = 0;
  uint32_t take = 0;     // 0 for all.
  bool to_draw = false;  // Its households are still to be drawn.
  CARAVAN_JSON_FIELDS(SegmentView, segment, probability, listed, take, to_draw)
};

struct HouseholdList {
  std::string psu, name;
  bool closed = false;
  bool may_cut = false;
  uint32_t segments_to_draw = 0;
  bool one_person = false;
  std::vector<uint32_t> segment_sizes;
  std::vector<SegmentView> segments;
  Inline<HouseholdTally> tally;
  std::vector<HelperRecords> helpers;
  std::vector<HouseholdView> households;
  Omittable<std::vector<PersonView>> people;  // The members, where one household is asked for.
  CARAVAN_JSON_FIELDS(HouseholdList, psu, name, closed, may_cut, segments_to_draw, one_person,
                      segment_sizes, segments, tally, helpers, households, people)
};

struct HouseholdResult {
  std::string household, psu;
  Warnings warnings;
  CARAVAN_JSON_FIELDS(HouseholdResult, household, psu, warnings)
};

// Either is empty where there is none to offer.
struct NextIds {
  std::string person, household;
  CARAVAN_JSON_FIELDS(NextIds, person, household)
};

}  // namespace caravan
