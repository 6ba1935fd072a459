// Which forms a survey may have, and how one may be revised.
#pragma once

#include "caravan/v1/plan.pb.h"
#include "engine/journal/forms/answer_book.h"
#include "server/forms/read_form.h"

namespace caravan {

// Makes `checked` the next version of its form among `known`, with notes on what that changes. It
// returns false, and gives it the latest version's number, if it is the same as that one.
absl::StatusOr<bool> Revise(const v1::Plan& plan, const FormLibrary& known, CheckedForm& checked);

// Puts the first version of each into a plan that is being made.
absl::Status AttachForms(const std::vector<CheckedForm>& forms, v1::Plan& plan, FormLibrary& known);

}  // namespace caravan
