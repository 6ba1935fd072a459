#include "server/forms/xform_model.h"

#include <algorithm>
#include <functional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "engine/support/status.h"
#include "server/forms/messages.h"
#include "server/forms/xpath.h"

namespace caravan {
namespace {

std::string LastStep(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string ShownText(const XmlNode& element) {
  std::string text;
  for (const XmlNode& part : element.children) text += part.name.empty() ? part.text : "…";
  absl::RemoveExtraAsciiWhitespace(&text);
  return text;
}

}  // namespace

const std::string& FormNode::Bound(absl::string_view attribute) const {
  static const XmlNode kNoBind;
  return (bind == nullptr ? kNoBind : *bind)[attribute];
}

std::string QuotedArgument(absl::string_view expression, absl::string_view function) {
  const size_t call = expression.find(absl::StrCat(function, "("));
  if (call == absl::string_view::npos) return "";
  const absl::string_view rest =
      absl::StripLeadingAsciiWhitespace(expression.substr(call + function.size() + 1));
  if (rest.empty() || (rest[0] != '\'' && rest[0] != '"')) return "";
  return std::string(rest.substr(1, rest.find(rest[0], 1) - 1));
}

XFormModel::XFormModel(const XmlNode& model, const XmlNode& root, FormFindings* findings)
    : findings_(findings) {
  AddNodes(root, "");
  for (const XmlNode& part : model.children) {
    if (part.tag() == "itext") AddTexts(part);
    if (part.tag() != "instance") continue;
    instances_[part["id"]] = &part;
    if (!part["src"].empty()) {
      Refuse(part, part["id"], Warning{&messages::kFormAttachedFile});
    } else if (part["id"].empty() && &part != model.Find("instance")) {
      Refuse(part, "", Warning{&messages::kFormInstanceId});
    }
  }
  for (const XmlNode& part : model.children) {
    const absl::string_view tag = part.tag();
    if (tag == "bind") {
      AddBind(part);
    } else if (tag == "setvalue" || tag == "setgeopoint") {
      if (absl::StrContains(part["event"], "odk-new-repeat"))
        Refuse(part, "", Warning{&messages::kFormRepeatAction});
      CheckAction(part, root_path());
    } else if (tag == "submission" && part["base64RsaPublicKey"].empty()) {
      Note(part, "", Warning{&messages::kFormSubmission});
    } else if (tag == "submission") {
      Refuse(part, "", Warning{&messages::kFormEncrypted});
    } else if (!tag.empty() && tag != "instance" && tag != "itext") {
      Refuse(part, "", Warning{&messages::kFormElement, {{"element", part.name}}});
    }
  }
  if (!model["entities-version"].empty()) Refuse(model, "", Warning{&messages::kFormEntities});
}

void XFormModel::AddNodes(const XmlNode& element, const std::string& parent) {
  const std::string path = absl::StrCat(parent, "/", element.tag());
  const size_t index = by_path_.emplace(path, nodes_.size()).first->second;
  if (index == nodes_.size()) nodes_.push_back({path, &element});
  std::set<absl::string_view> seen;
  for (const XmlNode& child : element.children) {
    if (child.name.empty()) continue;
    nodes_[index].has_children = true;
    AddNodes(child, path);
    if (!seen.insert(child.tag()).second)
      Find(absl::StrCat(path, "/", child.tag()))->stands_twice = true;
  }
}

void XFormModel::AddTexts(const XmlNode& itext) {
  std::vector<const XmlNode*> translations;
  for (const XmlNode& translation : itext.children) {
    if (translation.tag() != "translation") continue;
    translations.insert(translation["default"].empty() ? translations.end() : translations.begin(),
                        &translation);
  }
  for (const XmlNode* translation : translations) {
    languages_.push_back((*translation)["lang"]);
    for (const XmlNode& text : translation->children) {
      for (const XmlNode& value : text.children) {
        if (value.tag() != "value") continue;
        const std::string& form = value["form"];
        std::vector<const XmlNode*>& known = texts_[text["id"]];
        if (form.empty()) {
          known.push_back(&value);
        } else if (form == "guidance" || form == "short" || form == "long") {
          Note(value, text["id"], Warning{&messages::kFormTextUnshown});
        } else {
          Refuse(value, text["id"], Warning{&messages::kFormMedia});
        }
      }
    }
  }
}

void XFormModel::AddBind(const XmlNode& bind) {
  FormNode* node = Need(bind, "nodeset", root_path());
  if (node == nullptr) return;
  if (node->bind != nullptr) return Refuse(bind, node->path, Warning{&messages::kFormTwoBinds});
  node->bind = &bind;
  for (const auto& [attribute, value] : bind.attributes) {
    const absl::string_view name = WithoutPrefix(attribute);
    if (name == "calculate" || name == "relevant") {
      node->depends_on.merge(
          Check(bind, name == "relevant" ? "relevance" : "calculation", value, node->path));
    } else if (name == "constraint" || name == "required" || name == "readonly") {
      Check(bind, name == "constraint" ? "constraint" : attribute + " rule", value, node->path);
    } else if (name == "constraintMsg" || name == "requiredMsg") {
      CheckTranslations(bind, value, node->path);
    } else if (name != "nodeset" && name != "type" && name != "id" && name != "private" &&
               name != "feeds" && !absl::StartsWith(name, "preload")) {
      Note(bind, node->path,
           Warning{&messages::kFormAttributeUnused, {{"attribute", std::string(attribute)}}});
    }
  }
}

FormNode* XFormModel::Find(const std::string& path) {
  const auto found = by_path_.find(path);
  return found == by_path_.end() ? nullptr : &nodes_[found->second];
}

const XmlNode* XFormModel::FindInstance(const std::string& id) const {
  const auto found = instances_.find(id);
  return found == instances_.end() ? nullptr : found->second;
}

FormNode* XFormModel::Need(const XmlNode& at, absl::string_view attribute,
                           const std::string& context) {
  FormNode* node = Find(ResolvePath(at[attribute], context));
  if (node != nullptr) return node;
  Refuse(at, at[attribute],
         absl::StrContains(at[attribute], '@')
             ? Warning{&messages::kFormAttributeAnswer}
             : Warning{&messages::kFormBinding, {{"attribute", std::string(attribute)}}});
  return nullptr;
}

std::string XFormModel::Translated(const std::string& id) const {
  const auto found = texts_.find(id);
  return found == texts_.end() || found->second.empty() ? "" : ShownText(*found->second[0]);
}

void XFormModel::CheckTranslations(const XmlNode& at, const std::string& reference,
                                   const std::string& context) {
  const std::string id = QuotedArgument(reference, "jr:itext");
  if (id.empty() || !checked_texts_.insert(id).second) return;
  const auto found = texts_.find(id);
  if (found == texts_.end()) return Refuse(at, context, Warning{&messages::kFormTextMissing});
  for (const XmlNode* value : found->second) {
    for (const XmlNode& part : value->children) {
      if (part.tag() == "output") Check(at, "text", part["value"], context);
    }
  }
}

std::string XFormModel::TextOf(const XmlNode* label, const std::string& context) {
  if (label == nullptr) return "";
  for (const XmlNode& part : label->children) {
    if (part.tag() == "output") {
      Check(*label, "text", part["value"], context);
    } else if (!part.name.empty()) {
      Refuse(part, context, Warning{&messages::kFormTextElement, {{"element", part.name}}});
    }
  }
  const std::string& reference = (*label)["ref"];
  if (reference.empty()) return ShownText(*label);
  Check(*label, "text", reference, context);
  CheckTranslations(*label, reference, context);
  return Translated(QuotedArgument(reference, "jr:itext"));
}

std::set<std::string> XFormModel::Check(const XmlNode& at, absl::string_view what,
                                        const std::string& expression, const std::string& context) {
  const auto refuse = [&](const Warning& why) {
    Refuse(at, context,
           Warning{&messages::kFormExpression, {{"what", std::string(what)}, {"reason", why}}});
  };
  const absl::StatusOr<XPathUses> uses = CheckXPath(expression, context);
  if (!uses.ok()) {
    refuse(FaultOf(uses.status()));
    return {};
  }
  for (const std::string& id : uses->instances) {
    if (FindInstance(id) == nullptr)
      refuse(Warning{&messages::kFormUnknownInstance, {{"list", id}}});
  }
  // A calculation may keep its first value, as in if(. = '', uuid(), .).
  const bool may_read_itself = what != "calculation" || absl::StrContains(expression, "if") ||
                               absl::StrContains(expression, "once") ||
                               absl::StrContains(expression, "coalesce");
  std::set<std::string> read;
  for (const XPathUses::Node& node : uses->nodes) {
    // Forms write null for "nothing", which works because no question has that name.
    if (Find(node.path) == nullptr && node.path == context + "/null") continue;
    if (Find(node.path) == nullptr) {
      refuse(Warning{&messages::kFormUnknownNode,
                     {{"name", LastStep(node.path)}, {"example", "${name}"}}});
    } else if (node.direct && (node.path != context || !may_read_itself) &&
               !Find(node.path)->has_children) {
      read.insert(node.path);
    }
  }
  return read;
}

void XFormModel::CheckAction(const XmlNode& action, const std::string& context) {
  FormNode* node = Need(action, "ref", context);
  if (node == nullptr) return;
  node->is_set = true;
  if (!action["value"].empty())
    Check(action, "default or calculation", action["value"], node->path);
  for (const absl::string_view event : absl::StrSplit(action["event"], ' ', absl::SkipEmpty())) {
    if (event != "odk-instance-first-load" && event != "odk-instance-load" &&
        event != "odk-new-repeat" && event != "xforms-value-changed")
      Refuse(action, node->path, Warning{&messages::kFormEvent, {{"event", std::string(event)}}});
  }
}

void XFormModel::CheckForCycles() {
  std::map<const FormNode*, bool> finished;
  const std::function<void(const FormNode&)> visit = [&](const FormNode& node) {
    const auto [state, fresh] = finished.emplace(&node, false);
    if (!fresh && !state->second) {
      Refuse(*node.element, node.path, Warning{&messages::kFormCycle});
    }
    if (!fresh) return;
    for (const std::string& path : node.depends_on) visit(*Find(path));
    state->second = true;
  };
  for (const FormNode& node : nodes_) visit(node);
}

void XFormModel::Refuse(const XmlNode& at, const std::string& path, const Warning& why) {
  findings_->faults.Add(why, at.place, LastStep(path));
}

void XFormModel::Note(const XmlNode& at, const std::string& path, const Warning& what) {
  findings_->notes.Add(what, at.place, LastStep(path));
}

}  // namespace caravan
