#include "server/forms/xform_body.h"

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "server/forms/messages.h"
#include "server/forms/xpath.h"

namespace caravan {
namespace {

bool IsAmong(absl::string_view word, absl::string_view words) {
  return absl::StrContains(words, absl::StrCat(" ", word, " "));
}

// One that would change what is recorded, or hide it, is refused. Any other is only a matter of
// looks.
void CheckAppearance(const XmlNode& control, const std::string& path, XFormModel& model) {
  for (const char* unused : {"accuracyThreshold", "unacceptableAccuracyThreshold", "noAddRemove"}) {
    if (!control[unused].empty())
      model.Note(control, path, {&messages::kFormAttributeUnused, {{"attribute", unused}}});
  }
  const std::string& all = control["appearance"];
  if (absl::StrContains(all, "ex:") || !control["intent"].empty())
    return model.Refuse(control, path, Warning{&messages::kFormOtherApp});
  if (absl::StrContains(all, "search(") || !control["query"].empty())
    return model.Refuse(control, path, Warning{&messages::kFormAttachedChoices});
  for (const absl::string_view word : absl::StrSplit(all, ' ', absl::SkipWhitespace())) {
    if (IsAmong(word,
                " bearing bikram-sambat buddhist coptic ethiopian hidden-answer image-map "
                "islamic map masked myanmar persian placement-map printer url ")) {
      model.Refuse(control, path,
                   Warning{&messages::kFormAppearance, {{"appearance", std::string(word)}}});
    } else if (!IsAmong(
                   word,
                   " autocomplete field-list label month-year multiline numbers search year ")) {
      model.Note(control, path,
                 Warning{&messages::kFormAppearancePlain, {{"appearance", std::string(word)}}});
    }
  }
}

void ReadControl(const XmlNode& control, const std::string& context, XFormModel& model) {
  FormNode* node = model.Need(control, "ref", context);
  if (node == nullptr) return;
  if (node->control != nullptr || node->has_children)
    return model.Refuse(control, node->path, Warning{&messages::kFormControlShared});
  node->control = &control;
  CheckAppearance(control, node->path, model);
  model.TextOf(control.Find("hint"), node->path);
  for (const XmlNode& part : control.children) {
    if (part.tag() == "setvalue" || part.tag() == "setgeopoint") {
      model.CheckAction(part, node->path);
    } else if (!part.name.empty() && !IsAmong(part.tag(), " hint item itemset label ")) {
      model.Refuse(part, node->path, Warning{&messages::kFormElement, {{"element", part.name}}});
    }
  }
}

void ReadChildren(const XmlNode& parent, const std::string& context, XFormModel& model);

void ReadGroup(const XmlNode& group, std::string context, XFormModel& model) {
  const char* binding = group["ref"].empty() ? "nodeset" : "ref";
  if (!group[binding].empty() || group.tag() == "repeat") {
    // A repeat often names the same node as the group around it.
    FormNode* node = model.Need(group, binding, context);
    if (node == nullptr) return;
    context = node->path;
    node->is_repeat |= group.tag() == "repeat";
    node->has_children = true;
  }
  CheckAppearance(group, context, model);
  if (!group["count"].empty()) model.Check(group, "repeat count", group["count"], context);
  model.TextOf(group.Find("label"), context);
  ReadChildren(group, context, model);
}

void ReadChildren(const XmlNode& parent, const std::string& context, XFormModel& model) {
  for (const XmlNode& part : parent.children) {
    const absl::string_view tag = part.tag();
    if (tag == "group" || tag == "repeat") {
      ReadGroup(part, context, model);
    } else if (IsAmong(tag, " input range rank select select1 trigger upload ")) {
      ReadControl(part, context, model);
    } else if (tag == "setvalue" || tag == "setgeopoint") {
      model.CheckAction(part, context);
    } else if (tag == "hint") {
      model.Note(part, context, Warning{&messages::kFormGroupHint});
    } else if (!tag.empty() && tag != "label") {
      model.Refuse(part, context, Warning{&messages::kFormElement, {{"element", part.name}}});
    }
  }
}

std::string ChildContent(const XmlNode& item, absl::string_view name) {
  const XmlNode* child = item.Find(name);
  return child == nullptr ? "" : child->Content();
}

// The items of a list are the elements that have the child which holds a choice's name.
void AddItems(const XmlNode& element, const std::string& value, const std::string& label,
              const XFormModel& model, v1::ChoiceList& list) {
  if (element.Find(value) == nullptr) {
    for (const XmlNode& child : element.children) AddItems(child, value, label, model, list);
    return;
  }
  v1::ChoiceList::Choice& choice = *list.add_choices();
  choice.set_name(ChildContent(element, value));
  const size_t open = label.find('(');
  choice.set_label(open == std::string::npos
                       ? ChildContent(element, label)
                       : model.Translated(ChildContent(
                             element, label.substr(open + 1, label.find(')') - open - 1))));
}

}  // namespace

void ReadControls(const XmlNode& body, XFormModel& model) {
  ReadChildren(body, model.root_path(), model);
}

v1::ChoiceList ReadChoices(const FormNode& node, XFormModel& model) {
  v1::ChoiceList list;
  const XmlNode& control = *node.control;
  for (const XmlNode& item : control.children) {
    if (item.tag() != "item") continue;
    v1::ChoiceList::Choice& choice = *list.add_choices();
    choice.set_name(ChildContent(item, "value"));
    choice.set_label(model.TextOf(item.Find("label"), node.path));
    if (choice.name().empty()) model.Refuse(item, node.path, Warning{&messages::kFormChoiceValue});
  }
  const XmlNode* itemset = control.Find("itemset");
  if (itemset == nullptr) {
    if (list.choices().empty())
      model.Refuse(control, node.path, Warning{&messages::kFormNoChoices});
    return list;
  }
  const XmlNode* value = itemset->Find("value");
  const XmlNode* label = itemset->Find("label");
  if (value == nullptr || label == nullptr || (*label)["ref"].empty() || !list.choices().empty()) {
    model.Refuse(*itemset, node.path, Warning{&messages::kFormItemset});
    return list;
  }
  const std::string& nodes = (*itemset)["nodeset"];
  model.Check(*itemset, "choice filter", nodes, node.path);
  const std::string id = QuotedArgument(nodes.substr(0, nodes.find('[')), "instance");
  if (const XmlNode* instance = id.empty() ? nullptr : model.FindInstance(id))
    AddItems(*instance, (*value)["ref"], (*label)["ref"], model, list);
  return list;
}

}  // namespace caravan
