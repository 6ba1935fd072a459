// The one table of a plan's options. The command line's flags and their completion, the routes'
// arguments and the dashboard's form all follow it.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "engine/support/arguments.h"
#include "server/designs/family.h"
#include "server/planning/plan_request.h"

namespace caravan {

// Where an option's value goes. Its type says how the option is read.
using OptionTarget =
    std::variant<std::string*, std::optional<std::string>*, uint32_t*, std::optional<uint32_t>*,
                 std::optional<uint64_t>*, std::optional<double>*, bool*, std::vector<std::string>*,
                 std::optional<NamedFile>*, std::vector<NamedFile>*>;

struct PlanOption {
  // Each command takes the stages that it gets as far as.
  enum class Stage { kColumn, kFile, kDraw, kHot, kDesign, kFreeze, kAnalysis };
  struct Choice {
    std::string value;
    std::string label;
  };

  const char* key;  // A route's argument. With dashes it is the flag.
  Stage stage;
  OptionGroup group;
  // An option of a group other than kAny, kHot or kTrigger has the first, and so is checked against
  // the design.
  std::variant<OptionTarget (*)(PlanOptions&), OptionTarget (*)(PlanRequest&)> target;
  const char* label;
  const char* help;
  const char* usual = "";            // What holds where it is left out.
  std::vector<Choice> choices = {};  // The first is the default.
  bool strict = false;               // Only those choices are allowed, for any design.

  std::string flag() const;
  OptionTarget In(PlanRequest& request) const;
};

const std::vector<PlanOption>& PlanOptionTable();

// Fails on an option that options.design refuses.
absl::Status CheckOptionsBelong(const PlanOptions& options);
// Clears those that it does not use.
void DropUnusedOptions(PlanOptions& options);
// Of the strict options.
absl::Status CheckChoices(PlanRequest& request);

}  // namespace caravan
