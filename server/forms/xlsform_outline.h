// The survey sheet as a tree of groups and questions, in which ${name} can be looked up.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "server/forms/form_sheet.h"
#include "server/forms/xlsform_types.h"

namespace caravan {

struct OutlineItem {
  FormRow row;
  RowType type;
  std::string name, path;
  std::vector<OutlineItem> children = {};
};

class Outline {
 public:
  // It adds the rows that `or_other` and `repeat_count` stand for. `findings` must outlive it.
  Outline(const std::vector<FormRow>& survey, const std::string& root_name, FormFindings* findings);

  const OutlineItem& root() const { return root_; }

  // The path of the question or group of that name; empty, after a fault at `at`, if not one has
  // it.
  std::string PathOf(const std::string& name, const OutlineItem& at) const;
  // The innermost repeat that is or holds `path`; empty if none does.
  std::string RepeatOf(std::string path) const;

  // `expression` as XPath at `at`. With `in_predicate`, it will stand between square brackets.
  std::string Expand(absl::string_view expression, const OutlineItem& at,
                     bool in_predicate = false) const;

 private:
  void Add(FormRow row, const RowType& type, std::vector<OutlineItem>& open);
  std::string Reference(const std::string& name, const OutlineItem& at, bool absolute,
                        bool in_predicate) const;

  FormFindings* findings_;
  OutlineItem root_;
  std::multimap<std::string, std::string> paths_;  // By name.
  std::set<std::string> repeats_;
};

// Whether it can be the name of an XML element.
bool IsFormName(absl::string_view name);

// The name in a cell that is just ${name}; else empty.
std::string SoleReference(absl::string_view cell);

}  // namespace caravan
