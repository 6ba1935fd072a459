#include "server/cli/estimate_arguments.h"

namespace caravan {

void EstimateArguments::AddChoices(CLI::App& command) {
  given_.AddOptions(command, {PlanOption::Stage::kAnalysis});
  AddReadOptions(command, read_);
}

void EstimateArguments::AddLimits(CLI::App& command) {
  command.add_option("--limits", limits_, "Another way to find the 95% limits than the plan's")
      ->check(CLI::IsMember(std::vector<std::string>(kLimitsNames.begin(), kLimitsNames.end())));
}

absl::Status EstimateArguments::ReadFiles() {
  options.analysis = {given_.options.analysis, LimitsNamed(limits_)};
  if (given_.census) {
    ASSIGN_OR_RETURN(options.analysis.population,
                     ReadInput(given_.census->name, read_, ReadPopulationTable));
  }
  if (sizes_file.empty()) return absl::OkStatus();
  Warnings notes;
  ReadOptions noting = read_;
  noting.notes = &notes;
  ASSIGN_OR_RETURN(options.domain_sizes, ReadInput(sizes_file, noting, ReadDomainSizes));
  for (const Warning& note : notes) Program::Warn(sizes_file + ": " + note.Text());
  return absl::OkStatus();
}

}  // namespace caravan
