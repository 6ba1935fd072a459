// A survey's rehearsal: a second database beside the first, with its own secret, and so its own
// keys. Neither takes the other's tablets or files.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/store/survey.h"

namespace caravan {

struct RehearsalView {
  std::optional<std::string> database, started;  // Both are empty while none is under way.
  CARAVAN_JSON_FIELDS(RehearsalView, database, started)
};
absl::StatusOr<RehearsalView> ViewRehearsal(Survey& survey);

// Refused while another is under way. `mark` goes in front of the survey's name, which is all that
// a tablet of an earlier release shows of it.
absl::StatusOr<RehearsalView> StartRehearsal(Survey& survey, absl::string_view actor,
                                             absl::string_view mark);
// Deletes its database.
absl::StatusOr<RehearsalView> EndRehearsal(Survey& survey, absl::string_view actor);

// The public keys of the latest rehearsals, ended or not.
absl::StatusOr<std::vector<std::string>> RehearsalKeys(Survey& survey);

// The real survey, if `survey` is its rehearsal and was never served by itself. Otherwise null.
absl::StatusOr<std::unique_ptr<Survey>> OpenRehearsalHost(Survey& survey);

}  // namespace caravan
