
#include <filesystem>

#include "engine/journal/lock/hand_over.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/admin/server_address.h"
#include "server/cli/commands.h"
#include "server/field/exchange.h"
#include "server/field/rulings.h"
#include "server/monitor/costs.h"
#include "server/monitor/progress.h"
#include "server/output/summaries.h"

namespace caravan {
namespace {

absl::Status RunIngest(Program& program, Survey& survey, const std::string& path) {
  std::error_code unknown;  // To look into a pipe would use up its first bytes.
  const bool hand_over =
      std::filesystem::is_regular_file(path, unknown) && FileStartsWith(path, kHandOverMagic);
  const size_t limit = hand_over ? kMaxHandOverBytes : kMaxBundleBytes;
  ASSIGN_OR_RETURN(const std::string file, ReadFile(path, limit));
  const absl::StatusOr<IngestReport> report = IngestFile(survey, TerminalUser(), file);
  RETURN_IF_ERROR(At(path, report.status()));
  const Ingested& ingested = report->ingested;
  const Json json = ToJson(ViewIngest(*report));
  for (const Gap& gap : ingested.gaps) {
    Program::Warn(absl::StrCat("still missing: ", gap.Text(),
                               ". Later ones are kept, and count once those come"));
  }
  if (report->quarantined > 0) {
    Program::Warn(absl::StrCat(report->team, " has ", report->quarantined,
                               " in quarantine; see `caravan quarantine`"));
  }
  return program.Print(
      json, absl::StrCat("Read ", Counted(static_cast<int64_t>(ingested.records), "record"), " of ",
                         report->team, "; ", ingested.added, " new.\n"));
}

void AddRevokeCommand(Program& program) {
  struct Arguments {
    std::string device;
    std::string why;
    std::optional<uint64_t> after;
  };
  auto arguments = std::make_shared<Arguments>();
  CLI::App& revoke = AddSurveyCommand(
      program, "revoke",
      "Revoke a tablet: it can download nothing, and its uploads go to quarantine",
      "3fa85c01d2 --why \"stolen at the market\"",
      [&program, arguments](Survey& survey) -> absl::Status {
        ASSIGN_OR_RETURN(const std::string team, Revoke(survey, TerminalUser(), arguments->device,
                                                        arguments->why, arguments->after));
        return program.Print({{"revoked", arguments->device}, {"team", team}},
                             absl::StrCat("Tablet ", arguments->device, " of ", team,
                                          " is revoked. `caravan invite` enrols another.\n"));
      });
  revoke.add_option("TABLET", arguments->device, "The tablet's id, as `caravan devices` shows it")
      ->required();
  revoke
      .add_option("--after", arguments->after,
                  "Also quarantine what it has synced past this many records")
      ->transform(WholeNumber());
  revoke.add_option("--why", arguments->why, "The reason, for the audit log");
}

absl::Status RunRule(Program& program, Survey& survey, const RulingRequest& request) {
  ASSIGN_OR_RETURN(const size_t ruled, Rule(survey, TerminalUser(), request));
  ASSIGN_OR_RETURN(const QuarantineList quarantine, ListQuarantine(survey));
  return program.Print(
      {{"ruled", ruled}, {"quarantined", quarantine.quarantined}},
      absl::StrCat("Ruled on ", Counted(static_cast<int64_t>(ruled), "record"),
                   ". The team learns of it at its next sync.\n\n", QuarantineText(quarantine)));
}

void AddRuleCommand(Program& program) {
  auto request = std::make_shared<RulingRequest>();
  CLI::App& rule = AddSurveyCommand(
      program, "rule", "Rule on quarantined records. Nothing is ever deleted",
      "--team team-2 --adopt --why \"the lost tablet was found\"",
      [&program, request](Survey& survey) { return RunRule(program, survey, *request); });
  rule.add_option("RECORD", request->records,
                  "The records' ids, as `caravan quarantine` shows them");
  rule.add_option("--team", request->team,
                  "In place of records: all of this team's that await a ruling");
  rule.add_option("--why", request->why, "The reason, for the audit log")->required();
  CLI::App& verdicts = *rule.add_option_group("Verdict")->require_option(1);
  const auto verdict = [&](const char* flag, Verdict value, const char* help) {
    verdicts.add_flag_callback(
        flag, [request, value] { request->verdict = value; }, help);
  };
  verdict("--keep", Verdict::kKeep,
          "Their branch becomes the route; what it displaces goes to quarantine");
  verdict("--adopt", Verdict::kAdopt,
          "Their counts correct PSUs that the route selected; the rest get weight zero");
  verdict("--set-aside", Verdict::kSetAside, "They are reported with weight zero");
}

void AddAccountCommand(Program& program) {
  AddSurveyCommand(
      program, "account", "Make a one-time link that adds a coordinator, or resets a lost password",
      "", [&program](Survey& survey) -> absl::Status {
        ASSIGN_OR_RETURN(const std::optional<ServerAddress> last, LastServerAddress(survey));
        ASSIGN_OR_RETURN(
            const std::string link,
            SetupLink(survey, last ? last->url : absl::StrCat("http://", kDefaultHttpAddress)));
        return program.Print({{"link", link}},
                             absl::StrCat("Open this once, within a day:\n  ", link, "\n"));
      });
}

void AddCostsCommand(Program& program) {
  auto change = std::make_shared<CostChange>();
  CLI::App& costs =
      AddSurveyCommand(program, "costs", "Set the costs, and show the spend so far",
                       "--per-psu 4000 --per-person 12 --budget 1500000",
                       [&program, change](Survey& survey) -> absl::Status {
                         RETURN_IF_ERROR(SetCosts(survey, TerminalUser(), *change));
                         ASSIGN_OR_RETURN(const SurveyProgress status, SurveyStatus(survey));
                         return program.Print(ToJson(status.spend), SpendText(status.spend));
                       });
  costs.add_option("--fixed", change->fixed, "The cost that does not depend on the field work");
  costs.add_option("--per-psu", change->per_psu, "The cost of each PSU visited");
  costs.add_option("--per-person", change->per_person, "The cost of each person examined");
  costs.add_option("--budget", change->budget, "The budget, in the same currency as the costs");
}

}  // namespace

void AddAdminCommands(Program& program) {
  auto file = std::make_shared<std::string>();
  AddSurveyCommand(program, "ingest",
                   "Read a tablet's bundle, or a locked one's hand-over file. Safe to repeat",
                   "team-1.bundle",
                   [&program, file](Survey& survey) { return RunIngest(program, survey, *file); })
      .add_option("BUNDLE", *file, "The tablet's file")
      ->required();
  AddSurveyCommand(program, "devices", "List the tablets", "", [&program](Survey& survey) {
    return PrintReport(program, ListDevices(survey), DevicesText);
  });
  AddRevokeCommand(program);
  AddSurveyCommand(program, "quarantine", "List the records that are kept but not counted", "",
                   [&program](Survey& survey) {
                     return PrintReport(program, ListQuarantine(survey), QuarantineText);
                   });
  AddRuleCommand(program);
  AddAccountCommand(program);
  AddCostsCommand(program);
  AddSurveyCommand(
      program, "audit", "Show the log of invitations, refusals and rulings", "",
      [&program](Survey& survey) { return PrintReport(program, ListAudit(survey), AuditText); });
}

}  // namespace caravan
