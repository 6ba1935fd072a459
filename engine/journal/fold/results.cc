#include "engine/journal/fold/results.h"

#include <algorithm>
#include <array>
#include <set>

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/fold/fold_trace.h"
#include "engine/journal/fold/retests.h"
#include "engine/journal/people/people_fold.h"
#include "engine/journal/people/people_rules.h"
#include "engine/journal/people/test_history.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr WarningKind kRecordReplaces = {
    "record_replaces",
    "PSU {psu}: a correction replaces a result that its writer had not seen; check the counts",
    Audience::kCoordinator};
constexpr WarningKind kRulingOverrides = {
    "ruling_overrides",
    "PSU {psu}: a record was adopted by a ruling, and so overrides a correction",
    Audience::kCoordinator};
constexpr WarningKind kLabCountsUnused = {
    "laboratory_counts_unused",
    "the laboratory has counts for PSU {psu}, which is not a closed stop now",
    Audience::kCoordinator};

constexpr WarningKind kCorrectionUnused = {
    "correction_unused",
    "the coordinator has corrected the counts of PSU {psu}, which is not a closed stop now",
    Audience::kCoordinator};

constexpr WarningKind kImportVoid = {
    "import_void",
    "PSU {psu}: its result was imported under a draw that no longer holds, and is not used; if it "
    "is still a stop, import the file again",
    Audience::kCoordinator};
constexpr WarningKind kImportUnused = {
    "import_unused",
    "PSU {psu}: a tablet has recorded a result that the import did not know of, and it holds; "
    "import the file again with --replace to use the file's",
    Audience::kCoordinator};

bool IsListing(const v1::Event& event) { return event.has_person() || event.has_household(); }

// A member is drawn at the door, by whichever tablet is there.
bool AnyTabletMayWrite(const v1::Event& event) {
  return IsListing(event) || event.second_stage().stage() == v1::SecondStage::STAGE_MEMBER;
}

class ResultsFold {
 public:
  ResultsFold(const TeamJournal& journal, FoldTrace* trace)
      : journal_(journal), trace_(trace), people_(&journal, trace) {}

  absl::StatusOr<Results> Finish() && {
    const EventStore& store = journal_.store();
    for (const Member& member : journal_.membership().members) {
      for (const Run& run : member.path) {
        RETURN_IF_ERROR(store.ForEach(run, EventStore::Which::kAll, [&](const StoredEvent& event) {
          Count(member, event);
          return absl::OkStatus();
        }));
      }
    }
    ApplyImports();
    if (results_.stops.size() != journal_.route().visits().size()) {
      return Damaged("the journal of ", journal_.team(), " is inconsistent; run `caravan verify`");
    }
    for (const auto& entry : store.branches()) RETURN_IF_ERROR(ListOffPath(entry.second));
    ASSIGN_OR_RETURN(std::vector<ServerEvent> from_server,
                     ReadServerChain(store, EventStore::Which::kAll));
    ReadForms(from_server);
    std::erase_if(from_server, [this](const ServerEvent& server) {
      return server.event.unix_ms() > journal_.cutoff_ms();
    });
    RETURN_IF_ERROR(ResolvePeople(from_server));
    AddAnswersByRuling(from_server);
    FindSuperseded(from_server);
    ApplyRulings();
    for (const ServerEvent& server : from_server) {
      if (server.event.has_correction()) ApplyCoordinatorCorrection(server);
      const v1::LabResults& lab = server.event.lab_results();
      if (lab.has_case_definition()) results_.case_definition = lab.case_definition();
      for (const v1::LabResult& result : lab.results())
        ApplyLab({result, lab.source(), server.event.unix_ms()});
    }
    people_.ApplyLab(results_.people, results_.case_definition, results_.warnings);
    for (StopResult& stop : results_.stops) {
      if (!stop.tests.empty()) ConcludeTests(results_.case_definition, stop);
      FollowPeople(results_.PeopleAt(stop.decision.psu()), stop, results_.warnings);
    }
    results_.conflicts = WarningTexts(results_.warnings);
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

  void Count(const Member& member, const StoredEvent& stored) {
    if (!journal_.IsBeforeCutoff(stored)) return;
    Record record = ReadRecord(stored);
    if (trace_ != nullptr && IsListing(record.event))
      trace_->NoteActivity(member.key(), record.event);
    const EventRuling* ruling = RulingOn(record);
    const bool lead = member.enrolment.role() == v1::ROLE_LEAD;
    const std::vector<Visit>& visits = journal_.route().visits();
    const size_t next = results_.stops.size();
    if (next < visits.size() && visits[next].event == stored.place) {
      StopResult& stop = results_.stops.emplace_back(StopResult{std::move(record), std::nullopt});
      if (journal_.plan().plan->clusters().people()) {
        stop.tests.push_back(
            {stop.counts() == nullptr ? v1::TEST_NOT_COLLECTED : TestOfCounts(*stop.counts())});
      }
    } else if (record.event.has_decision()) {
      const auto why = journal_.unreplayed().find(record.id.hash());
      SetAside(std::move(record), stored.place, "does_not_replay",
               why == journal_.unreplayed().end() ? "only a lead tablet decides" : why->second);
    } else if (ruling != nullptr && !ruling->adopt) {
      SetAside(std::move(record), stored.place, "set_aside",
               "the coordinator had set it aside before its branch was kept");
    } else if (record.event.has_answers()) {
      results_.answers.Add(record.id, record.event);
    } else if (AnyTabletMayWrite(record.event) || (record.event.has_second_stage() && lead)) {
      people_.Add(std::move(record.id), stored.place, std::move(record.event), false);
    } else if (!lead && (record.event.has_correction() || record.event.has_second_stage())) {
      SetAside(std::move(record), stored.place, "does_not_replay", "a helper records only people");
    } else if (!record.event.has_correction()) {
      SetAside(std::move(record), stored.place, "unreadable",
               "this version of Caravan cannot read it");
    } else if (const absl::Status status = Correct(record); !status.ok()) {
      SetAside(std::move(record), stored.place, "does_not_replay", status.message());
    }
  }

  // An import ends a stop that no tablet has ended, or replaces the result that it names.
  void ApplyImports() {
    const std::vector<Visit>& visits = journal_.route().visits();
    std::set<std::string> unused;
    for (const ServerEvent& imported : journal_.membership().imports) {
      const v1::Decision& decision = imported.event.decision();
      const std::optional<size_t> visit = journal_.route().FindVisit(decision.psu());
      if (!visit && journal_.plan().plan->has_waves() &&
          imported.event.unix_ms() <= journal_.cutoff_ms())
        results_.warnings.push_back({&kImportVoid, {{"psu", decision.psu()}}});
      if (imported.event.unix_ms() > journal_.cutoff_ms() || !visit ||
          *visit > results_.stops.size())
        continue;
      Record record = {imported.id, imported.event};
      if (visits[*visit].event == imported.place) {
        results_.stops.push_back({std::move(record), std::nullopt, Source::kImport});
      } else if (*visit < results_.stops.size()) {
        StopResult& stop = results_.stops[*visit];
        if (decision.replaces() == stop.in_force().id.hash()) {
          stop.correction = std::move(record);
          stop.source = Source::kImport;
          ++stop.corrections;
          unused.erase(decision.psu());
        } else if (!decision.close().from_people() ||
                   !stop.in_force().event.decision().close().from_people()) {
          unused.insert(decision.psu());
        }
      }
    }
    for (const std::string& psu : unused)
      results_.warnings.push_back({&kImportUnused, {{"psu", psu}}});
  }

  // Whatever the cutoff, so that a question means the same in every estimate of a series.
  void ReadForms(const std::vector<ServerEvent>& from_server) {
    for (const std::string& form : journal_.plan().plan->forms()) results_.forms.Add(form);
    for (const ServerEvent& server : from_server) {
      if (server.event.has_form_part()) results_.forms.AddPart(server.event.form_part());
    }
  }

  void AddAnswersByRuling(const std::vector<ServerEvent>& from_server) {
    for (Uncounted& item : results_.uncounted) {
      const EventRuling* ruling = RulingOn(item.record);
      if (ruling == nullptr || !ruling->adopt || !item.record.event.has_answers()) continue;
      item.fate = Fate::kAdopted;
      results_.answers.Add(item.record.id, item.record.event);
    }
    for (const ServerEvent& server : from_server) {
      if (server.event.has_answers()) results_.answers.Add(server.id, server.event);
    }
  }

  absl::Status Correct(Record& record) {
    const v1::Correction& correction = record.event.correction();
    RETURN_IF_ERROR(CheckCorrection(correction, *journal_.plan().plan));
    const std::optional<size_t> visit = journal_.route().FindVisit(correction.psu());
    if (!visit || *visit >= results_.stops.size()) {
      return Refused("it corrects PSU ", correction.psu(), ", which had not been closed");
    }
    StopResult& stop = results_.stops[*visit];
    const std::string& superseded = correction.supersedes().hash();
    if (const EventRuling* ruling = RulingOn(superseded))
      answered_[*visit] = std::max(answered_[*visit], ruling->order);
    stop.retested |= correction.retest();
    if (!stop.tests.empty()) AddFieldResult(correction, stop);
    if (correction.supersedes().writer() == journal_.store().identity().server_key) {
      superseded_.insert(superseded);
    } else if (superseded != stop.in_force().id.hash() && RulingOn(superseded) == nullptr) {
      NoteConflict(kRecordReplaces, record, stop.in_force());
    }
    stop.correction = std::move(record);
    ++stop.corrections;
    return absl::OkStatus();
  }

  // A tablet that corrects the coordinator's counts knew of all that those had replaced.
  void FindSuperseded(const std::vector<ServerEvent>& from_server) {
    std::set<size_t> known;
    for (size_t i = from_server.size(); i-- > 0;) {
      const ServerEvent& server = from_server[i];
      if (!server.event.has_correction()) continue;
      const v1::Correction& correction = server.event.correction();
      const std::optional<size_t> visit = journal_.route().FindVisit(correction.psu());
      if (!visit || (!superseded_.contains(server.id.hash()) && !known.contains(*visit))) continue;
      known.insert(*visit);
      superseded_.insert(server.id.hash());
      if (const EventRuling* ruling = RulingOn(correction.supersedes().hash()))
        answered_[*visit] = std::max(answered_[*visit], ruling->order);
    }
  }

  // It gives way to a ruling that came later, and to a tablet's correction that knew of it.
  void ApplyCoordinatorCorrection(const ServerEvent& server) {
    const v1::Correction& correction = server.event.correction();
    const std::optional<size_t> visit = journal_.route().FindVisit(correction.psu());
    if (!visit) {
      results_.warnings.push_back({&kCorrectionUnused, {{"psu", correction.psu()}}});
      return;
    }
    StopResult& stop = results_.stops[*visit];
    ++stop.corrections;
    stop.derived.reset();
    if (stop.source == Source::kLaboratory) stop.source = Source::kTablet;
    if (superseded_.contains(server.id.hash())) return;
    Record record = {server.id, server.event};
    if (correction.supersedes().hash() != stop.in_force().id.hash()) {
      if (stop.source == Source::kRuling) return;
      NoteConflict(kRecordReplaces, record, stop.in_force());
    }
    stop.correction = std::move(record);
    stop.source = Source::kCoordinator;
  }

  void NoteConflict(const WarningKind& kind, const Record& winner, const Record& loser) {
    results_.warnings.push_back({&kind,
                                 {{"psu", winner.psu()},
                                  {"record", ShortName(winner.id.hash())},
                                  {"other", ShortName(loser.id.hash())}}});
  }

  absl::Status ListOffPath(const Branch& branch) {
    if (branch.writer == journal_.store().identity().server_key) return absl::OkStatus();
    Run rest = {branch.id, branch.first, branch.last};
    const char* cause = "unknown_tablet";
    const char* detail = "its tablet is not enrolled for this team";
    if (const Member* member = journal_.membership().Find(branch.writer)) {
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

  const EventRuling* RulingOn(const Record& record) const { return RulingOn(record.id.hash()); }
  const EventRuling* RulingOn(const std::string& hash) const {
    const auto ruling = journal_.membership().rulings.find(hash);
    return ruling == journal_.membership().rulings.end() ? nullptr : &ruling->second;
  }

  absl::Status ResolvePeople(const std::vector<ServerEvent>& from_server) {
    for (Uncounted& item : results_.uncounted) {
      const EventRuling* ruling = RulingOn(item.record);
      const v1::Event& event = item.record.event;
      const bool usable = event.has_second_stage() ||
                          (IsListing(event) && CheckListing(event, *journal_.plan().plan).ok());
      if (ruling == nullptr || !ruling->adopt || !usable ||
          journal_.route().ProspectOf(item.record.psu()) == Prospect::kNever) {
        continue;
      }
      item.fate = Fate::kAdopted;
      people_.Add(item.record.id, item.place, event, true);
    }
    for (const ServerEvent& server : from_server) {
      if (IsListing(server.event) || server.event.has_second_stage())
        people_.Add(server.id, server.place, server.event, false);
    }
    ASSIGN_OR_RETURN(
        results_.people,
        people_.Resolve(results_.warnings, [&](const PeopleFold::Entry& entry, const char* cause,
                                               absl::string_view why) {
          SetAside({entry.id, entry.event}, entry.place, cause, why);
        }));
    return absl::OkStatus();
  }

  void ApplyLab(LabEntry entry) {
    if (!entry.result.has_counts()) return people_.AddLab(std::move(entry));
    const std::optional<size_t> visit = journal_.route().FindVisit(entry.result.psu());
    if (!visit) {
      results_.warnings.push_back({&kLabCountsUnused, {{"psu", entry.result.psu()}}});
    } else if (StopResult& stop = results_.stops[*visit]; !stop.tests.empty()) {
      AddLabResult(std::move(entry), stop);
    } else if (stop.source != Source::kRuling) {
      stop.source = Source::kLaboratory;
      stop.derived = entry.result.counts();
    }
  }

  // A ruling beats every tablet, and a later ruling an earlier one.
  void ApplyRulings() {
    std::map<size_t, Uncounted*> adopted;
    for (Uncounted& item : results_.uncounted) {
      const EventRuling* ruling = RulingOn(item.record);
      if (ruling == nullptr) continue;
      if (item.fate == Fate::kWaiting) item.fate = Fate::kWeightZero;
      item.ruling = ruling->why;
      if (ruling->adopt) adopted[ruling->order] = &item;
    }
    for (const auto& entry : adopted) {
      Uncounted& item = *entry.second;
      const std::optional<size_t> visit = journal_.route().FindVisit(item.record.psu());
      const v1::Counts* counts = item.record.counts();
      if (!visit || counts == nullptr || !CheckCounts(*counts, *journal_.plan().plan).ok())
        continue;
      StopResult& stop = results_.stops[*visit];
      item.fate = Fate::kAdopted;
      ++stop.corrections;
      const v1::EventId& id = item.record.id;
      const v1::EventId& held = stop.in_force().id;
      const bool ruled = stop.source == Source::kRuling;
      // A correction made in the knowledge of the adopted record is the later word.
      if (entry.first <= answered_[*visit] ||
          (ruled && held.writer() == id.writer() && held.sequence() > id.sequence()))
        continue;
      if (stop.correction && (!ruled || held.writer() != id.writer())) {
        NoteConflict(kRulingOverrides, item.record, *stop.correction);
      }
      stop.correction = item.record;
      stop.source = Source::kRuling;
    }
  }

  const TeamJournal& journal_;
  FoldTrace* trace_;
  PeopleFold people_;
  std::map<size_t, size_t> answered_;  // For a stop, the latest ruling that a tablet has corrected.
  std::set<std::string> superseded_;   // The server's records that a tablet has corrected.
  Results results_;
};

}  // namespace

const std::string& Record::psu() const {
  if (event.has_answers()) return event.answers().psu();
  if (event.has_person()) return event.person().psu();
  if (event.has_household()) return event.household().psu();
  if (event.has_second_stage()) return event.second_stage().psu();
  return event.has_correction() ? event.correction().psu() : event.decision().psu();
}

const v1::Counts* Record::counts() const {
  if (event.has_correction()) return &event.correction().counts();
  return event.decision().has_close() ? &event.decision().close().counts() : nullptr;
}

const char* FateName(Fate fate) { return kFateNames[static_cast<size_t>(fate)]; }

const char* SourceName(Source source) { return kSourceNames[static_cast<size_t>(source)]; }

const PsuPeople& Results::PeopleAt(const std::string& psu) const {
  static const PsuPeople kNobody;
  const auto found = people.find(psu);
  return found == people.end() ? kNobody : found->second;
}

void Results::ForEachLabEntry(
    absl::FunctionRef<void(const std::string&, const std::string&, const LabEntry&)> visit) const {
  for (const auto& psu : people) {
    for (const Recorded& recorded : psu.second.people) {
      for (const LabEntry& entry : recorded.history) visit(psu.first, recorded.person.id(), entry);
    }
  }
  for (const StopResult& stop : stops) {
    for (const UnitTest& test : stop.tests) {
      for (const LabEntry& entry : test.history)
        visit(stop.decision.psu(), stop.decision.psu(), entry);
    }
  }
}

uint64_t Results::quarantined() const {
  return static_cast<uint64_t>(
      std::count_if(uncounted.begin(), uncounted.end(),
                    [](const Uncounted& item) { return item.fate == Fate::kWaiting; }));
}

absl::StatusOr<Results> FoldResults(const TeamJournal& journal) {
  return FoldResults(journal, nullptr);
}

absl::StatusOr<Results> FoldResults(const TeamJournal& journal, FoldTrace* trace) {
  return ResultsFold(journal, trace).Finish();
}

}  // namespace caravan
