// The body of an XForm: its controls and their choices.
#pragma once

#include "caravan/v1/forms.pb.h"
#include "server/forms/xform_model.h"

namespace caravan {

// Checks every control, and sets each node's `control` and `is_repeat`.
void ReadControls(const XmlNode& body, XFormModel& model);

// Of a select or a rank, before any filter. Empty where they come from other answers.
v1::ChoiceList ReadChoices(const FormNode& node, XFormModel& model);

}  // namespace caravan
