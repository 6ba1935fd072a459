#include "server/store/verify.h"

#include "absl/strings/escaping.h"
#include "engine/journal/sync/segments.h"
#include "engine/support/status.h"
#include "server/store/audit_log.h"

namespace caravan {
namespace {

enum class Depth { kHashes, kSeals };

std::string EventName(const EventStore& events, const Branch& branch, uint64_t sequence) {
  const bool server = branch.writer == events.identity().server_key;
  return absl::StrCat(events.identity().team, ": event ", sequence, " of ",
                      server ? "the server" : "tablet " + ShortName(branch.writer));
}

// Stops at the branch's first fault.
absl::Status CheckBranch(const EventStore& events, const Branch& branch, Depth depth) {
  const std::string& server_key = events.identity().server_key;
  ASSIGN_OR_RETURN(const v1::EventId start,
                   events.IdAt(branch.writer, {branch.parent, branch.first - 1}));
  std::string hash = start.hash();
  uint64_t next = branch.first;
  const auto fault = [&](absl::string_view what) {
    return Damaged(EventName(events, branch, next), " ", what);
  };
  RETURN_IF_ERROR(events.ForEach(
      {branch.id, 0, INT64_MAX}, EventStore::Which::kAll, [&](const StoredEvent& event) {
        if (event.place.sequence != next) return fault("is missing");
        if (next > branch.last) return fault("lies past the recorded end of its chain");
        hash = EventHash(hash, event.payload);
        if (hash != event.hash || (next == branch.last && hash != branch.last_hash)) {
          return fault(absl::StrCat("(record ", ShortName(event.hash), ") has been altered"));
        }
        if (depth == Depth::kSeals) {
          if (event.steers != Steers(event.payload)) return fault("is indexed wrongly");
          const bool needs_seal = next == branch.last && branch.writer != server_key;
          if ((needs_seal || !event.seal.empty()) &&
              !SealHolds(branch.writer, server_key, hash, event.seal)) {
            return fault("has a bad seal: it, or one before it, has been altered");
          }
        }
        ++next;
        return absl::OkStatus();
      }));
  return next > branch.last ? absl::OkStatus() : fault("is missing");
}

absl::Status VerifyTeam(Survey& survey, const std::string& team, Verification& report) {
  EventStore events(&survey.database(), {team, survey.key().public_key(), survey.plan_hash()});
  RETURN_IF_ERROR(events.Load());
  report.events += CountEvents(events.branches(), survey.key().public_key());
  const size_t faults_before = report.faults.size();
  for (const auto& [id, branch] : events.branches()) {
    absl::Status status = CheckBranch(events, branch, Depth::kSeals);
    if (!status.ok() && !absl::IsDataLoss(status)) return status;
    if (!status.ok()) report.faults.emplace_back(status.message());
  }
  if (report.faults.size() > faults_before) return absl::OkStatus();

  ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(team));
  ASSIGN_OR_RETURN(const Results results, FoldResults(*journal));
  journal->route().ForEachDraw([&](const Draw&) { ++report.draws; });
  for (const Uncounted& item : results.uncounted) {
    if (item.cause != "does_not_replay" || item.fate != Fate::kWaiting) continue;
    report.faults.push_back(absl::StrCat(
        EventName(events, events.branches().at(item.place.branch), item.place.sequence),
        " (record ", ShortName(item.record.id.hash()),
        ") does not replay, and awaits a ruling: ", item.detail));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckHashes(const EventStore& events) {
  for (const auto& [id, branch] : events.branches())
    RETURN_IF_ERROR(At("run `caravan verify`", CheckBranch(events, branch, Depth::kHashes)));
  return absl::OkStatus();
}

absl::Status HashesWhenFolded(const std::vector<TeamState>& teams) {
  for (const TeamState& team : teams) RETURN_IF_ERROR(team.folded().hashes);
  return absl::OkStatus();
}

absl::Status CheckHashes(const std::vector<TeamState>& teams) {
  RETURN_IF_ERROR(HashesWhenFolded(teams));
  for (const TeamState& team : teams) {
    if (!team.just_folded()) RETURN_IF_ERROR(CheckHashes(team.journal->store()));
  }
  return absl::OkStatus();
}

absl::StatusOr<Verification> Verify(Survey& survey, absl::string_view audit_head) {
  if (const absl::Status planned = survey.NeedPlan(); CauseOf(planned) != "no_plan")
    RETURN_IF_ERROR(planned);
  Verification report;
  report.plan_hash = absl::BytesToHexString(survey.plan_hash());
  Database& database = survey.database();
  RETURN_IF_ERROR(database.Read([&]() -> absl::Status {
    RETURN_IF_ERROR(database.ForEach("PRAGMA integrity_check", {}, [&](const SqlRow& row) {
      if (row.Bytes(0) != "ok") report.faults.push_back("the file: " + row.Text(0));
      return absl::OkStatus();
    }));
    ASSIGN_OR_RETURN(const int64_t strays,
                     database.Integer("SELECT count(*) FROM events WHERE branch NOT IN "
                                      "(SELECT id FROM branches)"));
    if (strays > 0) report.faults.push_back(absl::StrCat(strays, " events have lost their chain"));
    ASSIGN_OR_RETURN(const AuditCheck audit, CheckAudit(database, audit_head));
    report.audit_entries = audit.entries;
    report.audit_head = audit.head;
    report.faults.insert(report.faults.end(), audit.faults.begin(), audit.faults.end());
    for (const std::string& team : survey.plan().teams()) {
      absl::Status status = VerifyTeam(survey, team, report);
      if (!status.ok() && !absl::IsDataLoss(status)) return status;
      if (!status.ok()) report.faults.emplace_back(At(team, status).message());
    }
    return absl::OkStatus();
  }));
  return report;
}

}  // namespace caravan
