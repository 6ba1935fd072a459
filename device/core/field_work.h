// A team's actions. Each is one durable transaction: when it fails, nothing has changed.
#pragma once

#include <optional>
#include <string>

#include "device/core/tablet_store.h"
#include "engine/journal/sync/bundle.h"
#include "engine/support/arguments.h"

namespace caravan {

// The journal of a tablet that has finished joining. Call it inside a transaction.
absl::StatusOr<TeamJournal*> JoinedJournal(TabletStore& store);

// Whether the tablet is in service, by the server's last reply and by the journal.
absl::StatusOr<v1::Access> AccessOf(TabletStore& store, const TeamJournal& journal);

// The tablet's own entry, if it may write now; else why it may not.
absl::StatusOr<const Member*> Writer(TabletStore& store, const TeamJournal& journal);

enum class Intent { kSave, kCheckOnly };

// Has `compose` fill in an event, and appends it to the tablet's chain.
using Composer =
    absl::FunctionRef<absl::Status(const TeamJournal&, const Member& self, v1::Event&)>;
absl::Status WriteEvent(TabletStore& store, Environment& environment, Intent intent,
                        Composer compose);

// The same for several events, which are saved together.
absl::Status WriteEvents(
    TabletStore& store, Environment& environment, Intent intent,
    absl::FunctionRef<absl::Status(const TeamJournal&, const Member& self, std::vector<v1::Event>&)>
        compose);

absl::Status NeedLead(const Member& self);

// From `lat`, `lon` and `accuracy_m`, if they are given.
absl::StatusOr<std::optional<v1::Position>> ReadPosition(Arguments& arguments);

// Ends the current stop. `decision` needs only the PSU, the outcome and any position.
absl::Status Decide(TabletStore& store, Environment& environment, Intent intent,
                    v1::Decision decision);

// `correction` needs the PSU, the reason, and any contacts. `change` is given the counts in force,
// which are empty for a PSU that was unreachable.
absl::Status Correct(TabletStore& store, Environment& environment, Intent intent,
                     v1::Correction correction, absl::FunctionRef<void(v1::Counts&)> change);

// How far the server is known to hold each branch.
uint64_t CountUnsynced(const EventStore& events);

enum class BundleContent { kEverything, kUnsynced };
absl::StatusOr<std::string> MakeBundle(TabletStore& store, Environment& environment,
                                       BundleContent content);
absl::StatusOr<Ingested> TakeBundle(TabletStore& store, absl::string_view file);

}  // namespace caravan
