#include "engine/journal/fold/team_journal.h"

#include <algorithm>

#include "engine/journal/fold/cutoff.h"
#include "engine/journal/fold/waves.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

bool Extends(const std::vector<Run>& now, const std::vector<Run>& before) {
  if (before.empty()) return true;
  const size_t last = before.size() - 1;
  return now.size() > last && std::equal(before.begin(), before.end() - 1, now.begin()) &&
         now[last].branch == before[last].branch && now[last].last >= before[last].last;
}

}  // namespace

std::unique_ptr<TeamJournal> TeamJournal::CopyFor(Database* database) const {
  std::unique_ptr<TeamJournal> copy(new TeamJournal(*this));
  copy->store_.set_database(database);
  copy->sound_ = false;  // If it is refreshed, it makes a route of its own.
  return copy;
}

void TeamJournal::CutAt(int64_t cutoff_ms, CutoffPoints points) {
  cutoff_ms_ = cutoff_ms;
  cutoff_points_ = std::move(points);
  points_given_ = true;
  sound_ = false;
}

absl::Status TeamJournal::Refresh() {
  RETURN_IF_ERROR(store_.Load());
  ASSIGN_OR_RETURN(membership_, FoldMembership(store_));
  RETURN_IF_ERROR(TakeWaves());
  std::vector<Run> runs;
  for (const Member& member : membership_.members) {
    if (member.enrolment.role() != v1::ROLE_LEAD) continue;
    runs.insert(runs.end(), member.path.begin(), member.path.end());
  }

  if (cutoff_ms_ != INT64_MAX && !points_given_) {
    ASSIGN_OR_RETURN(const ChainDates dates, ChainDates::Read(store_, membership_));
    cutoff_points_ = dates.PointsAt(cutoff_ms_);
    sound_ = false;  // A new record can move a point past earlier ones.
  }

  std::vector<std::string> confirmed;
  for (const auto& positive : membership_.confirmed) {
    if (positive.first <= cutoff_ms_) confirmed.push_back(positive.second);
  }

  // Imports end the stops of a fixed-size sample that are left after every tablet's decisions.
  const size_t imports = route_->adapts() ? 0 : membership_.imports.size();
  if (imports != imports_ || (imports > 0 && runs != replayed_)) sound_ = false;
  imports_ = imports;

  if (!sound_ || confirmed != confirmed_ || rollbacks_ != store_.database().rollbacks() ||
      !Extends(runs, replayed_)) {
    confirmed_ = std::move(confirmed);
    route_ = Route::For(plan_.get(), confirmed_);
    unreplayed_.clear();
    replayed_.clear();
    rollbacks_ = store_.database().rollbacks();
  }
  sound_ = false;
  for (size_t i = replayed_.empty() ? 0 : replayed_.size() - 1; i < runs.size(); ++i) {
    Run fresh = runs[i];
    if (i < replayed_.size()) fresh.first = replayed_[i].last + 1;
    if (fresh.first <= fresh.last) RETURN_IF_ERROR(Replay(fresh));
  }
  for (size_t i = 0; i < imports; ++i) {
    const ServerEvent& imported = membership_.imports[i];
    if (imported.event.unix_ms() <= cutoff_ms_ && route_->OpenStop(imported.event.decision().psu()))
      route_->Apply(imported.event.decision(), imported.place).IgnoreError();
  }
  replayed_ = std::move(runs);
  sound_ = true;
  return absl::OkStatus();
}

absl::Status TeamJournal::TakeWaves() {
  const size_t pieces = membership_.wave_pieces.size();
  if (pieces == wave_pieces_ && (pieces == 0 || rollbacks_ == store_.database().rollbacks()))
    return absl::OkStatus();
  ASSIGN_OR_RETURN(TeamPlan plan, WithWaves(*frozen_, AssembleWaves(membership_.wave_pieces)));
  plan_ = std::make_shared<const TeamPlan>(std::move(plan));
  wave_pieces_ = pieces;
  sound_ = false;  // The route points into the plan that is gone.
  return absl::OkStatus();
}

bool TeamJournal::IsBeforeCutoff(const StoredEvent& event) const {
  if (cutoff_ms_ == INT64_MAX) return true;
  const auto point = cutoff_points_.find(event.writer);
  return point != cutoff_points_.end() && event.place.sequence <= point->second;
}

absl::Status TeamJournal::Replay(Run run) {
  v1::Event event;
  return store_.ForEach(run, EventStore::Which::kSteering, [&](const StoredEvent& stored) {
    if (!IsBeforeCutoff(stored) || !stored.Parse(event)) return absl::OkStatus();
    if (event.has_correction()) route_->Reopen(event.correction());
    if (!event.has_decision()) return absl::OkStatus();
    const absl::Status replayed = route_->Apply(event.decision(), stored.place);
    if (!replayed.ok()) unreplayed_[std::string(stored.hash)] = std::string(replayed.message());
    return absl::OkStatus();
  });
}

}  // namespace caravan
