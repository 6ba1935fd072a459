// Opening a questionnaire, and keeping and saving its answers.
#pragma once

#include <string>
#include <vector>

#include "device/core/field_work.h"
#include "device/core/form_results.h"
#include "engine/support/arguments.h"

namespace caravan {

std::vector<FormHeading> ViewForms(const FormLibrary& forms);

// Call these two inside a transaction.
absl::StatusOr<FormList> FormsView(TabletStore& store, const std::string& psu);
// A draft, or answers that were saved, open in their own version, and anything else in the latest.
// `record` counts from 0. It sets `xform`.
absl::StatusOr<OpenedForm> OpenForm(TabletStore& store, const AnswerBook::Key& key, uint64_t record,
                                    std::string& xform);

struct AnswersChange {
  enum class Kind { kSave, kDraft, kDiscardDraft, kRemove };
  Kind kind = Kind::kSave;
  AnswerBook::Key key;
  std::string form_hash;  // Empty for the latest version.
  std::vector<std::string> values;
  std::string new_id;  // Saves them for that id, and withdraws them from the other.
};
AnswersChange ReadAnswersChange(Arguments& arguments);

// One durable transaction, which also ends any draft.
absl::StatusOr<AnswersResult> RecordAnswers(TabletStore& store, Environment& environment,
                                            const AnswersChange& change);

}  // namespace caravan
