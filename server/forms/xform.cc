#include "server/forms/xform.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/journal/forms/answer_edits.h"
#include "engine/journal/forms/answer_values.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/forms/messages.h"
#include "server/forms/xform_body.h"

namespace caravan {
namespace {

constexpr WarningKind kFormNamespace = {
    "form_namespace", "ODK's engine needs xmlns=\"http://www.w3.org/2002/xforms\"; add it"};

bool DeclaresXForms(const XmlNode& element) {
  return std::any_of(element.attributes.begin(), element.attributes.end(),
                     [](const auto& one) { return one.second == "http://www.w3.org/2002/xforms"; });
}

std::string TypeOfUnasked(const FormNode& node, XFormModel& model) {
  const std::string& kind = node.Bound("preload");
  const std::string& which = node.Bound("preloadParams");
  if (kind.empty() || kind == "uid")
    return node.Bound("calculate").empty() ? "hidden" : "calculate";
  if (which == "start" || which == "end" || which == "today" || which == "deviceid") return which;
  model.Note(*node.bind, node.path, Warning{&messages::kFormPropertyEmpty});
  return "hidden";
}

// Empty, after a fault, if it is not supported.
std::string TypeOf(const FormNode& node, XFormModel& model) {
  const std::string bound = absl::AsciiStrToLower(WithoutPrefix(node.Bound("type")));
  const absl::string_view tag = node.control == nullptr ? "" : node.control->tag();
  const auto refuse = [&](const Warning& why) {
    model.Refuse(node.control == nullptr ? *node.element : *node.control, node.path, why);
    return "";
  };
  if (tag == "upload" || bound == "binary") return refuse(Warning{&messages::kFormAttachments});
  if (bound == "geotrace" || bound == "geoshape") return refuse(Warning{&messages::kFormShapes});
  if (tag.empty()) return TypeOfUnasked(node, model);
  const bool is_text = bound.empty() || bound == "string";
  if (tag == "select" || tag == "select1" || tag == "rank") {
    if (!is_text && !absl::StartsWith(bound, "select") && bound != "rank")
      return refuse(Warning{&messages::kFormChoiceType});
    if (tag == "rank") return "rank";
    if (absl::StrContains(" " + (*node.control)["appearance"] + " ", " label ")) return "note";
    return tag == "select" ? "select_multiple" : "select_one";
  }
  if (tag == "trigger") return "acknowledge";
  if (tag == "range") {
    std::vector<double> bounds;
    for (const char* name : {"start", "end", "step"}) {
      if (!absl::SimpleAtod((*node.control)[name], &bounds.emplace_back())) bounds.pop_back();
    }
    if (bounds.size() == 3 && bounds[2] != 0 && (bound == "int" || bound == "decimal"))
      return "range";
    return refuse(Warning{&messages::kFormRange});
  }
  if (is_text) {
    const bool only_shown = node.Bound("readonly") == "true()" && node.Bound("calculate").empty() &&
                            node.element->Content().empty() && !node.is_set;
    return only_shown ? "note" : "text";
  }
  if (bound == "int" || bound == "integer") return "integer";
  for (const char* same : {"barcode", "date", "datetime", "decimal", "geopoint", "time"}) {
    if (bound == same) return same;
  }
  return refuse(Warning{&messages::kFormBoundType, {{"type", bound}}});
}

void CheckFeed(const FormNode& node, const v1::Form& form, const v1::Question& question,
               XFormModel& model) {
  const auto refuse = [&](const Warning& why) { model.Refuse(*node.bind, node.path, why); };
  const PersonField* field = FindFedField(question.feeds());
  if (field == nullptr) {
    std::vector<std::string> keys;
    for (const PersonField& other : PersonFields()) {
      if (FindFedField(other.key) != nullptr) keys.emplace_back(other.key);
    }
    return refuse(Warning{&messages::kFormFeedField, {{"fields", absl::StrJoin(keys, ", ")}}});
  }
  if (form.of_households() || !question.repeats().empty() || TakesSeveral(question))
    return refuse(Warning{&messages::kFormFeedSingle});
  if (question.is_private()) return refuse(Warning{&messages::kFormFeedPrivate});
  if (std::count_if(form.questions().begin(), form.questions().end(),
                    [&](const v1::Question& other) { return other.feeds() == field->key; }) > 1)
    return refuse(Warning{&messages::kFormFeedTwice});
  for (const auto& choice : ChoicesOf(form, question).choices()) {
    if (field->Accepts(choice.name())) continue;
    return refuse(Warning{&messages::kFormFeedChoice,
                          {{"field", field->key},
                           {"choice", choice.name()},
                           {"listed", !field->words.empty()},
                           {"words", absl::StrJoin(field->words, ", ")}}});
  }
}

// Sets what a question takes from the groups that it is in.
void Inherit(const FormNode& node, XFormModel& model, v1::Question& question) {
  for (size_t end = 0; end != std::string::npos;) {
    end = node.path.find('/', end + 1);
    const FormNode& outer = *model.Find(node.path.substr(0, end));
    if (outer.is_repeat) question.add_repeats(outer.path);
    const std::string mark = absl::AsciiStrToLower(outer.Bound("private"));
    if (mark == "yes" || mark == "true" || mark == "true()") {
      question.set_is_private(true);
    } else if (!mark.empty() && mark != "no" && mark != "false" && mark != "false()") {
      model.Refuse(*outer.bind, outer.path, Warning{&messages::kFormPrivateWord});
    }
  }
}

void AddQuestions(XFormModel& model, v1::Form& form) {
  std::map<std::string, int> namesakes;
  for (const FormNode& node : model.nodes())
    namesakes[std::string(node.element->tag())] += node.has_children ? 0 : 1;
  std::map<std::string, uint32_t> lists;
  std::set<absl::string_view> repeats;
  size_t list_bytes = 0;
  for (const FormNode& node : model.nodes()) {
    if (node.stands_twice && !node.is_repeat)
      model.Refuse(*node.element, node.path, Warning{&messages::kFormNameTwice});
    // A repeat is exported under its name alone.
    if (node.is_repeat && !repeats.insert(node.element->tag()).second)
      model.Refuse(*node.element, node.path, {&messages::kFormNameTaken});
    if (node.has_children && !node.Bound("feeds").empty())
      model.Refuse(*node.bind, node.path, Warning{&messages::kFormFeedGroup});
    if (node.has_children || node.path == model.root_path()) continue;
    v1::Question& question = *form.add_questions();
    question.set_name(std::string(node.element->tag()));
    if (namesakes[question.name()] > 1)
      question.set_name(
          absl::StrReplaceAll(node.path.substr(model.root_path().size() + 1), {{"/", "."}}));
    if (FindQuestion(form, question.name()) != form.questions_size() - 1)
      model.Refuse(*node.element, node.path, Warning{&messages::kFormNameTaken});
    question.set_path(node.path);
    question.set_type(TypeOf(node, model));
    Inherit(node, model, question);
    if (node.control != nullptr)
      question.set_label(model.TextOf(node.control->Find("label"), node.path));
    if ((question.type() == "select_one" || TakesSeveral(question)) &&
        list_bytes < 20 * kMaxXFormBytes) {
      const v1::ChoiceList list = ReadChoices(node, model);
      list_bytes += list.ByteSizeLong();
      const auto [entry, fresh] = lists.emplace(list.SerializeAsString(), lists.size());
      if (fresh) *form.add_lists() = list;
      question.set_list(entry->second);
      if (TakesSeveral(question) &&
          std::any_of(list.choices().begin(), list.choices().end(),
                      [](const auto& choice) { return absl::StrContains(choice.name(), ' '); }))
        model.Refuse(*node.control, node.path, Warning{&messages::kFormChoiceSpace});
      if (list_bytes >= 20 * kMaxXFormBytes)
        model.Refuse(*node.control, node.path, Warning{&messages::kFormListsTooLong});
    }
    question.set_feeds(node.Bound("feeds"));
    if (!question.feeds().empty()) CheckFeed(node, form, question, model);
  }
}

}  // namespace

v1::Form ReadXForm(const XmlNode& html, FormFindings& findings) {
  const XmlNode* head = html.Find("head");
  const XmlNode* body = html.Find("body");
  const XmlNode* model_element = head == nullptr ? nullptr : head->Find("model");
  const XmlNode* instance = model_element == nullptr ? nullptr : model_element->Find("instance");
  const XmlNode* root = nullptr;
  for (size_t i = 0; instance != nullptr && root == nullptr && i < instance->children.size(); ++i) {
    if (!instance->children[i].name.empty()) root = &instance->children[i];
  }
  v1::Form form;
  if (root == nullptr || body == nullptr || head->Find("title") == nullptr) {
    findings.faults.Add(Warning{&messages::kNotXform});
    return form;
  }
  if (!DeclaresXForms(html) && !DeclaresXForms(*head) && !DeclaresXForms(*model_element))
    findings.faults.Add({&kFormNamespace}, html.place, "");
  XFormModel model(*model_element, *root, &findings);
  if (model.nodes().size() > kMaxQuestions + 1 || model.languages().size() > kMaxLanguages) {
    findings.faults.Add(Warning{&messages::kFormTooMany,
                                {{"questions", kMaxQuestions}, {"languages", kMaxLanguages}}});
    return form;
  }
  form.set_id((*root)["id"]);
  form.set_own_version((*root)["version"]);
  form.set_title(head->Find("title")->Content());
  if (form.title().empty()) form.set_title(form.id());
  if (form.id().empty() || form.id().size() > kMaxFormNameBytes ||
      form.id().find_first_of("\n,") != std::string::npos)
    model.Refuse(*root, "", Warning{&messages::kFormId, {{"most", kMaxFormNameBytes}}});
  const std::string subject = absl::AsciiStrToLower((*root)["subject"]);
  form.set_of_households(subject == "household");
  if (!subject.empty() && subject != "person" && !form.of_households())
    model.Refuse(*root, "", Warning{&messages::kFormSubject});
  for (const std::string& language : model.languages()) form.add_languages(language);
  ReadControls(*body, model);
  model.CheckForCycles();
  AddQuestions(model, form);
  if (form.questions().empty()) findings.faults.Add(Warning{&messages::kFormEmpty});
  return form;
}

}  // namespace caravan
