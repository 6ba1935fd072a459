// Who belongs to a team and which of their events may count, as the server's chain tells it.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "caravan/v1/sync.pb.h"
#include "engine/journal/storage/event_store.h"

namespace caravan {

// "in_service", "replaced" or "revoked".
inline constexpr std::array<const char*, 3> kAccessNames = {"in_service", "replaced", "revoked"};
const char* AccessName(v1::Access access);

// "lead" or "helper".
inline constexpr std::array<const char*, 3> kRoleNames = {"lead", "lead", "helper"};
const char* RoleName(v1::Role role);

struct Member {
  v1::Enrolment enrolment;
  int64_t enrolled_ms = 0;
  v1::Access access = v1::ACCESS_IN_SERVICE;
  bool cut = false;         // The server has fixed where its counted events end.
  Path path;                // Its events that may count.
  Place first_side;         // Not {0, 0} if its chain forks after `path` and no side is chosen yet.
  bool incomplete = false;  // The chosen branch has not all arrived.
  size_t number = 0;        // In the order of enrolment, from 0.

  const std::string& key() const { return enrolment.device(); }
};

struct EventRuling {
  bool adopt = false;
  std::string why;
  size_t order = 0;  // Later rulings have higher numbers.
};

struct ServerEvent {
  v1::EventId id;
  Place place;
  v1::Event event;
};

struct TeamQuery {
  ServerEvent asked;
  std::optional<v1::Event> closed = {};
};

struct Membership {
  std::vector<Member> members;                 // By epoch, and then by order of enrolment.
  std::map<std::string, EventRuling> rulings;  // By event hash.
  // ACS over people: when the laboratory found whom positive.
  std::vector<std::pair<int64_t, std::string>> confirmed;
  Place server_end;                       // Where the server writes next.
  std::vector<ServerEvent> imports = {};  // The Decisions that the server has written, in order.
  std::vector<v1::WavePiece> wave_pieces = {};
  std::vector<TeamQuery> queries = {};  // Oldest first.
  // What the coordinator calls each tablet, by its key, and the team, under the empty key.
  std::map<std::string, std::string> names = {};

  const Member* Find(absl::string_view key) const;
  // The latest lead, whether or not it is still in service.
  const Member* Lead() const;
};

// A server restored from a backup may have forked its own chain. Every branch of it counts. No
// sequence joins two branches, so only between them does the server's clock give the order.
absl::StatusOr<std::vector<ServerEvent>> ReadServerChain(const EventStore& store,
                                                         EventStore::Which which);
// The same, without the events' ids.
absl::StatusOr<std::vector<v1::Event>> ReadServerEvents(const EventStore& store,
                                                        EventStore::Which which);

absl::StatusOr<Membership> FoldMembership(const EventStore& store);

// Their released names.
using Standing = Membership;
inline absl::StatusOr<Membership> FoldStanding(const EventStore& store) {
  return FoldMembership(store);
}

}  // namespace caravan
