// Labels, hints and messages in each of a form's languages.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/forms/xlsform_outline.h"
#include "server/forms/xml_tree.h"

namespace caravan {

class FormTexts {
 public:
  // `outline` and `findings` must outlive it.
  FormTexts(const FormSheets& sheets, const Outline* outline, FormFindings* findings);

  // Whether a text needs Keep(), and cannot simply stand in an attribute or a list.
  static bool Varies(const Translations& text);

  // Adds it to the itext, and returns its id there.
  std::string Keep(const Translations& text, const OutlineItem& at);
  // Adds a label or a hint to `parent`, unless the text is empty.
  void AddTo(XmlNode& parent, const char* element, const Translations& text, const OutlineItem& at);
  // The value of a bind's message.
  std::string Message(const Translations& text, const OutlineItem& at);

  // A text is written once for each language and each use, so a small file could fill the memory.
  // Once this holds, no more are written.
  bool too_large() const;

  // Without children if nothing was kept.
  XmlNode Itext() &&;

 private:
  void Write(absl::string_view text, const OutlineItem& at, XmlNode& element);

  const Outline* outline_;
  FormFindings* findings_;
  XmlNode itext_ = {"itext"};  // One translation for each language, the default first.
  std::map<std::pair<std::string, Translations>, std::string> kept_;  // Ids, by path and text.
  size_t bytes_ = 0;
};

}  // namespace caravan
