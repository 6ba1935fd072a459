#include "engine/journal/sync/segments.h"

#include <algorithm>

#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kSealPurpose[] = "seal";
constexpr size_t kSegmentOverhead = 150;  // Writer, hash, seal and framing.

// Packs one segment from the start of `run`, and returns its last sequence number.
absl::StatusOr<uint64_t> PackOne(const EventStore& store, Run run, const SigningKey& key,
                                 size_t max_bytes, size_t& used, v1::Segment& segment) {
  const Branch& branch = store.branches().at(run.branch);
  const bool may_seal =
      key.public_key() == branch.writer || key.public_key() == store.identity().server_key;
  const Place before = {run.first == branch.first ? branch.parent : branch.id, run.first - 1};
  ASSIGN_OR_RETURN(*segment.mutable_after(), store.IdAt(branch.writer, before));
  used += kSegmentOverhead;
  size_t size = 0;
  const absl::Status status =
      store.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& event) {
        segment.add_events(std::string(event.payload));
        size += event.payload.size() + 3;
        const bool full = used + size >= max_bytes || size >= kMaxBatchBytes ||
                          static_cast<size_t>(segment.events_size()) == kMaxSegmentEvents;
        if (may_seal ? !full && event.place.sequence < run.last : event.seal.empty()) {
          return absl::OkStatus();
        }
        segment.set_seal(may_seal ? key.Sign(kSealPurpose, event.hash) : std::string(event.seal));
        return absl::CancelledError();  // Ends the scan.
      });
  if (status.ok()) return Damaged("the journal of ", ShortName(branch.writer), " lacks a seal");
  if (!absl::IsCancelled(status)) return status;
  used += size;
  return before.sequence + static_cast<uint64_t>(segment.events_size());
}

absl::StatusOr<Place> AddAll(EventStore& store, const SealedSegment& sealed, Place place) {
  const v1::Segment& segment = *sealed.segment;
  for (int i = 0; i < segment.events_size(); ++i) {
    const absl::string_view seal =
        i + 1 == segment.events_size() ? absl::string_view(segment.seal()) : "";
    ASSIGN_OR_RETURN(
        place, store.Add(segment.after().writer(), place, sealed.hashes[static_cast<size_t>(i)],
                         segment.events(i), seal));
  }
  RETURN_IF_ERROR(store.Flush());
  return place;
}

absl::Status ForEachWaiting(const EventStore& store,
                            absl::FunctionRef<absl::Status(const v1::Segment&)> visit) {
  return store.database().ForEach("SELECT segment FROM waiting WHERE team = ?",
                                  {store.identity().team}, [&](const SqlRow& row) {
                                    v1::Segment segment;
                                    if (!segment.ParseFromString(row.Text(0)))
                                      return Damaged("a waiting segment is damaged");
                                    return visit(segment);
                                  });
}

absl::Status AdmitWaiting(EventStore& store) {
  while (true) {
    std::vector<std::string> admitted;
    RETURN_IF_ERROR(ForEachWaiting(store, [&](const v1::Segment& segment) -> absl::Status {
      ASSIGN_OR_RETURN(const std::optional<Place> after, store.Find(segment.after()));
      if (!after) return absl::OkStatus();
      ASSIGN_OR_RETURN(const SealedSegment sealed, CheckSeal(segment, store.identity().server_key));
      admitted.push_back(sealed.hashes.back());
      return AddAll(store, sealed, *after).status();
    }));
    if (admitted.empty()) return absl::OkStatus();
    for (const std::string& hash : admitted) {
      RETURN_IF_ERROR(store.database().Run("DELETE FROM waiting WHERE team = ? AND last_hash = ?",
                                           {store.identity().team, Blob{hash}}));
    }
  }
}

absl::Status Park(EventStore& store, const SealedSegment& sealed) {
  Database& database = store.database();
  const std::string& team = store.identity().team;
  ASSIGN_OR_RETURN(const int64_t waiting,
                   database.Integer("SELECT count(*) FROM waiting WHERE team = ?", {team}));
  if (waiting >= static_cast<int64_t>(kMaxWaitingSegments)) {
    return OverLimit(
        "too many records are waiting for earlier ones; bring a whole bundle, or sync");
  }
  // Of two segments with one end, the longer holds the shorter.
  return database.Run(
      "INSERT INTO waiting VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET segment = excluded.segment "
      "WHERE length(excluded.segment) > length(segment)",
      {team, Blob{sealed.hashes.back()}, Blob{sealed.segment->SerializeAsString()}});
}

}  // namespace

void NoteHeld(const Branches& branches, Place place, Held& held) {
  for (const Run& run : PathTo(branches, place)) {
    held[run.branch] = std::max(held[run.branch], run.last);
  }
}

Held SharedWithServer(const Branches& branches) {
  Held held;
  for (const auto& entry : branches) held[entry.first] = entry.second.shared;
  return held;
}

absl::StatusOr<bool> PackSegments(const EventStore& store, const Held& held, const SigningKey& key,
                                  size_t max_bytes, Segments* out) {
  std::vector<const Branch*> order;
  for (const auto& entry : store.branches()) order.push_back(&entry.second);
  const auto rank = [&](const Branch* branch) {
    if (branch->writer == store.identity().server_key) return 0;
    return branch->writer == key.public_key() ? 1 : 2;
  };
  std::stable_sort(order.begin(), order.end(),
                   [&](const Branch* a, const Branch* b) { return rank(a) < rank(b); });

  size_t used = 0;
  for (const Branch* branch : order) {
    const auto known = held.find(branch->id);
    uint64_t sent = std::max(branch->first - 1, known == held.end() ? 0 : known->second);
    while (sent < branch->last) {
      if (used >= max_bytes) return true;
      ASSIGN_OR_RETURN(sent, PackOne(store, {branch->id, sent + 1, branch->last}, key, max_bytes,
                                     used, *out->Add()));
    }
  }
  return false;
}

v1::EventId SealedSegment::LastId() const {
  v1::EventId id = segment->after();
  id.set_sequence(id.sequence() + hashes.size());
  id.set_hash(hashes.back());
  return id;
}

absl::StatusOr<SealedSegment> CheckSeal(const v1::Segment& segment, absl::string_view server_key) {
  const v1::EventId& after = segment.after();
  if (after.writer().size() != kKeyBytes || after.hash().size() != kHashBytes ||
      after.sequence() > kMaxSequence || segment.events().empty()) {
    return Invalid("a segment of records is malformed");
  }
  if (static_cast<size_t>(segment.events_size()) > kMaxSegmentEvents ||
      segment.ByteSizeLong() > kMaxMessageBytes / 2) {
    return Invalid("a segment may hold up to ", kMaxSegmentEvents, " records and ",
                   kMaxMessageBytes / 2, " bytes");
  }
  SealedSegment sealed = {&segment, {}};
  sealed.hashes.reserve(static_cast<size_t>(segment.events_size()));
  for (const std::string& payload : segment.events()) {
    if (payload.size() > kMaxEventBytes) {
      return Invalid("a record may take up to ", kMaxEventBytes, " bytes, not ", payload.size());
    }
    sealed.hashes.push_back(
        EventHash(sealed.hashes.empty() ? after.hash() : sealed.hashes.back(), payload));
  }
  if (!SealHolds(after.writer(), server_key, sealed.hashes.back(), segment.seal())) {
    return absl::PermissionDeniedError(
        absl::StrCat("records said to be from ", ShortName(after.writer()), " lack its signature"));
  }
  return sealed;
}

bool SealHolds(absl::string_view writer, absl::string_view server_key, absl::string_view hash,
               absl::string_view seal) {
  return SignatureHolds(writer, kSealPurpose, hash, seal) ||
         SignatureHolds(server_key, kSealPurpose, hash, seal);
}

absl::StatusOr<std::optional<Place>> StoreSegment(EventStore& store, const SealedSegment& sealed) {
  ASSIGN_OR_RETURN(const std::optional<Place> known, store.Find(sealed.LastId()));
  if (known) return known;
  ASSIGN_OR_RETURN(const std::optional<Place> after, store.Find(sealed.segment->after()));
  if (!after) {
    RETURN_IF_ERROR(Park(store, sealed));
    return std::nullopt;
  }
  ASSIGN_OR_RETURN(const Place end, AddAll(store, sealed, *after));
  RETURN_IF_ERROR(AdmitWaiting(store));
  return end;
}

std::string Gap::Text() const {
  return absl::StrCat(
      first == last ? absl::StrCat("record ", last) : absl::StrCat("records ", first, " to ", last),
      " of ", ShortName(writer));
}

absl::StatusOr<std::vector<Gap>> FindGaps(const EventStore& store) {
  // For each writer and each start of a waiting segment, the furthest end.
  std::map<std::pair<std::string, uint64_t>, uint64_t> waiting;
  RETURN_IF_ERROR(ForEachWaiting(store, [&](const v1::Segment& segment) {
    uint64_t& end = waiting[{segment.after().writer(), segment.after().sequence()}];
    end = std::max(end, segment.after().sequence() + static_cast<uint64_t>(segment.events_size()));
    return absl::OkStatus();
  }));
  std::map<std::string, uint64_t> stored;
  for (const auto& entry : store.branches()) {
    stored[entry.second.writer] = std::max(stored[entry.second.writer], entry.second.last);
  }
  std::vector<Gap> gaps;
  std::map<std::string, uint64_t> reach = stored;
  for (const auto& entry : waiting) {
    const std::string& writer = entry.first.first;
    const uint64_t after = entry.first.second;
    if (after > reach[writer]) {
      gaps.push_back({writer, reach[writer] + 1, after});
    } else if (after <= stored[writer]) {
      gaps.push_back({writer, after, after});  // That number is here, but from another branch.
    }
    reach[writer] = std::max(reach[writer], entry.second);
  }
  return gaps;
}

uint64_t CountEvents(const Branches& branches, absl::string_view except_writer) {
  uint64_t count = 0;
  for (const auto& entry : branches) {
    if (entry.second.writer != except_writer) count += entry.second.last + 1 - entry.second.first;
  }
  return count;
}

}  // namespace caravan
