#include "server/forms/xlsform_choices.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "server/forms/messages.h"
#include "server/forms/xform_model.h"

namespace caravan {
namespace {

// The engine opens items that are written out faster than an itemset, but they are repeated for
// each question.
constexpr size_t kMostWrittenOut = 10;

}  // namespace

bool FormChoices::List::Varies() const {
  return std::any_of(choices.begin(), choices.end(), [](const OutlineItem& choice) {
    return FormTexts::Varies(choice.row.In("label"));
  });
}

FormChoices::FormChoices(const FormSheets& sheets, const Outline* outline, FormTexts* texts,
                         FormFindings* findings)
    : outline_(outline), texts_(texts), findings_(findings) {
  const bool may_repeat = YesOrNo(sheets.settings["allow_choice_duplicates"]) == true;
  std::set<std::pair<std::string, std::string>> seen;
  for (FormRow row : sheets.choices) {
    const std::string name = row["name"];
    if (row["list_name"].empty()) {
      findings->notes.Add(Warning{&messages::kFormChoiceUnlisted}, row.place, name);
      continue;
    }
    if (name.empty()) findings->faults.Add(Warning{&messages::kFormChoiceName}, row.place, "");
    if (!seen.emplace(row["list_name"], name).second && !may_repeat && !name.empty())
      findings->faults.Add(Warning{&messages::kFormChoiceTwice}, row.place, name);
    if (const auto media = row.cells.lower_bound("media:");
        media != row.cells.end() && media->first.starts_with("media:")) {
      findings->faults.Add(Warning{&messages::kFormMedia}, row.place, name);
    } else if (row.In("label").empty()) {
      findings->notes.Add(Warning{&messages::kFormChoiceUnlabelled}, row.place, name);
    }
    if (row.In("label").empty()) row.Set("label", name);
    lists_[row["list_name"]].choices.push_back({row, {}, name, outline->root().path});
  }
  OfferOther(outline->root());
}

// As in ODK, the choice is added to the list, and so to every question that uses it.
void FormChoices::OfferOther(const OutlineItem& group) {
  for (const OutlineItem& item : group.children) {
    OfferOther(item);
    const auto list = lists_.find(item.type.list);
    if (!item.type.or_other || list == lists_.end()) continue;
    std::vector<OutlineItem>& choices = list->second.choices;
    if (std::any_of(choices.begin(), choices.end(),
                    [](const OutlineItem& one) { return one.name == "other"; }))
      continue;
    choices.push_back({{item.row.place}, {}, "other", outline_->root().path});
    choices.back().row.Set("label", "Other");
  }
}

// select_one ${name}: one choice for each answer to that question of a repeat.
std::string FormChoices::FromRepeat(const OutlineItem& question, XmlNode& itemset) const {
  const std::string path = outline_->PathOf(SoleReference(question.type.list), question);
  const std::string repeat = outline_->RepeatOf(path);
  if (repeat.empty() || repeat == path || !outline_->RepeatOf(question.path).empty()) {
    findings_->faults.Add(Warning{&messages::kFormRepeatChoices}, question.row.place,
                          question.name);
    return outline_->root().path;
  }
  const std::string inner = path.substr(repeat.size() + 1);
  itemset.Add("value").Set("ref", inner);
  itemset.Add("label").Set("ref", inner);
  const std::string filter = outline_->Expand(question.row["choice_filter"], question, true);
  return absl::StrCat(repeat, "[",
                      filter.empty() ? "./" + inner + " != ''"
                                     : absl::StrReplaceAll(filter, {{repeat + "/", "./"}}),
                      "]");
}

void FormChoices::AddTo(XmlNode& control, const OutlineItem& question, RowParameters& parameters) {
  const std::string& filter = question.row["choice_filter"];
  const bool shuffled = YesOrNo(parameters["randomize"]) == true;
  const std::string seed = shuffled ? outline_->Expand(parameters["seed"], question) : "";
  if (YesOrNo(parameters["randomize"]).has_value()) parameters.erase("randomize");
  if (shuffled) parameters.erase("seed");
  XmlNode itemset = {"itemset", control.place};
  std::string nodes;
  if (!SoleReference(question.type.list).empty()) {
    nodes = FromRepeat(question, itemset);
  } else if (const auto list = lists_.find(question.type.list); list == lists_.end()) {
    findings_->faults.Add(Warning{&messages::kFormUnknownList, {{"list", question.type.list}}},
                          question.row.place, question.name);
    nodes = outline_->root().path;
  } else if (filter.empty() && !shuffled && list->second.choices.size() <= kMostWrittenOut) {
    for (const OutlineItem& choice : list->second.choices) {
      XmlNode& item = control.Add("item");
      texts_->AddTo(item, "label", choice.row.In("label"), choice);
      item.Add("value").AddText(choice.name);
    }
    return;
  } else {
    list->second.is_instance = true;
    nodes = absl::StrCat("instance('", list->first, "')/root/item");
    if (!filter.empty())
      absl::StrAppend(&nodes, "[", outline_->Expand(filter, question, true), "]");
    itemset.Add("value").Set("ref", "name");
    itemset.Add("label").Set("ref", list->second.Varies() ? "jr:itext(itextId)" : "label");
  }
  if (itemset.children.empty()) {  // After a fault, which need not cause another.
    itemset.Add("value").Set("ref", "name");
    itemset.Add("label").Set("ref", "name");
  }
  if (shuffled) nodes = absl::StrCat("randomize(", nodes, seed.empty() ? "" : ", ", seed, ")");
  control.children.push_back(std::move(itemset.Set("nodeset", nodes)));
}

void FormChoices::AddInstances(const std::string& expressions, XmlNode& model) {
  std::set<std::string> named;
  for (size_t at = 0; (at = expressions.find("instance(", at)) != std::string::npos; ++at)
    named.insert(QuotedArgument(absl::string_view(expressions).substr(at, 200), "instance"));
  for (const auto& [id, list] : lists_) {
    if (!list.is_instance && !named.contains(id)) continue;
    XmlNode& root = model.Add("instance").Set("id", id).Add("root");
    const bool varies = list.Varies();
    for (const OutlineItem& choice : list.choices) {
      XmlNode& item = root.Add("item");
      item.Add("name").AddText(choice.name);
      item.Add(varies ? "itextId" : "label")
          .AddText(varies ? texts_->Keep(choice.row.In("label"), choice) : choice.row["label"]);
      for (const auto& [column, text] : choice.row.cells) {
        if (column == "list_name" || column == "name" || column == "label") continue;
        if (IsFormName(column)) {
          item.Add(column).AddText(text.begin()->second);
        } else {
          findings_->notes.Add(Warning{&messages::kFormChoiceColumn, {{"column", column}}},
                               choice.row.place, choice.name);
        }
      }
    }
  }
}

}  // namespace caravan
