// A team's results, kept between actions so that saving a person does not reread the journal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/journal/fold/fold_trace.h"
#include "engine/journal/people/people_fold.h"
#include "engine/journal/people/people_index.h"

namespace caravan {

// After Update(), results() equals FoldResults(journal). A new person or household, an edit that
// touches no other, and the draw of a member are applied in place. Anything else folds the journal
// again.
class KeptFold {
 public:
  // Requires a fresh journal with no cutoff, and the same one each time.
  absl::Status Update(const TeamJournal& journal);

  // These require that the last Update() succeeded.
  const Results& results() const { return results_; }
  const PeopleIndex& index() const { return *index_; }
  Activity ActivityOf(const std::string& writer, const std::string& psu) const;
  // Whether any of the team's households has, or had, that id.
  bool HadHousehold(const std::string& id) const { return trace_.households.contains(id); }

  uint64_t full_folds() const { return full_folds_; }

 private:
  // The events since the last Update(), if there are few and each only lengthens a counted path.
  std::optional<std::vector<Run>> NewRuns(const TeamJournal& journal) const;

  // Each returns false if the journal must be folded again, and may then have changed anything.
  absl::StatusOr<bool> Advance(const TeamJournal& journal);
  absl::StatusOr<bool> Apply(const TeamJournal& journal, const PeopleFold::Entry& entry);
  // `batch` is how many events have come together with it.
  absl::StatusOr<bool> ApplyToHouseholds(const TeamJournal& journal, const PeopleFold::Entry& entry,
                                         size_t batch);
  bool KeepsLabResults(const Recorded& before, const Recorded& after) const;
  bool Replace(const TeamJournal& journal, Recorded after);
  bool Reword(const Warnings& before, const Warnings& after);

  Results results_;
  FoldTrace trace_;
  std::optional<PeopleIndex> index_;
  uint64_t full_folds_ = 0;

  // The journal at the last Update().
  bool sound_ = false;
  uint64_t rollbacks_ = 0;
  std::map<int64_t, uint64_t> ends_;  // By branch.
  std::vector<Path> paths_;           // For each member.
};

}  // namespace caravan
