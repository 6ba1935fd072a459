#include "engine/journal/storage/event_store.h"

#include <algorithm>

#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {

v1::EventId StoredEvent::Id() const {
  v1::EventId id;
  id.set_writer(std::string(writer));
  id.set_sequence(place.sequence);
  id.set_hash(std::string(hash));
  return id;
}

bool Steers(absl::string_view payload) {
  v1::Event event;
  // What cannot be understood is flagged too, since a later version may steer by it.
  return !event.ParseFromArray(payload.data(), static_cast<int>(payload.size())) ||
         event.correction().reopens() || event.lab_results().reopens() ||
         !(event.has_correction() || event.has_person() || event.has_second_stage() ||
           event.has_household() || event.has_lab_results() || event.has_answers() ||
           event.has_form_part());
}

absl::Status EventStore::Load() {
  branches_.clear();
  moved_.clear();
  return database_->ForEach(
      "SELECT id, writer, parent, first, last, last_hash, shared FROM branches WHERE team = ? "
      "ORDER BY id",
      {identity_.team}, [&](const SqlRow& row) -> absl::Status {
        const auto number = [&](int column) { return static_cast<uint64_t>(row.Integer(column)); };
        Branch branch = {row.Integer(0), row.Text(1), row.Integer(2), number(3),
                         number(4),      row.Text(5), number(6)};
        if (branch.parent != 0 && !branches_.contains(branch.parent)) {
          return Damaged("the journal of ", identity_.team, " has lost branch ", branch.parent);
        }
        branches_[branch.id] = std::move(branch);
        return absl::OkStatus();
      });
}

std::string EventStore::Genesis(absl::string_view writer) const {
  return Hash({"genesis", identity_.server_key, identity_.plan_hash, identity_.team, writer});
}

absl::StatusOr<v1::EventId> EventStore::IdAt(absl::string_view writer, Place place) const {
  if (place.branch == 0) return StoredEvent{place, writer, Genesis(writer), "", ""}.Id();
  ASSIGN_OR_RETURN(const std::optional<std::string> hash,
                   database_->Bytes("SELECT hash FROM events WHERE branch = ? AND sequence = ?",
                                    {place.branch, place.sequence}));
  if (!hash) return Damaged("event ", place.sequence, " of ", ShortName(writer), " is gone");
  return StoredEvent{place, writer, *hash, "", ""}.Id();
}

absl::StatusOr<bool> EventStore::Holds(const Branch& branch, uint64_t sequence,
                                       absl::string_view hash) const {
  if (sequence < branch.first || sequence > branch.last) return false;
  if (sequence == branch.last) return hash == branch.last_hash;
  ASSIGN_OR_RETURN(const v1::EventId id, IdAt(branch.writer, {branch.id, sequence}));
  return id.hash() == hash;
}

absl::StatusOr<std::optional<Place>> EventStore::Find(const v1::EventId& id) const {
  if (id.sequence() == 0 && id.hash() == Genesis(id.writer())) return Place{};
  for (const auto& entry : branches_) {
    if (entry.second.writer != id.writer()) continue;
    ASSIGN_OR_RETURN(const bool holds, Holds(entry.second, id.sequence(), id.hash()));
    if (holds) return Place{entry.first, id.sequence()};
  }
  return std::nullopt;
}

absl::Status EventStore::ForEach(Run run, Which which, EventVisitor visit) const {
  const std::string& writer = branches_.at(run.branch).writer;
  return database_->ForEach(
      which == Which::kAll
          ? "SELECT sequence, hash, payload, seal, steers FROM events "
            "WHERE branch = ? AND sequence BETWEEN ? AND ? ORDER BY sequence"
          : "SELECT sequence, hash, payload, seal, steers FROM events INDEXED BY steering_events "
            "WHERE branch = ? AND sequence BETWEEN ? AND ? AND steers ORDER BY sequence",
      {run.branch, run.first, run.last}, [&](const SqlRow& row) {
        const Place place = {run.branch, static_cast<uint64_t>(row.Integer(0))};
        return visit(
            {place, writer, row.Bytes(1), row.Bytes(2), row.Bytes(3), row.Integer(4) != 0});
      });
}

absl::StatusOr<Branch*> EventStore::StartBranch(absl::string_view writer, Place after) {
  const auto theirs = [&](const auto& entry) { return entry.second.writer == writer; };
  if (std::count_if(branches_.begin(), branches_.end(), theirs) >=
      static_cast<std::ptrdiff_t>(kMaxBranchesPerWriter)) {
    return OverLimit("the journal of ", ShortName(writer), " has forked ", kMaxBranchesPerWriter,
                     " times; keep that tablet's store, and replace the tablet");
  }
  if (branches_.size() >= kMaxBranchesPerTeam) {
    return OverLimit("the journal of ", identity_.team, " has reached its limit of ",
                     kMaxBranchesPerTeam, " branches; keep that tablet's store");
  }
  RETURN_IF_ERROR(
      database_->Run("INSERT INTO branches VALUES (NULL, ?1, ?2, ?3, ?4 + 1, ?4, x'', 0)",
                     {identity_.team, Blob{writer}, after.branch, after.sequence}));
  const int64_t id = database_->last_row_id();
  return &(branches_[id] = {id, std::string(writer), after.branch, after.sequence + 1,
                            after.sequence, "", 0});
}

absl::StatusOr<Place> EventStore::Add(absl::string_view writer, Place place, absl::string_view hash,
                                      absl::string_view payload, absl::string_view seal) {
  const uint64_t sequence = place.sequence + 1;
  Branch* branch = place.branch == 0 ? nullptr : &branches_.at(place.branch);
  if (branch == nullptr || branch->last != place.sequence) {
    ASSIGN_OR_RETURN(const std::optional<Place> known,
                     Find(StoredEvent{{0, sequence}, writer, hash, "", ""}.Id()));
    if (known) return *known;
    ASSIGN_OR_RETURN(branch, StartBranch(writer, place));
  }
  RETURN_IF_ERROR(database_->Run(
      "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)",
      {branch->id, sequence, Steers(payload), Blob{hash}, Blob{payload}, Blob{seal}}));
  branch->last = sequence;
  branch->last_hash.assign(hash.data(), hash.size());
  if (moved_.empty() || moved_.back() != branch->id) moved_.push_back(branch->id);
  return Place{branch->id, sequence};
}

absl::Status EventStore::Flush() {
  for (const int64_t id : std::exchange(moved_, {})) {
    const Branch& branch = branches_.at(id);
    RETURN_IF_ERROR(
        database_->Run("UPDATE branches SET last = ?, last_hash = ?, shared = ? WHERE id = ?",
                       {branch.last, Blob{branch.last_hash}, branch.shared, id}));
  }
  return absl::OkStatus();
}

absl::StatusOr<Place> EventStore::Append(absl::string_view writer, Place place, v1::Event event,
                                         Moment now) {
  event.set_unix_ms(now.unix_ms);
  event.set_utc_offset_minutes(now.utc_offset_minutes);
  const std::string payload = event.SerializeAsString();
  if (payload.size() > kMaxEventBytes) {
    return Invalid("a record may take up to ", kMaxEventBytes, " bytes, not ", payload.size());
  }
  ASSIGN_OR_RETURN(const v1::EventId previous, IdAt(writer, place));
  ASSIGN_OR_RETURN(place, Add(writer, place, EventHash(previous.hash(), payload), payload, ""));
  RETURN_IF_ERROR(Flush());
  return place;
}

absl::Status EventStore::MarkShared(Place place) {
  for (const Run& run : PathTo(branches_, place)) {
    Branch& branch = branches_.at(run.branch);
    if (run.last <= branch.shared) continue;
    branch.shared = run.last;
    moved_.push_back(branch.id);
  }
  return Flush();
}

absl::Status EventStore::ForgetShared(absl::string_view writer) {
  for (auto& entry : branches_) {
    if (entry.second.writer != writer) continue;
    entry.second.shared = 0;
    moved_.push_back(entry.first);
  }
  return Flush();
}

}  // namespace caravan
