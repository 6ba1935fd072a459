// From an XLSForm (xlsform.org) to an XForm whose elements know their sheet and row.
#pragma once

#include <string>

#include "server/forms/form_sheet.h"
#include "server/forms/xml_tree.h"

namespace caravan {

// `name` is the form's id where the settings give none. The result is for ReadXForm() to judge.
absl::StatusOr<XmlNode> ConvertXlsForm(const FormSheets& sheets, const std::string& name,
                                       FormFindings& findings);

}  // namespace caravan
