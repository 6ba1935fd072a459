#include "engine/journal/fold/membership.h"

#include <algorithm>
#include <tuple>

#include "engine/support/json_fields.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

struct Choices {
  v1::EventId last;
  bool replaced = false;
  bool revoked = false;
};

absl::Status SettlePath(const EventStore& store, const Choices* choices, Member& member) {
  Place end;
  if (choices != nullptr) {
    member.cut = choices->replaced || choices->revoked;
    if (choices->replaced) member.access = v1::ACCESS_REPLACED;
    if (choices->revoked) member.access = v1::ACCESS_REVOKED;
    ASSIGN_OR_RETURN(const std::optional<Place> chosen, store.Find(choices->last));
    if (!chosen) {
      // What is here, up to any fork and short of the chosen event, is taken to lead to it.
      member.incomplete = true;
      end = Follow(store.branches(), member.key(), {}).end;
      end.sequence = std::min(end.sequence, std::max<uint64_t>(choices->last.sequence(), 1) - 1);
      if (end.sequence > 0) member.path = PathTo(store.branches(), end);
      return absl::OkStatus();
    }
    end = *chosen;
  }
  if (!member.cut) {
    const Continuation rest = Follow(store.branches(), member.key(), end);
    end = rest.end;
    member.first_side = rest.first_side;
  }
  member.path = PathTo(store.branches(), end);
  return absl::OkStatus();
}

void FollowQuery(const ServerEvent& server, std::vector<TeamQuery>& queries) {
  const std::string& closes = server.event.query().closes();
  if (closes.empty()) queries.push_back({server});
  for (TeamQuery& query : queries) {
    if (query.asked.id.hash() == closes) query.closed = server.event;
  }
}

}  // namespace

const char* AccessName(v1::Access access) { return Word<kAccessNames>(access).text(); }

const Member* Membership::Find(absl::string_view key) const {
  const auto found = std::find_if(members.begin(), members.end(),
                                  [key](const Member& member) { return member.key() == key; });
  return found == members.end() ? nullptr : &*found;
}

const Member* Membership::Lead() const {
  const auto found = std::find_if(members.rbegin(), members.rend(), [](const Member& member) {
    return member.enrolment.role() == v1::ROLE_LEAD;
  });
  return found == members.rend() ? nullptr : &*found;
}

absl::StatusOr<std::vector<ServerEvent>> ReadServerChain(const EventStore& store,
                                                         EventStore::Which which) {
  // Along a chain, each event takes the latest time so far, so a clock set back reorders nothing.
  std::map<std::tuple<int64_t, uint64_t, std::string>, ServerEvent> ordered;
  std::map<int64_t, std::map<uint64_t, int64_t>> latest;  // By branch and sequence.
  for (const auto& entry : store.branches()) {
    const Branch& branch = entry.second;
    if (branch.writer != store.identity().server_key) continue;
    int64_t time = branch.parent == 0
                       ? INT64_MIN
                       : std::prev(latest[branch.parent].lower_bound(branch.first))->second;
    latest[branch.id][0] = time;
    RETURN_IF_ERROR(store.ForEach(
        {branch.id, branch.first, branch.last}, which, [&](const StoredEvent& stored) {
          v1::Event event;
          if (!stored.Parse(event))
            return Damaged("server event ", ShortName(stored.hash), " cannot be read");
          latest[branch.id][stored.place.sequence] = time = std::max(time, event.unix_ms());
          ordered[{time, stored.place.sequence, std::string(stored.hash)}] = {
              stored.Id(), stored.place, std::move(event)};
          return absl::OkStatus();
        }));
  }
  std::vector<ServerEvent> events;
  events.reserve(ordered.size());
  for (auto& entry : ordered) events.push_back(std::move(entry.second));
  return events;
}

absl::StatusOr<std::vector<v1::Event>> ReadServerEvents(const EventStore& store,
                                                        EventStore::Which which) {
  ASSIGN_OR_RETURN(std::vector<ServerEvent> chain, ReadServerChain(store, which));
  std::vector<v1::Event> events;
  events.reserve(chain.size());
  for (ServerEvent& entry : chain) events.push_back(std::move(entry.event));
  return events;
}

const char* RoleName(v1::Role role) {
  return Word<kRoleNames>(v1::Role_IsValid(role) ? role : v1::ROLE_LEAD).text();
}

absl::StatusOr<Membership> FoldMembership(const EventStore& store) {
  ASSIGN_OR_RETURN(const auto events, ReadServerChain(store, EventStore::Which::kSteering));
  Membership membership;
  std::map<std::string, Choices> choices;
  size_t rulings = 0;
  for (const auto& entry : store.branches()) {
    const Branch& branch = entry.second;
    if (branch.writer == store.identity().server_key &&
        branch.last > membership.server_end.sequence) {
      membership.server_end = {branch.id, branch.last};
    }
  }
  for (const ServerEvent& server : events) {
    const v1::Event& event = server.event;
    if (event.has_enrolment() && membership.Find(event.enrolment().device()) == nullptr) {
      Member& member = membership.members.emplace_back();
      member.enrolment = event.enrolment();
      member.enrolled_ms = event.unix_ms();
      member.number = membership.members.size() - 1;
    } else if (event.has_decision()) {
      membership.imports.push_back(server);
    } else if (event.has_branch_choice()) {
      const v1::BranchChoice& choice = event.branch_choice();
      Choices& theirs = choices[choice.last().writer()];
      // A restored server may cut a tablet off a second time, knowing less than it did at first.
      ASSIGN_OR_RETURN(const std::optional<Place> earlier, store.Find(theirs.last));
      const bool stands = earlier && (theirs.replaced || theirs.revoked) &&
                          choice.cause() != v1::BranchChoice::CAUSE_RULING;
      if (!stands) theirs.last = choice.last();
      theirs.replaced |= choice.cause() == v1::BranchChoice::CAUSE_REPLACED;
      theirs.revoked |= choice.cause() == v1::BranchChoice::CAUSE_REVOKED;
    } else if (event.has_lab_results()) {
      for (const v1::LabResult& result : event.lab_results().results()) {
        if (result.counts().positive() > 0)
          membership.confirmed.emplace_back(event.unix_ms(), result.psu());
      }
    } else if (event.has_wave_piece()) {
      membership.wave_pieces.push_back(event.wave_piece());
    } else if (event.has_query()) {
      FollowQuery(server, membership.queries);
    } else if (event.has_naming()) {
      membership.names[event.naming().device()] = event.naming().name();
    } else if (event.has_ruling()) {
      for (const v1::EventId& id : event.ruling().events()) {
        membership.rulings[id.hash()] = {event.ruling().adopt(), event.ruling().why(), ++rulings};
      }
    }
  }

  std::stable_sort(membership.members.begin(), membership.members.end(),
                   [](const Member& a, const Member& b) {
                     // Epochs tie only across a restore, where no sequence joins the two.
                     return std::pair(a.enrolment.epoch(), a.enrolled_ms) <
                            std::pair(b.enrolment.epoch(), b.enrolled_ms);
                   });
  for (Member& member : membership.members) {
    if (member.enrolment.role() == v1::ROLE_LEAD && &member != membership.Lead()) {
      member.access = v1::ACCESS_REPLACED;
    }
    const auto theirs = choices.find(member.key());
    RETURN_IF_ERROR(SettlePath(store, theirs == choices.end() ? nullptr : &theirs->second, member));
  }
  return membership;
}

}  // namespace caravan
