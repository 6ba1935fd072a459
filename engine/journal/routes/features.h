// What a plan may ask of a tablet that the first release could not do. A tablet names its features
// when it enrols, and server/field/plan_needs.h says which of them a plan needs.
#pragma once

#include <array>

namespace caravan {

// Tablets send these words, so a released one never changes.
constexpr char kSystematicFeature[] = "systematic";
constexpr char kCposaBudgetFeature[] = "cposa_budget";
constexpr char kWavesFeature[] = "waves";
constexpr char kLockFeature[] = "lock";  // Sent only from a store that is encrypted.
constexpr char kRecordingFeature[] = "recording";
constexpr char kHouseholdsFeature[] = "households";
constexpr char kLargeTakeFeature[] = "large_take";
constexpr char kFormsFeature[] = "forms";

// Those that every tablet of this version has.
inline constexpr std::array kTabletFeatures = {
    kSystematicFeature, kCposaBudgetFeature, kRecordingFeature, kHouseholdsFeature,
    kLargeTakeFeature,  kFormsFeature,       kWavesFeature,
};

}  // namespace caravan
