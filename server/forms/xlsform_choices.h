// The choices sheet, and the items or the itemset that each select takes from it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/forms/xlsform_texts.h"

namespace caravan {

// The parameters column: "start=1 end=5". Whoever uses one erases it.
using RowParameters = std::map<std::string, std::string>;

class FormChoices {
 public:
  // The last three must outlive it.
  FormChoices(const FormSheets& sheets, const Outline* outline, FormTexts* texts,
              FormFindings* findings);

  void AddTo(XmlNode& control, const OutlineItem& question, RowParameters& parameters);

  // Adds to `model` the lists that itemsets use, and those that `expressions` name in instance().
  void AddInstances(const std::string& expressions, XmlNode& model);

 private:
  struct List {
    std::vector<OutlineItem> choices;
    bool is_instance = false;

    bool Varies() const;
  };

  void OfferOther(const OutlineItem& group);
  std::string FromRepeat(const OutlineItem& question, XmlNode& itemset) const;

  const Outline* outline_;
  FormTexts* texts_;
  FormFindings* findings_;
  std::map<std::string, List> lists_;
};

}  // namespace caravan
