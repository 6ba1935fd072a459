#include "server/planning/plan_options.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/support/status.h"
#include "server/designs/designs.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

// Calls visit(option, its value in `options`, its default) for the options that PlanOptions holds.
template <typename Visit>
void ForEachOwnOption(PlanOptions& options, Visit visit) {
  PlanOptions defaults;
  for (const PlanOption& option : PlanOptionTable()) {
    if (option.target.index() != 0) continue;
    const auto target = std::get<0>(option.target);
    std::visit(
        [&](auto* value) {
          if constexpr (!std::is_same_v<decltype(value), std::optional<NamedFile>*> &&
                        !std::is_same_v<decltype(value), std::vector<NamedFile>*>)
            visit(option, *value, *std::get<decltype(value)>(target(defaults)));
        },
        target(options));
  }
}

absl::Status NotForThisDesign(const std::string& flag, OptionGroup group) {
  std::vector<std::string> names;
  PlanOptions options;
  for (const DesignInfo* info : OfferedDesigns()) {
    options.design = DesignName(info->design);
    if (info->family().UptakeOf(group, options) != Uptake::kRefused)
      names.push_back(options.design);
  }
  const bool of_start = group == OptionGroup::kStrata || group == OptionGroup::kFixed ||
                        group == OptionGroup::kBalance;
  return MakeError(
      messages::kOptionOfOtherDesign,
      {{"option", flag}, {"designs", absl::StrJoin(names, ", ")}, {"of_initial", of_start}});
}

}  // namespace

std::string PlanOption::flag() const { return "--" + absl::StrReplaceAll(key, {{"_", "-"}}); }

OptionTarget PlanOption::In(PlanRequest& request) const {
  return target.index() == 0 ? std::get<0>(target)(request.options) : std::get<1>(target)(request);
}

absl::Status CheckOptionsBelong(const PlanOptions& options) {
  ASSIGN_OR_RETURN(const DesignInfo* const info, FindDesign(options.design));
  const auto refused = [&](OptionGroup group) {
    return info->family().UptakeOf(group, options) == Uptake::kRefused;
  };
  absl::Status status;
  if (options.clusters.initial_sample && refused(OptionGroup::kClusters))
    status = NotForThisDesign("--initial-sample", OptionGroup::kClusters);
  // The table gives pointers that could write, and this only reads.
  ForEachOwnOption(const_cast<PlanOptions&>(options),
                   [&](const PlanOption& option, const auto& value, const auto& usual) {
                     if (value != usual && refused(option.group))
                       status.Update(NotForThisDesign(option.flag(), option.group));
                   });
  return status;
}

void DropUnusedOptions(PlanOptions& options) {
  if (!TakesGroup(options, OptionGroup::kClusters)) options.clusters = {};
  if (!TakesGroup(options, OptionGroup::kHot)) options.threshold.reset();
  ForEachOwnOption(options, [&](const PlanOption& option, auto& value, const auto& usual) {
    if (!TakesGroup(options, option.group)) value = usual;
  });
}

absl::Status CheckChoices(PlanRequest& request) {
  for (const PlanOption& option : PlanOptionTable()) {
    if (!option.strict) continue;
    const std::string& given = *std::get<std::string*>(option.In(request));
    std::vector<std::string> values;
    for (const PlanOption::Choice& choice : option.choices) {
      if (!choice.value.empty()) values.push_back(choice.value);
    }
    if (!given.empty() && std::count(values.begin(), values.end(), given) == 0)
      return MakeError(messages::kBadChoice,
                       {{"option", option.flag()}, {"choices", values}, {"given", given}});
  }
  return absl::OkStatus();
}

}  // namespace caravan
