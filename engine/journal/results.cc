#include "engine/journal/results.h"

#include <algorithm>

#include "engine/journal/field_checks.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

class ResultsFold {
 public:
  explicit ResultsFold(const TeamJournal& journal) : journal_(journal) {}

  absl::StatusOr<Results> Finish() && {
    const EventStore& store = journal_.store();
    for (const Member& member : journal_.standing().members) {
      for (const Run& run : member.path) {
        RETURN_IF_ERROR(store.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& event) {
          Count(event);
          return absl::OkStatus();
        }));
      }
    }
    if (results_.stops.size() != journal_.route().visits().size()) {
      return Damaged("the journal of ", journal_.team(), " is inconsistent; run `caravan verify`");
    }
    for (const auto& entry : store.branches()) RETURN_IF_ERROR(ListOffPath(entry.second));
    ApplyRulings();
    return std::move(results_);
  }

 private:
  static Record ReadRecord(const StoredEvent& stored) {
    Record record = {stored.Id(), {}};
    if (!stored.Parse(record.event)) record.event.Clear();
    return record;
  }

  void SetAside(Record record, Place place, const char* cause, absl::string_view detail) {
    results_.uncounted.push_back(
        {std::move(record), place, cause, std::string(detail), Fate::kWaiting, ""});
  }

  void Count(const StoredEvent& stored) {
    Record record = ReadRecord(stored);
    const std::vector<Visit>& visits = journal_.route().visits();
    const size_t next = results_.stops.size();
    if (next < visits.size() && visits[next].event == stored.place) {
      results_.stops.push_back({std::move(record), std::nullopt});
    } else if (record.event.has_decision()) {
      const auto why = journal_.unreplayed().find(record.id.hash());
      SetAside(std::move(record), stored.place, "does_not_replay",
               why == journal_.unreplayed().end() ? "only a lead tablet decides" : why->second);
    } else if (!record.event.has_correction()) {
      SetAside(std::move(record), stored.place, "unreadable",
               "this version of Caravan cannot read it");
    } else if (const absl::Status status = Correct(record); !status.ok()) {
      SetAside(std::move(record), stored.place, "does_not_replay", status.message());
    }
  }

  absl::Status Correct(Record& record) {
    const v1::Correction& correction = record.event.correction();
    RETURN_IF_ERROR(CheckCounts(correction.counts()));
    RETURN_IF_ERROR(CheckNote(correction.why()));
    const std::optional<size_t> visit = journal_.route().FindVisit(correction.psu());
    if (!visit || *visit >= results_.stops.size()) {
      return Refused("it corrects PSU ", correction.psu(), ", which had not been closed");
    }
    StopResult& stop = results_.stops[*visit];
    if (correction.supersedes().hash() != stop.in_force().id.hash()) {
      NoteConflict(record, stop.in_force(), "replaces");
    }
    stop.correction = std::move(record);
    ++stop.corrections;
    return absl::OkStatus();
  }

  void NoteConflict(const Record& winner, const Record& loser, absl::string_view verb) {
    results_.conflicts.push_back(absl::StrCat("PSU ", winner.psu(), ": record ",
                                              ShortName(winner.id.hash()), " ", verb, " record ",
                                              ShortName(loser.id.hash())));
  }

  absl::Status ListOffPath(const Branch& branch) {
    if (branch.writer == journal_.store().identity().server_key) return absl::OkStatus();
    Run rest = {branch.id, branch.first, branch.last};
    const char* cause = "unknown_tablet";
    const char* detail = "its tablet is not enrolled for this team";
    if (const Member* member = journal_.standing().Find(branch.writer)) {
      for (const Run& run : member->path) {
        if (run.branch == branch.id) rest.first = run.last + 1;
      }
      cause = "forked";
      detail = "its tablet wrote two different histories, as after a restore from a backup";
      if (member->access == v1::ACCESS_REPLACED) {
        cause = "replaced";
        detail = "it had not reached the server when its tablet was replaced";
      } else if (member->access == v1::ACCESS_REVOKED) {
        cause = "revoked";
        detail = "it had not reached the server when its tablet was revoked";
      }
    }
    return journal_.store().ForEach(rest, EventStore::Which::kAll, [&](const StoredEvent& event) {
      SetAside(ReadRecord(event), event.place, cause, detail);
      return absl::OkStatus();
    });
  }

  // A ruling beats every tablet, and a later ruling an earlier one.
  void ApplyRulings() {
    std::map<size_t, Uncounted*> adopted;
    for (Uncounted& item : results_.uncounted) {
      const auto ruling = journal_.standing().rulings.find(item.record.id.hash());
      if (ruling == journal_.standing().rulings.end()) continue;
      item.fate = Fate::kWeightZero;
      item.ruling = ruling->second.why;
      if (ruling->second.adopt) adopted[ruling->second.order] = &item;
    }
    for (const auto& entry : adopted) {
      Uncounted& item = *entry.second;
      const std::optional<size_t> visit = journal_.route().FindVisit(item.record.psu());
      const v1::Counts* counts = item.record.counts();
      if (!visit || counts == nullptr || !CheckCounts(*counts).ok()) continue;
      StopResult& stop = results_.stops[*visit];
      if (stop.correction && !stop.adopted) {
        NoteConflict(item.record, *stop.correction, "was adopted by a ruling, and so overrides");
      }
      stop.correction = item.record;
      stop.adopted = true;
      ++stop.corrections;
      item.fate = Fate::kAdopted;
    }
  }

  const TeamJournal& journal_;
  Results results_;
};

}  // namespace

const std::string& Record::psu() const {
  return event.has_correction() ? event.correction().psu() : event.decision().psu();
}

const v1::Counts* Record::counts() const {
  if (event.has_correction()) return &event.correction().counts();
  return event.decision().has_close() ? &event.decision().close().counts() : nullptr;
}

const char* FateName(Fate fate) {
  if (fate == Fate::kWaiting) return "waiting";
  return fate == Fate::kAdopted ? "adopted" : "weight_zero";
}

uint64_t Results::quarantined() const {
  return static_cast<uint64_t>(
      std::count_if(uncounted.begin(), uncounted.end(),
                    [](const Uncounted& item) { return item.fate == Fate::kWaiting; }));
}

absl::StatusOr<Results> FoldResults(const TeamJournal& journal) {
  return ResultsFold(journal).Finish();
}

}  // namespace caravan
