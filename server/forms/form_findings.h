// What is wrong with a form, and what it has that has no effect here. Nothing is passed over in
// silence.
#pragma once

#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "server/intake/problems.h"

namespace caravan {

struct FormFindings {
  Problems faults;  // The form is refused.
  Problems notes;
};

inline absl::Status FormTooLarge() {
  return Invalid("as an XForm it takes over ", kMaxXFormBytes >> 20, " MiB; split it, or shorten its lists");
}

}  // namespace caravan
