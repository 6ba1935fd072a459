// What was found at each stop once corrections and rulings are applied, and what is in quarantine.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/journal/fold/team_journal.h"
#include "engine/journal/forms/answer_book.h"
#include "engine/journal/people/people.h"
#include "engine/support/warning.h"

namespace caravan {

struct Record {
  v1::EventId id;
  v1::Event event;

  // The PSU and the counts that it speaks of, if any.
  const std::string& psu() const;
  const v1::Counts* counts() const;
};

// Where the counts in force come from. A ruling beats the laboratory, which beats an import and a
// tablet. A coordinator's correction replaces whatever came before it.
enum class Source { kTablet, kPeople, kLaboratory, kRuling, kImport, kCoordinator };
inline constexpr std::array<const char*, 6> kSourceNames = {"tablet", "people", "laboratory",
                                                            "ruling", "import", "coordinator"};
const char* SourceName(Source source);

// ACS over people: one test of a person.
struct UnitTest {
  v1::Test field = v1::TEST_NOT_COLLECTED;  // As the team entered it.
  std::vector<LabEntry> history = {};
  v1::Test result = v1::TEST_NOT_COLLECTED;  // What those come to.
};

struct StopResult {
  Record decision;
  std::optional<Record> correction;  // The one in force.
  Source source = Source::kTablet;
  std::optional<v1::Counts> derived = {};  // From people, or from the laboratory.
  uint64_t corrections = 0;
  bool retested = false;
  bool positive_at_retest = false;
  std::vector<UnitTest> tests = {};  // ACS over people: the first test, and each retest.

  const Record& in_force() const { return correction ? *correction : decision; }
  // Null for a PSU that was never reached.
  const v1::Counts* counts() const { return derived ? &*derived : in_force().counts(); }
  // The reason for the correction in force, or for being unreachable; else empty.
  const std::string& why() const {
    const v1::Event& event = in_force().event;
    return event.has_correction() ? event.correction().why() : event.decision().unreachable().why();
  }
};

enum class Fate {
  kWaiting,     // For a ruling.
  kAdopted,     // Its counts correct a stop of the surviving route.
  kWeightZero,  // Ruled on, kept and reported, and in no estimate.
};
inline constexpr std::array<const char*, 3> kFateNames = {"waiting", "adopted", "weight_zero"};
const char* FateName(Fate fate);

struct Uncounted {
  Record record;
  Place place;
  // "forked", "replaced", "revoked", "unknown_tablet", "does_not_replay", "not_selected",
  // "set_aside" or "unreadable".
  std::string cause;
  std::string detail;
  Fate fate = Fate::kWaiting;
  std::string ruling;  // The coordinator's reason.
};

struct Results {
  std::vector<StopResult> stops;            // One for each of the route's visits.
  std::map<std::string, PsuPeople> people;  // By PSU, be it closed, current or still possible.
  std::vector<Uncounted> uncounted;
  std::vector<std::string> conflicts;  // Where records disagree, and what was made of it.
  Warnings warnings = {};              // The same, each with its code and values.
  v1::CaseDefinition case_definition = {};
  FormLibrary forms = {};
  AnswerBook answers = {};

  // Empty where nobody is recorded.
  const PsuPeople& PeopleAt(const std::string& psu) const;
  // Every laboratory result of a person, with their PSU and their id.
  void ForEachLabEntry(
      absl::FunctionRef<void(const std::string& psu, const std::string& person, const LabEntry&)>
          visit) const;
  // Those still waiting for a ruling.
  uint64_t quarantined() const;
};

// Every event by a tablet is either counted or listed in `uncounted`. Requires a fresh journal.
absl::StatusOr<Results> FoldResults(const TeamJournal& journal);

}  // namespace caravan
