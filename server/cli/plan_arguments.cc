#include "server/cli/plan_arguments.h"

#include <filesystem>

#include "absl/strings/str_join.h"
#include "engine/support/text.h"
#include "server/designs/designs.h"
#include "server/osm/read_osm.h"

namespace caravan {
namespace {

const char* HelpSection(const PlanOption& option) {
  if (option.stage == PlanOption::Stage::kColumn) return "Columns (usual names need no flag)";
  if (option.stage == PlanOption::Stage::kAnalysis)
    return "The headline (a plan can freeze each choice)";
  switch (option.group) {
    case OptionGroup::kSequential:
      return "PoSA and CPoSA";
    case OptionGroup::kClusters:
      return "Adaptive cluster sampling";
    case OptionGroup::kFixed:
    case OptionGroup::kBalance:
      return "Fixed-size designs";
    case OptionGroup::kGls:
      return "Global likelihood sampling";
    default:
      return "Options";
  }
}

template <typename Value>
CLI::Option* AddFlag(CLI::App& command, const PlanOption& option, Value& value,
                     const std::string& help) {
  const std::string flag = option.flag();
  if constexpr (std::is_same_v<Value, bool>) {
    return command.add_flag(flag, value, help);
  } else if constexpr (std::is_same_v<Value, std::optional<NamedFile>>) {
    return command
        .add_option_function<std::string>(
            flag,
            [&value](const std::string& path) {
              value = NamedFile{path, ""};
            },
            help)
        ->type_name("FILE");
  } else if constexpr (std::is_same_v<Value, std::vector<NamedFile>>) {
    return command
        .add_option_function<std::vector<std::string>>(
            flag,
            [&value](const std::vector<std::string>& paths) {
              for (const std::string& path : paths) value.push_back({path, ""});
            },
            help + ". It may be repeated")
        ->type_name("FILE")
        ->allow_extra_args(false);
  } else if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
    // A row filter's value may hold a comma, so that flag is repeated.
    return option.stage == PlanOption::Stage::kFile
               ? command.add_option(flag, value, help + ". It may be repeated")
                     ->allow_extra_args(false)
               : AddList(command, flag.c_str(), value, help.c_str())->type_name("A,B,...");
  } else if constexpr (std::is_constructible_v<Value, std::string> ||
                       std::is_same_v<Value, std::optional<double>>) {
    return command.add_option(flag, value, help);
  } else {
    return AddCount(command, flag.c_str(), value, help.c_str());
  }
}

}  // namespace

std::string DesignChoices(bool with_adaptive) {
  std::vector<std::string> names;
  for (const DesignInfo* info : OfferedDesigns()) {
    if (with_adaptive || IsFixed(info->design)) names.emplace_back(DesignName(info->design));
  }
  return "{" + absl::StrJoin(names, ",") + "}";
}

void PlanArguments::AddFrameOptions(CLI::App& command) {
  command
      .add_option("FILE", frame_file.name,
                  "The list of PSUs: CSV, TSV, xlsx or GeoJSON. FILE#SHEET names a sheet")
      ->required();
  AddOptions(command, {PlanOption::Stage::kColumn, PlanOption::Stage::kFile});
}

void PlanArguments::AddDesignOption(CLI::App& command, bool with_adaptive) {
  command.add_option("--design", options.design, "How the PSUs are selected")
      ->type_name(DesignChoices(with_adaptive))
      ->required();
}

void PlanArguments::AddOptions(CLI::App& command, std::initializer_list<PlanOption::Stage> stages) {
  for (const PlanOption& option : PlanOptionTable()) {
    if (std::count(stages.begin(), stages.end(), option.stage) == 0) continue;
    const std::string help = *option.usual == 0
                                 ? option.help
                                 : absl::StrCat(option.help, " (default: ", option.usual, ")");
    CLI::Option* flag = std::visit(
        [&](auto* value) { return AddFlag(command, option, *value, help); }, option.In(*this));
    flag->group(HelpSection(option));
    if (option.stage == PlanOption::Stage::kColumn) flag->type_name("COLUMN");
    std::vector<std::string> values;
    for (const PlanOption::Choice& choice : option.choices) {
      if (!choice.value.empty()) values.push_back(choice.value);
    }
    if (!values.empty()) flag->type_name("{" + absl::StrJoin(values, ",") + "}");
  }
}

absl::StatusOr<Frame> PlanArguments::Read() {
  ASSIGN_OR_RETURN(frame_file, ReadNamedFile(frame_file.name));
  std::string& neighbours = options.clusters.neighbours;
  if (std::error_code no_size;
      roads && std::filesystem::file_size(roads->name, no_size) > kMaxExtractBytes && !no_size)
    return At(roads->name, ExtractTooLarge());
  if (links && neighbours.empty()) neighbours = links->name;
  if (!links && NeighboursAreListed(neighbours)) links = NamedFile{neighbours, ""};
  for (const PlanOption& option : PlanOptionTable()) {
    const OptionTarget target = option.In(*this);
    const auto* const file = std::get_if<std::optional<NamedFile>*>(&target);
    if (file == nullptr || !(*file)->has_value()) continue;
    ASSIGN_OR_RETURN(**file, ReadNamedFile((**file)->name));
  }
  for (NamedFile& form : forms) {
    ASSIGN_OR_RETURN(form, ReadNamedFile(form.name));
  }
  ASSIGN_OR_RETURN(Frame read, ReadRequestedFrame(*this));
  Program::Note(absl::StrCat(
      "Read ", Counted(static_cast<int64_t>(read.size()), "PSU"),
      ". Columns: ", absl::StrJoin(read.columns, ", ", absl::PairFormatter(" = ")), "."));
  for (const Warning& warning : read.warnings) Program::Warn(warning.Text());
  return read;
}

}  // namespace caravan
