#include "server/forms/xlsform_outline.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/forms/messages.h"
#include "server/forms/xml_tree.h"

namespace caravan {
namespace {

bool Holds(const std::string& outer, const std::string& path) {
  return absl::StartsWith(path + "/", outer + "/");
}

std::string ParentOf(const std::string& path) { return path.substr(0, path.rfind('/')); }

void CloseGroup(std::vector<OutlineItem>& open) {
  OutlineItem group = std::move(open.back());
  open.pop_back();
  open.back().children.push_back(std::move(group));
}

}  // namespace

bool IsFormName(absl::string_view name) {
  if (name.empty() || name.size() > kMaxFormNameBytes || absl::StrContains(name, ':')) return false;
  const absl::StatusOr<XmlNode> element = ParseXml(absl::StrCat("<", name, "/>"));
  return element.ok() && element->name == name;
}

std::string SoleReference(absl::string_view cell) {
  cell = absl::StripAsciiWhitespace(cell);
  return absl::ConsumePrefix(&cell, "${") && absl::ConsumeSuffix(&cell, "}") && IsFormName(cell)
             ? std::string(cell)
             : "";
}

Outline::Outline(const std::vector<FormRow>& survey, const std::string& root_name,
                 FormFindings* findings)
    : findings_(findings) {
  using Kind = RowType::Kind;
  std::vector<OutlineItem> open = {{{}, {Kind::kGroup}, root_name, "/" + root_name}};
  for (const FormRow& row : survey) {
    const auto refuse = [&](const Warning& why) {
      findings->faults.Add(why, row.place, row["name"]);
    };
    const absl::StatusOr<RowType> type = ParseRowType(row["type"]);
    if (YesOrNo(row["disabled"]) == true) {
      findings->notes.Add(Warning{&messages::kFormRowDisabled}, row.place, row["name"]);
    } else if (row["type"].empty() && row["name"].empty() && row["label"].empty()) {
      findings->notes.Add(Warning{&messages::kFormRowComment}, row.place, "");
    } else if (!type.ok()) {
      refuse(row["type"].empty() ? Warning{&messages::kFormNoType} : FaultOf(type.status()));
      paths_.emplace(row["name"], open[0].path);  // So that no reference to it is refused too.
    } else if (type->kind == Kind::kEndGroup || type->kind == Kind::kEndRepeat) {
      if (open.size() == 1 ||
          (open.back().type.kind == Kind::kGroup) != (type->kind == Kind::kEndGroup))
        refuse(Warning{&messages::kFormWrongEnd});
      if (open.size() > 1) CloseGroup(open);
    } else if (open.size() > kMaxGroupDepth + 1 || paths_.size() > kMaxQuestions) {
      refuse(Warning{&messages::kFormTooManyRows,
                     {{"questions", kMaxQuestions}, {"depth", kMaxGroupDepth}}});
      open.resize(1);
      open[0].children.clear();
      break;
    } else {
      Add(row, *type, open);
    }
  }
  for (; open.size() > 1; CloseGroup(open))
    findings->faults.Add(Warning{&messages::kFormNoEnd}, open.back().row.place, open.back().name);
  root_ = std::move(open[0]);
}

void Outline::Add(FormRow row, const RowType& type, std::vector<OutlineItem>& open) {
  std::string name = row["name"];
  if (name.empty() && type.name == "note")
    name = absl::StrCat("generated_note_name_", row.place.number);
  if (name.empty() && type.name == "audit") name = "audit";
  if (!IsFormName(name)) {
    findings_->faults.Add(Warning{&messages::kFormName, {{"most", kMaxFormNameBytes}}}, row.place,
                          name);
    name = absl::StrCat("row_", row.place.number);
  }
  const std::string count = row["repeat_count"];
  if (type.kind == RowType::Kind::kRepeat && !count.empty() && SoleReference(count).empty()) {
    FormRow counter = {row.place};
    counter.Set("name", name + "_count");
    counter.Set("bind:calculate", count);
    counter.Set("bind:private", row["bind:private"]);
    Add(counter, *ParseRowType("calculate"), open);
    row.Set("repeat_count", "${" + name + "_count}");
  }
  const std::string path = absl::StrCat(open.back().path, "/", name);
  const auto [first, last] = paths_.equal_range(name);
  if (std::any_of(first, last, [&](const auto& other) { return other.second == path; }))
    findings_->faults.Add(Warning{&messages::kFormNameTwice}, row.place, name);
  paths_.emplace(name, path);
  if (type.kind == RowType::Kind::kRepeat) repeats_.insert(path);
  (type.kind == RowType::Kind::kQuestion ? open.back().children : open)
      .push_back({row, type, name, path});
  if (!type.or_other) return;
  FormRow other = {row.place};
  other.Set("name", name + "_other");
  other.Set("label", "Specify other.");
  other.Set("bind:relevant", absl::StrCat("selected(../", name, ", 'other')"));
  other.Set("bind:private", row["bind:private"]);
  Add(other, *ParseRowType("text"), open);
}

std::string Outline::PathOf(const std::string& name, const OutlineItem& at) const {
  const size_t count = paths_.count(name);
  if (count == 1) return paths_.find(name)->second;
  findings_->faults.Add(
      name.starts_with("last-saved#") ? Warning{&messages::kFormLastSaved}
      : count == 0
          ? Warning{&messages::kFormUnknownReference, {{"name", name.substr(0, kMaxFormNameBytes)}}}
          : Warning{&messages::kFormAmbiguousReference, {{"name", name}}},
      at.row.place, at.name);
  return "";
}

std::string Outline::RepeatOf(std::string path) const {
  while (!path.empty() && !repeats_.contains(path)) path = ParentOf(path);
  return path;
}

// Inside a repeat that both are in, it means the same instance of it, and so is relative.
std::string Outline::Reference(const std::string& name, const OutlineItem& at, bool absolute,
                               bool in_predicate) const {
  std::string target = PathOf(name, at);
  if (target.empty() || target == root_.path) return root_.path;
  std::string shared = ParentOf(target);
  while (!Holds(shared, at.path)) shared = ParentOf(shared);
  if (absolute || RepeatOf(shared).empty()) return target;
  std::string relative = in_predicate ? "current()/" : "";
  for (std::string from = at.path; from != shared; from = ParentOf(from)) relative += "../";
  return relative + target.substr(shared.size() + 1);
}

std::string Outline::Expand(absl::string_view expression, const OutlineItem& at,
                            bool in_predicate) const {
  // Spreadsheets curl the quotes that people type.
  const std::string text = absl::StrReplaceAll(
      expression, {{"‘", "'"}, {"’", "'"}, {"“", "\""}, {"”", "\""}, {"\u00A0", " "}});
  std::string out;
  std::vector<int> calls;  // For each open bracket: indexed-repeat()'s argument, from 0, or -1.
  int predicates = in_predicate ? 1 : 0;
  char quote = 0;
  for (size_t i = 0; i < text.size() && out.size() <= kMaxExpressionBytes; ++i) {
    const char c = text[i];
    if (const size_t end = text.compare(i, 2, "${") == 0 ? text.find('}', i) : std::string::npos;
        end != std::string::npos) {
      // That function takes the question in every instance, and then each repeat with its index.
      const bool absolute = std::any_of(calls.begin(), calls.end(), [](int argument) {
        return argument == 0 || argument % 2 == 1;
      });
      const char* space = quote == 0 ? " " : "";
      absl::StrAppend(&out, space,
                      Reference(text.substr(i + 2, end - i - 2), at, absolute, predicates > 0),
                      space);
      i = end;
      continue;
    }
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (c == '(') {
      calls.push_back(
          absl::EndsWith(absl::StripTrailingAsciiWhitespace(out), "indexed-repeat") ? 0 : -1);
    } else if (c == ')' && !calls.empty()) {
      calls.pop_back();
    } else if (c == ',' && !calls.empty() && calls.back() >= 0) {
      ++calls.back();
    } else if (c == '[' || c == ']') {
      predicates += c == '[' ? 1 : -1;
    }
    out += c;
  }
  return out;
}

}  // namespace caravan
