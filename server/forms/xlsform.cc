#include "server/forms/xlsform.h"

#include <cmath>
#include <optional>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "server/forms/messages.h"
#include "server/forms/xlsform_choices.h"

namespace caravan {
namespace {

using RowKind = RowType::Kind;

constexpr WarningKind kFormDefaultMoment = {
    "form_default_moment", "write the default as text, such as 2026-01-31T08:00:00+03:00"};

// A spreadsheet keeps a time as a fraction of a day.
std::string FixedDefault(const OutlineItem& item) {
  const std::string& text = item.row["default"];
  double days = 0;
  if (item.type.bound != "time" || !absl::SimpleAtod(text, &days) || !(days >= 0 && days < 1))
    return text;
  const int64_t seconds = std::llround(days * 86'400) % 86'400;
  return absl::StrFormat("%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

// Whether the default column holds an expression, and not the value itself.
bool IsComputedDefault(const OutlineItem& item) {
  const std::string& text = item.row["default"];
  if (text.empty()) return false;
  if (double number = 0; item.type.bound == "int" || item.type.bound == "decimal")
    return !absl::SimpleAtod(text, &number);
  for (const char* sign : {"${", " + ", " * ", " div ", " mod "}) {
    if (absl::StrContains(text, sign)) return true;
  }
  const size_t call = text.find('(');
  return call != std::string::npos && call > 0 && absl::ascii_isalnum(text[call - 1]);
}

// A repeat stands twice: as the template of new instances, and as the first instance.
void AddInstanceNodes(const OutlineItem& group, std::optional<bool> as_template, XmlNode& parent) {
  for (const OutlineItem& item : group.children) {
    for (const bool is_template : {true, false}) {
      const bool repeats = item.type.kind == RowKind::kRepeat;
      if (repeats ? as_template.value_or(is_template) != is_template : is_template) continue;
      XmlNode& node = parent.Add(item.name);
      node.place = item.row.place;
      if (repeats && is_template) node.attributes.emplace_back("jr:template", "");
      if (item.type.kind == RowKind::kQuestion && !IsComputedDefault(item))
        node.AddText(FixedDefault(item));
      AddInstanceNodes(item, repeats ? is_template : as_template, node);
    }
  }
}

class XlsFormConverter {
 public:
  XlsFormConverter(const FormSheets& sheets, const std::string& root_name, FormFindings* findings)
      : findings_(findings),
        outline_(sheets.survey, root_name, findings),
        texts_(sheets, &outline_, findings),
        choices_(sheets, &outline_, &texts_, findings) {}

  // `root` has its attributes and no children yet.
  absl::Status Convert(XmlNode root, XmlNode& model, XmlNode& body) && {
    AddInstanceNodes(outline_.root(), std::nullopt, root);
    FindTriggers(outline_.root());
    AddItems(outline_.root(), body);
    for (const auto& [path, action] : triggers_)
      findings_->faults.Add(Warning{&messages::kFormTriggerUnasked}, action.place, "");
    model.Add("instance").children.push_back(std::move(root));
    choices_.AddInstances(
        absl::StrReplaceAll(XmlText({"all", {}, {}, binds_}) + XmlText(body), {{"&quot;", "\""}}),
        model);
    if (texts_.too_large()) return FormTooLarge();
    if (XmlNode itext = std::move(texts_).Itext(); !itext.children.empty())
      model.children.insert(model.children.begin(), std::move(itext));
    model.children.insert(model.children.end(), binds_.begin(), binds_.end());
    return absl::OkStatus();
  }

 private:
  void Refuse(const OutlineItem& at, const Warning& why) {
    findings_->faults.Add(why, at.row.place, at.name);
  }

  std::string Expand(const std::string& expression, const OutlineItem& at) {
    if (const std::optional<bool> truth = YesOrNo(expression)) return *truth ? "true()" : "false()";
    return outline_.Expand(expression, at);
  }

  static XmlNode Action(const char* name, const OutlineItem& item, const char* event,
                        std::string value) {
    return XmlNode{name, item.row.place}
        .Set("event", event)
        .Set("ref", item.path)
        .Set("value", std::move(value));
  }

  void FindTriggers(const OutlineItem& group) {
    for (const OutlineItem& item : group.children) {
      FindTriggers(item);
      for (const absl::string_view source :
           absl::StrSplit(item.row["trigger"], ',', absl::SkipWhitespace())) {
        if (SoleReference(source).empty() || item.type.kind != RowKind::kQuestion) {
          Refuse(item, Warning{&messages::kFormTrigger, {{"example", "${name}"}}});
        } else if (const std::string path = outline_.PathOf(SoleReference(source), item);
                   !path.empty()) {
          triggers_.emplace(path, Action("setvalue", item, "xforms-value-changed",
                                         outline_.Expand(item.row["bind:calculate"], item)));
        }
      }
    }
  }

  void AddItems(const OutlineItem& group, XmlNode& parent) {
    for (const OutlineItem& item : group.children) {
      RowParameters parameters;
      for (const absl::string_view one :
           absl::StrSplit(item.row["parameters"], absl::ByAnyChar(" ;,"), absl::SkipEmpty())) {
        const std::pair<std::string, std::string> parts =
            absl::StrSplit(one, absl::MaxSplits('=', 1));
        parameters[absl::AsciiStrToLower(parts.first)] = parts.second.empty() ? "?" : parts.second;
      }
      XmlNode bind = {"bind", item.row.place};
      XmlNode control = {item.type.control, item.row.place};
      bind.Set("nodeset", item.path);
      if (item.type.kind == RowKind::kQuestion) SetUpQuestion(item, parameters, bind, control);
      ReadColumns(item, bind, control);
      for (const auto& [name, value] : parameters) {
        if (!value.empty() && item.type.bound != "binary")
          Refuse(item, Warning{&messages::kFormParameter, {{"parameter", name}}});
      }
      if (bind.attributes.size() > 1) binds_.push_back(std::move(bind));
      if (item.type.kind != RowKind::kQuestion) {
        AddGroup(item, std::move(control), parent);
      } else if (!control.name.empty()) {
        const auto [first, last] = triggers_.equal_range(item.path);
        for (auto entry = first; entry != last; ++entry) control.children.push_back(entry->second);
        triggers_.erase(first, last);
        parent.children.push_back(std::move(control));
      }
    }
  }

  void AddGroup(const OutlineItem& item, XmlNode inner, XmlNode& parent) {
    XmlNode group = {"group", item.row.place};
    const bool repeats = item.type.kind == RowKind::kRepeat;
    if (!repeats) group.attributes = inner.attributes;
    texts_.AddTo(group.Set("ref", item.path), "label", item.row.In("label"), item);
    if (!item.row["hint"].empty())
      findings_->notes.Add(Warning{&messages::kFormGroupHint}, item.row.place, item.name);
    AddItems(item, repeats ? inner : group);
    if (repeats) {
      inner.name = "repeat";
      inner.Set("nodeset", item.path)
          .Set("jr:count", outline_.Expand(item.row["repeat_count"], item));
      for (XmlNode& action : repeat_defaults_[item.path])
        inner.children.push_back(std::move(action));
      group.children.push_back(std::move(inner));
    }
    parent.children.push_back(std::move(group));
  }

  void SetUpQuestion(const OutlineItem& item, RowParameters& parameters, XmlNode& bind,
                     XmlNode& control) {
    const RowType& type = item.type;
    const FormRow& row = item.row;
    bind.Set("type", type.bound);
    if (!type.preload.empty())
      bind.Set("jr:preload", type.preload).Set("jr:preloadParams", type.name);
    if (type.name == "note") bind.Set("readonly", "true()");
    if (type.name == "phone number") bind.Set("constraint", "regex(., '^\\d*$')");
    if (type.name == "start-geopoint")
      binds_.push_back(Action("odk:setgeopoint", item, "odk-instance-first-load", ""));
    if (type.name == "calculate" && row["bind:calculate"].empty() && row["default"].empty() &&
        row["trigger"].empty())
      Refuse(item, Warning{&messages::kFormNoCalculation});
    if (IsComputedDefault(item)) {
      const std::string value = outline_.Expand(row["default"], item);
      binds_.push_back(Action("setvalue", item, "odk-instance-first-load", value));
      if (const std::string repeat = outline_.RepeatOf(item.path); !repeat.empty())
        repeat_defaults_[repeat].push_back(Action("setvalue", item, "odk-new-repeat", value));
    } else if (type.bound == "dateTime" && !row["default"].empty() &&
               !absl::StrContains(row["default"], 'T')) {
      Refuse(item, {&kFormDefaultMoment});
    }
    if (row["label"].empty() && row["hint"].empty() && !control.name.empty()) {
      // A calculation with a type and no label is not asked.
      if (!row["bind:calculate"].empty() || !row["trigger"].empty())
        control.name.clear();
      else if (!absl::StrContains(row["body:appearance"], "label"))
        Refuse(item, Warning{&messages::kFormNoLabel});
    }
    if (control.name.empty()) return;
    control.Set("ref", item.path);
    texts_.AddTo(control, "label", row.In("label"), item);
    texts_.AddTo(control, "hint", row.In("hint"), item);
    if (type.name == "phone number" && row["hint"].empty())
      texts_.AddTo(control, "hint", {{"", "Enter numbers only."}}, item);
    if (!type.list.empty()) choices_.AddTo(control, item, parameters);
    const auto take = [&](const char* parameter, const char* attribute, const char* usual = "") {
      const auto given = parameters.extract(parameter);
      control.Set(attribute, given.empty() ? usual : given.mapped());
    };
    if (type.name == "text") take("rows", "rows");
    if (type.name == "geopoint") {
      if (parameters.erase("allow-mock-accuracy") > 0)
        findings_->notes.Add(
            {&messages::kFormAttributeUnused, {{"attribute", "allow-mock-accuracy"}}}, row.place,
            item.name);
      take("capture-accuracy", "accuracyThreshold");
      take("warning-accuracy", "unacceptableAccuracyThreshold");
    }
    if (type.name != "range") return;
    for (const auto& [name, usual] : {std::pair("start", "1"), {"end", "10"}, {"step", "1"}}) {
      take(name, name, usual);
      if (absl::StrContains(control[name], '.')) bind.Set("type", "decimal");
    }
  }

  void ReadColumns(const OutlineItem& item, XmlNode& bind, XmlNode& control) {
    static const std::set<std::string> kReadElsewhere = {
        "type", "name", "label", "hint", "default", "parameters", "trigger", "disabled"};
    static const std::set<std::string> kExpressions = {"relevant", "required", "readonly",
                                                       "constraint", "calculate"};
    for (const auto& [column, text] : item.row.cells) {
      const std::string& value = text.begin()->second;
      const std::string attribute = column.substr(column.find(':') + 1);
      if (kReadElsewhere.contains(column) ||
          (column == "choice_filter" && !item.type.list.empty()) ||
          (column == "repeat_count" && item.type.kind == RowKind::kRepeat) ||
          (column == "bind:calculate" && !item.row["trigger"].empty()))
        continue;
      if (column.starts_with("media:")) {
        Refuse(item, Warning{&messages::kFormMedia});
      } else if (column == "save_to") {
        Refuse(item, Warning{&messages::kFormEntities});
      } else if (column == "bind:jr:constraintMsg" || column == "bind:jr:requiredMsg") {
        bind.Set(attribute, texts_.Message(text, item));
      } else if (column.starts_with("bind:") && kExpressions.contains(attribute)) {
        bind.Set(attribute, Expand(value, item));
      } else if (column == "bind:private" || column == "bind:feeds" || column == "bind:type") {
        bind.Set(attribute, value);
      } else if (column == "body:appearance" || column == "body:rows" || column == "body:intent" ||
                 column == "body:accuracyThreshold") {
        control.Set(attribute, value);
      } else if (column == "intent") {
        control.Set(column, value);
      } else {
        findings_->notes.Add(Warning{&messages::kFormColumnUnused, {{"column", column}}},
                             item.row.place, item.name);
      }
    }
  }

  FormFindings* findings_;
  Outline outline_;
  FormTexts texts_;
  FormChoices choices_;
  std::vector<XmlNode> binds_;                    // And the model's actions.
  std::multimap<std::string, XmlNode> triggers_;  // By the path of the question that fires them.
  std::map<std::string, std::vector<XmlNode>> repeat_defaults_;
};

void CheckSettings(const FormRow& settings, FormFindings& findings) {
  static const std::set<std::string> kRead = {"form_title",
                                              "form_id",
                                              "version",
                                              "default_language",
                                              "subject",
                                              "name",
                                              "allow_choice_duplicates"};
  for (const auto& [column, text] : settings.cells) {
    if (column == "public_key") {
      findings.faults.Add(Warning{&messages::kFormEncrypted}, settings.place, "");
    } else if ((column == "flat" || column == "add_none_option") &&
               YesOrNo(settings[column]) != false) {
      findings.faults.Add(Warning{&messages::kFormSetting, {{"setting", column}}}, settings.place,
                          "");
    } else if (!kRead.contains(column)) {
      findings.notes.Add(Warning{&messages::kFormSettingUnused, {{"setting", column}}},
                         settings.place, "");
    }
  }
}

}  // namespace

absl::StatusOr<XmlNode> ConvertXlsForm(const FormSheets& sheets, const std::string& name,
                                       FormFindings& findings) {
  const FormRow& settings = sheets.settings;
  CheckSettings(settings, findings);
  const std::string id = settings["form_id"].empty() ? name : settings["form_id"];
  XmlNode root = {IsFormName(settings["name"]) ? settings["name"] : "data", settings.place};
  root.Set("id", id).Set("version", settings["version"]).Set("subject", settings["subject"]);
  XmlNode model = {"model", settings.place};
  XmlNode body = {"h:body"};
  RETURN_IF_ERROR(XlsFormConverter(sheets, root.name, &findings).Convert(root, model, body));

  XmlNode html = {"h:html"};
  html.Set("xmlns", "http://www.w3.org/2002/xforms")
      .Set("xmlns:h", "http://www.w3.org/1999/xhtml")
      .Set("xmlns:jr", "http://openrosa.org/javarosa")
      .Set("xmlns:odk", "http://www.opendatakit.org/xforms");
  XmlNode& head = html.Add("h:head");
  head.Add("h:title").AddText(settings["form_title"].empty() ? id : settings["form_title"]);
  head.children.push_back(std::move(model));
  html.children.push_back(std::move(body));
  return html;
}

}  // namespace caravan
