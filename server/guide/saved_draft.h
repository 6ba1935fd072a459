// The dashboard's unfinished plan, kept in the survey database until a plan is frozen.
#pragma once

#include <string>
#include <vector>

#include "engine/support/error_result.h"
#include "server/planning/planning.h"
#include "server/store/survey.h"

namespace caravan {

struct SavedDraft {
  std::string text;  // The page's own; the server does not read it. Empty if there is none.
  CARAVAN_JSON_FIELDS(SavedDraft, text)
};
absl::StatusOr<SavedDraft> ReadSavedDraft(Survey& survey);
// Deletes the files whose ids are not in `file_ids`.
absl::Status SaveDraftText(Survey& survey, const std::string& text,
                           const std::vector<std::string>& file_ids);

struct SavedFile {
  std::string id;  // A hash of its bytes, so that what is frozen is what was reviewed.
  std::string name;
  CARAVAN_JSON_FIELDS(SavedFile, id, name)
};
absl::StatusOr<SavedFile> SaveDraftFile(Survey& survey, const NamedFile& file);
absl::StatusOr<NamedFile> ReadDraftFile(Survey& survey, const SavedFile& saved);

// A digest of the frame and of the options that a recommendation rests on.
std::string RecommendationBasis(const Frame& frame, const PlanOptions& options);
absl::Status KeepReasons(Survey& survey, const std::string& basis,
                         const std::vector<Notice>& reasons);

// Deletes the draft of a plan that has been frozen. A recommendation's reasons stay only if the
// plan has their basis.
absl::Status CloseDraft(Survey& survey, const std::string& basis);

// Empty unless the plan was frozen as it was recommended.
absl::StatusOr<std::vector<Notice>> ReasonsOfPlan(Survey& survey);

}  // namespace caravan
