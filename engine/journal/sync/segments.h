// Moving events between stores, as sealed segments. Sync and bundles both use this.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/journal/storage/event_store.h"

namespace caravan {

using Segments = google::protobuf::RepeatedPtrField<v1::Segment>;

// For each branch, the last sequence number that the other side is known to hold.
using Held = std::map<int64_t, uint64_t>;
void NoteHeld(const Branches& branches, Place place, Held& held);
// On a tablet: what the server is known to hold.
Held SharedWithServer(const Branches& branches);

// Appends to `out` the events past `held`: the server's chain first, then `key`'s own. It stops
// once `max_bytes` are used, and returns whether any remain. `key` seals its own chain, and every
// chain if it is the server's; other chains go out under the seals that they came with.
absl::StatusOr<bool> PackSegments(const EventStore& store, const Held& held, const SigningKey& key,
                                  size_t max_bytes, Segments* out);

// A segment whose size and seal have been checked. It borrows the segment.
struct SealedSegment {
  const v1::Segment* segment = nullptr;
  std::vector<std::string> hashes;

  v1::EventId LastId() const;
};

// Needs no store, so a server can do it outside its lock.
absl::StatusOr<SealedSegment> CheckSeal(const v1::Segment& segment, absl::string_view server_key);

bool SealHolds(absl::string_view writer, absl::string_view server_key, absl::string_view hash,
               absl::string_view seal);

// Stores a segment, and any waiting ones that it lets in. Returns where it ends, or nothing if the
// event before it is not here: then it waits for that one.
absl::StatusOr<std::optional<Place>> StoreSegment(EventStore& store, const SealedSegment& sealed);

// Events that must arrive before waiting ones can be used.
struct Gap {
  std::string writer;
  uint64_t first = 0;
  uint64_t last = 0;

  std::string Text() const;
};
absl::StatusOr<std::vector<Gap>> FindGaps(const EventStore& store);

uint64_t CountEvents(const Branches& branches, absl::string_view except_writer);

}  // namespace caravan
