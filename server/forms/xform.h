// From an XForm to the form that a survey keeps. An XLSForm comes this way too, once converted, so
// both are held to the same rules.
#pragma once

#include "caravan/v1/forms.pb.h"
#include "server/forms/form_findings.h"
#include "server/forms/xml_tree.h"

namespace caravan {

// The result has no version and no XML yet. It is of no use if there are faults.
v1::Form ReadXForm(const XmlNode& html, FormFindings& findings);

}  // namespace caravan
