#include "absl/strings/str_format.h"
#include "engine/estimation/sample_size.h"
#include "engine/support/text.h"
#include "server/cli/commands.h"

namespace caravan {

void AddSizeCommand(Program& program) {
  auto inputs = std::make_shared<SizeInputs>();
  CLI::App& command = program.Add(
      "size", "Work out WHO's sample size, and a minimum for CPoSA",
      "caravan size --prevalence 0.005 --cluster-size 600 --clustering 0.5",
      [&program, inputs]() -> absl::Status {
        ASSIGN_OR_RETURN(const SampleSize size, WhoSampleSize(*inputs));
        return program.Print(
            {{"design_effect", size.design_effect},
             {"people", size.people},
             {"psus", static_cast<int64_t>(size.psus)},
             {"cposa_minimum", static_cast<int64_t>(size.cposa_minimum)}},
            absl::StrFormat(
                "Invite %s people, in %s of %s. The design effect is %.2f.\n"
                "For CPoSA, start from --size %.0f, since hot PSUs bring in more; check it with\n"
                "`caravan simulate FILE --design cposa --size %.0f --who-size %.0f`.\n",
                Grouped(std::ceil(size.people)), Counted(static_cast<int64_t>(size.psus), "PSU"),
                Grouped(inputs->cluster_size), size.design_effect, size.cposa_minimum,
                size.cposa_minimum, size.psus));
      });
  command
      .add_option("--prevalence,--expected-prevalence", inputs->prevalence,
                  "Your guess, as a share")
      ->required();
  command
      .add_option("--precision", inputs->precision,
                  "The 95% limits' reach either way, as a share of it")
      ->capture_default_str();
  command.add_option("--cluster-size,--take", inputs->cluster_size, "People invited in each PSU")
      ->capture_default_str();
  command
      .add_option("-k,--clustering", inputs->clustering,
                  "How PSUs' prevalences vary, as a coefficient of variation")
      ->capture_default_str();
  command.add_option("--participation", inputs->participation, "The share who take part")
      ->capture_default_str();
}

}  // namespace caravan
