#include "server/survey/lab_import.h"

#include <algorithm>
#include <unordered_map>

#include "absl/strings/strip.h"
#include "engine/journal/field_checks.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr size_t kLabEventBytes = 2'000;  // Small, so that a poor link can carry each to a tablet.

// A person or a stop that a row may speak of.
struct Subject {
  const TeamState* team;
  const Recorded* person;
  const StopResult* stop;

  const void* Identity() const {
    return person != nullptr ? static_cast<const void*>(person) : stop;
  }
};

// What one row would have the journal say.
struct Proposal {
  const LabRow* row;
  Subject subject;
  v1::LabResult result;
  std::string before;
  std::string after;
  bool news = false;
};

std::string LabCountsText(const v1::Counts* counts) {
  if (counts == nullptr) return "unreachable";
  return absl::StrCat(counts->positive(), " of ", counts->examined(), ", ", counts->pending(),
                      " pending");
}

class Matcher {
 public:
  explicit Matcher(const std::vector<TeamState>& teams) {
    for (const TeamState& team : teams) {
      for (const StopResult& stop : team.results.stops) {
        Index("PSU ", stop.decision.psu(), {&team, nullptr, &stop});
        if (team.plan().clusters().people())
          Index("person ", stop.decision.psu(), {&team, nullptr, &stop});
      }
      for (const auto& [psu, people] : team.results.people) {
        for (const Recorded& recorded : people.people) {
          Index("person ", recorded.person.id(), {&team, &recorded, nullptr});
          if (!recorded.person.specimen().empty())
            Index("specimen ", recorded.person.specimen(), {&team, &recorded, nullptr});
        }
      }
    }
  }

  // NotFound for an unmatched row, and FailedPrecondition for a conflicting one.
  absl::StatusOr<Proposal> Propose(const LabRow& row) const {
    const auto named = subjects_.find(row.Subject());
    if (named == subjects_.end()) {
      const auto alike = by_stripped_.find(row.Subject());
      return absl::NotFoundError(alike == by_stripped_.end()
                                     ? "the survey does not have it; has its team synced?"
                                     : absl::StrCat("is it ", alike->second,
                                                    "? A spreadsheet may have dropped the zeros"));
    }
    std::vector<Subject> found = named->second;
    if (found[0].stop != nullptr) return ProposeCounts(row, found[0]);
    if (row.specimen.empty() && !row.psu.empty() && found.size() > 1) {
      std::erase_if(
          found, [&](const Subject& subject) { return subject.person->person.psu() != row.psu; });
    }
    if (found.size() != 1)
      return Refused(
          "it does not fit exactly one person; match by person and PSU, or have the teams correct "
          "it");
    return ProposeTest(row, found[0]);
  }

 private:
  void Index(const char* kind, const std::string& id, Subject subject) {
    subjects_[kind + id].push_back(subject);
    if (id.starts_with('0')) by_stripped_[absl::StrCat(kind, WithoutLeadingZeros(id))] = id;
  }

  static absl::StatusOr<Proposal> ProposeTest(const LabRow& row, Subject subject) {
    const Recorded& recorded = *subject.person;
    const v1::Person& person = recorded.person;
    const auto differs = [](const std::string& given, const std::string& known) {
      return !given.empty() && WithoutLeadingZeros(given) != WithoutLeadingZeros(known);
    };
    if (differs(row.person, person.id()) || differs(row.psu, person.psu())) {
      return Refused("the survey has it as person ", person.id(), " in PSU ", person.psu());
    }
    if (person.participation() != v1::PARTICIPATION_TOOK_PART)
      return Refused("that person is not recorded as having taken part");
    Proposal proposal = {&row, subject, {}, kTestNames[recorded.test()], kTestNames[*row.test]};
    proposal.result.set_test(*row.test);
    proposal.result.set_specimen(row.specimen);
    if (row.specimen.empty()) {
      proposal.result.set_psu(person.psu());
      proposal.result.set_person(person.id());
    }
    proposal.news = *row.test != v1::TEST_PENDING && recorded.lab != *row.test;
    return proposal;
  }

  static absl::StatusOr<Proposal> ProposeCounts(const LabRow& row, Subject subject) {
    const StopResult& stop = *subject.stop;
    if (stop.source == Source::kPeople)
      return Refused("its people are recorded; give results by specimen or person");
    if (stop.source == Source::kRuling)
      return Refused(
          "the coordinator has ruled on its counts, and a ruling holds; have its team correct "
          "them");
    Proposal proposal = {&row, subject, {}, LabCountsText(stop.counts()), ""};
    proposal.result.set_psu(stop.decision.psu());
    v1::Counts& counts = *proposal.result.mutable_counts();
    if (stop.counts() != nullptr) counts = *stop.counts();
    if (row.test) counts.set_examined(1);  // The unit is one person.
    counts.set_positive(row.positive.value_or(row.test == v1::TEST_POSITIVE ? 1 : 0));
    counts.set_pending(row.pending.value_or(row.test == v1::TEST_NOT_COLLECTED ? 1 : 0));
    if (row.examined) counts.set_examined(*row.examined);
    if (const absl::Status status = CheckCounts(counts, subject.team->plan()); !status.ok())
      return Refused(status.message());
    proposal.after = LabCountsText(&counts);
    proposal.news = !stop.positive_at_retest &&
                    (stop.source != Source::kLaboratory || proposal.after != proposal.before);
    return proposal;
  }

  std::unordered_map<std::string, std::vector<Subject>> subjects_;
  std::unordered_map<std::string, std::string> by_stripped_;
};

Json RowJson(const LabRow& row, absl::string_view why) {
  return {{"line", row.line}, {"subject", row.Subject()}, {"why", std::string(why)}};
}

// Fills the report, and returns what is to be recorded.
std::vector<Proposal> Sift(const std::vector<TeamState>& teams, const LabFile& file, Json& report) {
  const Matcher matcher(teams);
  std::vector<Proposal> proposals;
  std::unordered_map<const void*, std::vector<size_t>> by_subject;
  size_t unchanged = 0;
  for (const LabRow& row : file.rows) {
    absl::StatusOr<Proposal> proposal =
        row.fault.empty() ? matcher.Propose(row) : Invalid(row.fault);
    if (!proposal.ok()) {
      const char* list = absl::IsNotFound(proposal.status()) ? "unmatched" : "conflicting";
      report[row.fault.empty() ? list : "unreadable"].push_back(
          RowJson(row, proposal.status().message()));
    } else if (row.test == v1::TEST_PENDING) {
      ++unchanged;  // It never undoes a result.
    } else {
      by_subject[proposal->subject.Identity()].push_back(proposals.size());
      proposals.push_back(*std::move(proposal));
    }
  }
  std::vector<Proposal> accepted;
  for (const Proposal& proposal : proposals) {
    const std::vector<size_t>& rivals = by_subject[proposal.subject.Identity()];
    const auto other = std::find_if(rivals.begin(), rivals.end(),
                                    [&](size_t i) { return proposals[i].after != proposal.after; });
    if (other != rivals.end()) {
      report["conflicting"].push_back(RowJson(
          *proposal.row,
          absl::StrCat("it says ", proposal.after, ", and line ", proposals[*other].row->line,
                       " says ", proposals[*other].after, "; keep only the final one")));
    } else if (!proposal.news || &proposal != &proposals[rivals[0]]) {
      ++unchanged;
    } else {
      report["changes"].push_back({{"line", proposal.row->line},
                                   {"subject", proposal.row->Subject()},
                                   {"team", proposal.subject.team->journal->team()},
                                   {"from", proposal.before},
                                   {"to", proposal.after}});
      accepted.push_back(proposal);
    }
  }
  report["unchanged"] = unchanged;
  return accepted;
}

absl::Status RecordResults(Survey& survey, const std::string& team,
                           const std::vector<Proposal>& accepted, const std::string& source) {
  std::vector<v1::Event> events;
  for (const Proposal& proposal : accepted) {
    if (proposal.subject.team->journal->team() != team) continue;
    if (events.empty() || events.back().ByteSizeLong() > kLabEventBytes) {
      events.emplace_back().mutable_lab_results()->set_source(source);
    }
    v1::LabResults& results = *events.back().mutable_lab_results();
    *results.add_results() = proposal.result;
    if (survey.plan().clusters().people() && proposal.result.counts().positive() > 0)
      results.set_reopens(true);
  }
  ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
  for (v1::Event& event : events) RETURN_IF_ERROR(survey.Record(*journal, std::move(event)));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Json> ImportResults(Survey& survey, absl::string_view actor, const LabFile& file,
                                   const std::string& source, LabMode mode) {
  Json report = {
      {"applied", mode == LabMode::kApply}, {"rows", file.rows.size()}, {"notes", file.notes}};
  for (const char* list : {"changes", "unmatched", "conflicting", "unreadable"})
    report[list] = Json::array();
  const std::string name = IsUtf8(source) && source.size() < 200 ? source : "a file";
  const auto work = [&] {
    return survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
      const std::vector<Proposal> accepted = Sift(teams, file, report);
      if (mode == LabMode::kPreview || accepted.empty()) return absl::OkStatus();
      for (const std::string& team : survey.plan().teams())
        RETURN_IF_ERROR(RecordResults(survey, team, accepted, name));
      return survey.Audit(
          actor, "results",
          absl::StrCat(name, ": ", accepted.size(), " recorded of ", file.rows.size(), " rows"));
    });
  };
  RETURN_IF_ERROR(mode == LabMode::kApply ? survey.database().Write(work) : work());
  return report;
}

}  // namespace caravan
