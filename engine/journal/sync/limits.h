// Bounds on everything that crosses a link or a file. docs/sync.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace caravan {

constexpr size_t kMaxNoteBytes = 2'000;          // A reason typed by a person.
constexpr size_t kMaxNameBytes = 500;            // An id or a name in a frame.
constexpr size_t kMaxCodeBytes = 4'096;          // An enrolment code, or the link that holds it.
constexpr uint64_t kMaxPeople = 10'000'000'000;  // Any count in one PSU.

constexpr size_t kMaxPersonIdBytes = 40;  // And a specimen's.
constexpr int kMaxMoreSpecimens = 20;     // That one record lists, beside the first.
constexpr uint32_t kMaxAge = 125;
constexpr uint32_t kMaxTake = 1'400;        // Up to which a sample's ids always fit in one event.
constexpr uint32_t kMaxAreaSegments = 200;  // That a PSU is cut into.
constexpr size_t kMaxLandmarkBytes = 200;

constexpr size_t kMaxEventBytes = 64 << 10;
constexpr size_t kMaxSegmentEvents = 10'000;
constexpr size_t kMaxBatchBytes = 256 << 10;  // What a sender aims at.
constexpr size_t kMaxMessageBytes = 1 << 20;  // What a receiver takes.
constexpr size_t kMaxBatchSegments = 2'000;
constexpr size_t kMaxBatchEvents = 100'000;
constexpr size_t kMaxBundleBytes = 64 << 20;

constexpr size_t kMaxBranchesPerWriter = 200;
constexpr size_t kMaxBranchesPerTeam = 1'000;
constexpr size_t kMaxWaitingSegments = 1'000;  // For each team.
constexpr uint64_t kMaxSequence = uint64_t{1} << 40;

}  // namespace caravan
