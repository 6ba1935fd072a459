#include "server/forms/xlsform_texts.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/journal/forms/form_limits.h"
#include "server/forms/messages.h"

namespace caravan {

FormTexts::FormTexts(const FormSheets& sheets, const Outline* outline, FormFindings* findings)
    : outline_(outline), findings_(findings) {
  std::vector<std::string> languages = sheets.languages;
  std::string first = sheets.settings["default_language"];
  const bool listed = std::count(languages.begin(), languages.end(), first) > 0;
  // Labels under no language are one of their own where they stand beside translations.
  const bool unnamed = std::any_of(sheets.survey.begin(), sheets.survey.end(),
                                   [](const FormRow& row) { return row.In("label").contains(""); });
  if (!listed && !unnamed && !languages.empty()) {
    if (!first.empty())
      findings->notes.Add(Warning{&messages::kFormDefaultLanguage}, sheets.settings.place, first);
    first = languages[0];
  }
  if (first.empty()) first = "default";
  std::erase(languages, first);
  itext_.Add("translation").Set("lang", first).Set("default", "true()");
  for (const std::string& language : languages) itext_.Add("translation").Set("lang", language);
}

bool FormTexts::Varies(const Translations& text) {
  return std::any_of(text.begin(), text.end(), [](const auto& one) {
    return !one.first.empty() || absl::StrContains(one.second, "${");
  });
}

void FormTexts::Write(absl::string_view text, const OutlineItem& at, XmlNode& element) {
  if (absl::StrContains(text, "instance(")) {
    findings_->faults.Add(Warning{&messages::kFormTextInstance}, at.row.place, at.name);
  }
  bytes_ += text.size() + 20;
  if (too_large()) return;
  for (size_t start = 0; (start = text.find("${")) != absl::string_view::npos;) {
    const size_t end = text.find('}', start);
    if (end == absl::string_view::npos) {
      findings_->faults.Add(Warning{&messages::kFormOpenReference}, at.row.place, at.name);
      break;
    }
    element.AddText(text.substr(0, start));
    element.Add("output").Set("value", outline_->Expand(text.substr(start, end - start + 1), at));
    text.remove_prefix(end + 1);
  }
  element.AddText(text);
}

std::string FormTexts::Keep(const Translations& text, const OutlineItem& at) {
  const auto [entry, fresh] =
      kept_.try_emplace({at.path, text}, absl::StrCat("t", kept_.size() + 1));
  const std::string& id = entry->second;
  if (!fresh) return id;
  auto usual = text.find("");
  if (usual == text.end()) usual = text.find(itext_.children[0]["lang"]);
  if (usual == text.end()) usual = text.begin();
  for (XmlNode& translation : itext_.children) {
    if (too_large()) break;
    const auto own = text.find(translation["lang"]);
    if (own == text.end() && !usual->first.empty()) {
      findings_->notes.Add(
          Warning{&messages::kFormUntranslated, {{"language", translation["lang"]}}}, at.row.place,
          at.name);
    }
    XmlNode& value = translation.Add("text").Set("id", id).Add("value");
    value.place = at.row.place;
    Write((own == text.end() ? usual : own)->second, at, value);
  }
  return id;
}

void FormTexts::AddTo(XmlNode& parent, const char* element, const Translations& text,
                      const OutlineItem& at) {
  if (text.empty()) return;
  if (text.size() == 1 && text.contains("")) return Write(text.at(""), at, parent.Add(element));
  parent.Add(element).Set("ref", absl::StrCat("jr:itext('", Keep(text, at), "')"));
}

std::string FormTexts::Message(const Translations& text, const OutlineItem& at) {
  return Varies(text) ? absl::StrCat("jr:itext('", Keep(text, at), "')") : text.begin()->second;
}

bool FormTexts::too_large() const { return bytes_ > kMaxXFormBytes; }

XmlNode FormTexts::Itext() && {
  if (kept_.empty()) itext_.children.clear();
  return std::move(itext_);
}

}  // namespace caravan
