// What is wrong with a form, and what it has that has no effect here. Nothing is passed over in
// silence.
#pragma once

#include "engine/journal/forms/form_limits.h"
#include "server/forms/messages.h"
#include "server/intake/problems.h"

namespace caravan {

struct FormFindings {
  Problems faults;  // The form is refused.
  Problems notes;
};

inline absl::Status FormTooLarge() {
  return MakeError(messages::kFormTooLarge, {{"most", kMaxXFormBytes >> 20}});
}

}  // namespace caravan
