// The model of an XForm: its instances, texts and binds (ODK XForms specification).
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "server/forms/form_findings.h"
#include "server/forms/xml_tree.h"

namespace caravan {

// A node of the primary instance. It points into the document.
struct FormNode {
  std::string path;
  const XmlNode* element = nullptr;
  const XmlNode* bind = nullptr;
  const XmlNode* control = nullptr;
  bool has_children = false;
  bool is_repeat = false;
  bool stands_twice = false;
  bool is_set = false;                    // By an action.
  std::set<std::string> depends_on = {};  // For its value or its relevance.

  const std::string& Bound(absl::string_view attribute) const;
};

class XFormModel {
 public:
  // Both must outlive it. `model` has a primary instance, whose element is `root`.
  XFormModel(const XmlNode& model, const XmlNode& root, FormFindings* findings);

  const std::string& root_path() const { return nodes_[0].path; }
  std::vector<FormNode>& nodes() { return nodes_; }
  // Each is null where there is none.
  FormNode* Find(const std::string& path);
  const XmlNode* FindInstance(const std::string& id) const;
  // The same, and a fault at `at` if the node that its `attribute` names is not there.
  FormNode* Need(const XmlNode& at, absl::string_view attribute, const std::string& context);

  const std::vector<std::string>& languages() const { return languages_; }
  // In the default language, with "…" for each value that is shown in it.
  std::string Translated(const std::string& id) const;
  // Of a label or a hint, whose expressions it checks.
  std::string TextOf(const XmlNode* label, const std::string& context);

  // `what` is the attribute or the column. It returns the nodes whose values it always reads.
  std::set<std::string> Check(const XmlNode& at, absl::string_view what,
                              const std::string& expression, const std::string& context);
  void CheckAction(const XmlNode& action, const std::string& context);
  void CheckForCycles();

  void Refuse(const XmlNode& at, const std::string& path, const Warning& why);
  void Note(const XmlNode& at, const std::string& path, const Warning& what);

 private:
  void AddNodes(const XmlNode& element, const std::string& parent);
  void AddTexts(const XmlNode& itext);
  void AddBind(const XmlNode& bind);
  void CheckTranslations(const XmlNode& at, const std::string& reference,
                         const std::string& context);

  FormFindings* findings_;
  std::vector<FormNode> nodes_;  // In the document's order.
  std::map<std::string, size_t> by_path_;
  std::map<std::string, const XmlNode*> instances_;
  std::vector<std::string> languages_;
  std::map<std::string, std::vector<const XmlNode*>> texts_;  // By id; the default language first.
  std::set<std::string> checked_texts_;
};

// What stands between the quotes of function('...') in `expression`; empty if nothing does.
std::string QuotedArgument(absl::string_view expression, absl::string_view function);

}  // namespace caravan
