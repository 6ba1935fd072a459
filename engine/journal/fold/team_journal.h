// Plan + events -> state, for one team. The state depends on which events are stored, and not on
// the order in which they came.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/journal/fold/membership.h"
#include "engine/journal/routes/route.h"
#include "engine/journal/storage/event_store.h"

namespace caravan {

class TeamJournal {
 public:
  // `database` must outlive the journal.
  TeamJournal(Database* database, JournalIdentity identity, TeamPlan plan)
      : TeamJournal(database, std::move(identity),
                    std::make_shared<const TeamPlan>(std::move(plan))) {}
  TeamJournal(Database* database, JournalIdentity identity, std::shared_ptr<const TeamPlan> plan)
      : store_(database, std::move(identity)),
        frozen_(std::move(plan)),
        plan_(frozen_),
        route_(Route::For(plan_.get())) {}
  TeamJournal& operator=(const TeamJournal&) = delete;

  // The same state, read through another connection to the same file. It shares the plan and the
  // route, so this journal must not be refreshed while the copy lives.
  std::unique_ptr<TeamJournal> CopyFor(Database* database) const;

  // Brings the state up to the store. Call it at the start of a transaction and after adding
  // events. Where the route has only grown, it replays only the new decisions.
  absl::Status Refresh();

  // From the next Refresh() on, field and laboratory records written after this are passed over.
  void set_cutoff_ms(int64_t cutoff_ms) {
    sound_ &= cutoff_ms == cutoff_ms_;
    cutoff_ms_ = cutoff_ms;
    points_given_ = false;
  }
  // The same, where ChainDates has already given each tablet's last sequence number by then.
  void CutAt(int64_t cutoff_ms, std::map<std::string, uint64_t, std::less<>> points);
  int64_t cutoff_ms() const { return cutoff_ms_; }
  // Of a tablet's counted event.
  bool IsBeforeCutoff(const StoredEvent& event) const;

  EventStore& store() { return store_; }
  const EventStore& store() const { return store_; }
  const std::string& team() const { return store_.identity().team; }
  // With the waves so far. A Refresh() that finds a new wave replaces it.
  const TeamPlan& plan() const { return *plan_; }
  const std::shared_ptr<const TeamPlan>& frozen_plan() const { return frozen_; }
  const Membership& membership() const { return membership_; }
  const Membership& standing() const { return membership_; }  // Its released name.
  const Route& route() const { return *route_; }

  // Decisions on a counted path that did not replay, by event hash, each with the reason.
  const std::map<std::string, std::string>& unreplayed() const { return unreplayed_; }

 private:
  TeamJournal(const TeamJournal&) = default;
  absl::Status TakeWaves();
  absl::Status Replay(Run run);

  EventStore store_;
  std::shared_ptr<const TeamPlan> frozen_;
  std::shared_ptr<const TeamPlan> plan_;
  size_t wave_pieces_ = 0;  // What plan_ was made from.
  Membership membership_;
  std::shared_ptr<Route> route_;
  std::map<std::string, std::string> unreplayed_;
  std::vector<Run> replayed_;           // What route_ was made from.
  std::vector<std::string> confirmed_;  // And the late positives that it knew of.
  size_t imports_ = 0;                  // And how many imports.
  int64_t cutoff_ms_ = INT64_MAX;
  std::map<std::string, uint64_t, std::less<>> cutoff_points_;  // The last sequence of each tablet.
  uint64_t rollbacks_ = 0;                                      // The database's count when it was.
  bool points_given_ = false;
  bool sound_ = true;  // False after a replay that broke off.
};

}  // namespace caravan
