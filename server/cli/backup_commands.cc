// Checking a survey, backing it up, and restoring it.
#include "absl/strings/str_join.h"
#include "engine/support/text.h"
#include "server/cli/commands.h"
#include "server/designs/waves/verify_waves.h"
#include "server/store/backup.h"
#include "server/store/recovery_key.h"
#include "server/store/restore.h"

namespace caravan {
namespace {

constexpr size_t kMaxKeyFileBytes = 1 << 20;

void AddAuditHeadOption(CLI::App& command, std::string& head) {
  command
      .add_option("--audit-head", head,
                  "A head of the audit log that was noted earlier; the log must still hold it")
      ->type_name("HASH");
}

// `restored` is the file that a backup was restored to, or empty.
absl::Status PrintVerification(Program& program, const Verification& report,
                               const std::string& restored) {
  const bool sound = report.faults.empty();
  Json json = {{"ok", sound},
               {"events", report.events},
               {"draws", report.draws},
               {"plan_hash", report.plan_hash},
               {"faults", report.faults},
               {"audit_entries", report.audit_entries},
               {"audit_head", report.audit_head}};
  std::string text;
  if (!restored.empty()) {
    json["file"] = restored;
    text = absl::StrCat("Restored ", restored, ".\n");
  }
  if (sound) {
    absl::StrAppend(&text, "Sound: ", Counted(static_cast<int64_t>(report.events), "record"),
                    " intact and ", Counted(static_cast<int64_t>(report.draws), "draw"),
                    " replayed, under the plan\n",
                    report.plan_hash.empty() ? "that is still to be made" : report.plan_hash,
                    "\nThe audit log is intact, up to the head\n", report.audit_head, "\n");
  }
  RETURN_IF_ERROR(program.Print(json, text));
  if (sound) return absl::OkStatus();
  return Damaged("the survey fails verification:\n  ", absl::StrJoin(report.faults, "\n  "));
}

void AddVerifyCommand(Program& program) {
  auto head = std::make_shared<std::string>();
  CLI::App& verify = AddSurveyCommand(
      program, "verify", "Check every stored record and the audit log, and replay every draw", "",
      [&program, head](Survey& survey) -> absl::Status {
        RETURN_IF_ERROR(survey.NeedPlan());
        ASSIGN_OR_RETURN(Verification report, Verify(survey, *head));
        if (report.faults.empty()) RETURN_IF_ERROR(VerifyWaves(survey, report));
        return PrintVerification(program, report, "");
      });
  AddAuditHeadOption(verify, *head);
}

absl::Status RunBackup(Program& program, Survey& survey, const std::string& file) {
  ASSIGN_OR_RETURN(const std::string key, BackupKey(survey.database()));
  RETURN_IF_ERROR(BackUp(survey.database(), file));
  return program.Print(
      {{"file", file}, {"encrypted", !key.empty()}},
      absl::StrCat("Saved ", file,
                   key.empty() ? ". It holds the survey's keys: keep it private.\n"
                               : ". Only `caravan restore` with the recovery key opens it.\n"));
}

absl::Status RunRecoveryKey(Program& program, const std::string& file) {
  const NewRecoveryKey key = MakeRecoveryKey(SystemEnvironment());
  RETURN_IF_ERROR(WriteFile(file, IfPresent::kRefuse, key.file));
  return program.Print(
      {{"file", file}, {"public_key", key.public_key}},
      absl::StrCat("Saved ", file,
                   ". Keep two copies, and none on the server: nothing else opens the backups.\n"
                   "Now, on the server:\n  caravan encrypt-backups survey.db ",
                   key.public_key, "\n"));
}

void AddEncryptBackupsCommand(Program& program) {
  struct Arguments {
    std::string public_key;
    bool off = false;
  };
  auto arguments = std::make_shared<Arguments>();
  CLI::App& command = AddSurveyCommand(
      program, "encrypt-backups",
      "Encrypt every later backup to a recovery key; with no key, say whether they are",
      "caravan-public-key-...", [&program, arguments](Survey& survey) -> absl::Status {
        if (arguments->off || !arguments->public_key.empty())
          RETURN_IF_ERROR(SetBackupKey(survey, TerminalUser(), arguments->public_key));
        ASSIGN_OR_RETURN(const std::string key, BackupKey(survey.database()));
        if (key.empty()) {
          return program.Print({{"encrypted", false}, {"public_key", nullptr}},
                               "Backups are not encrypted.\n");
        }
        return program.Print(
            {{"encrypted", true}, {"public_key", PublicKeyText(key)}},
            absl::StrCat("Backups are encrypted to\n  ", PublicKeyText(key),
                         "\nEarlier ones stay as they are. Try `caravan restore` on a new one "
                         "before you delete those.\n"));
      });
  CLI::Option* key = command.add_option("PUBLIC_KEY", arguments->public_key,
                                        "The word that `caravan recovery-key` printed");
  command.add_flag("--off", arguments->off, "Stop encrypting them")->excludes(key);
}

void AddRestoreCommand(Program& program) {
  struct Arguments : RestoreRequest {
    std::string key_file;
  };
  auto arguments = std::make_shared<Arguments>();
  CLI::App& restore = program.Add(
      "restore", "Make a survey database from a backup, and verify it",
      "caravan restore monday.db.encrypted --key /media/stick/recovery.key -o survey.db",
      [&program, arguments]() -> absl::Status {
        if (!arguments->key_file.empty()) {
          ASSIGN_OR_RETURN(const std::string text, ReadFile(arguments->key_file, kMaxKeyFileBytes));
          const absl::StatusOr<RecipientKey> key = ParseRecoveryKey(text);
          RETURN_IF_ERROR(At(arguments->key_file, key.status()));
          arguments->key = *key;
        }
        ASSIGN_OR_RETURN(Verification report,
                         Restore(*arguments, TerminalUser(), SystemEnvironment()));
        if (report.faults.empty()) {
          ASSIGN_OR_RETURN(const auto survey,
                           Survey::Open({arguments->path}, &SystemEnvironment()));
          RETURN_IF_ERROR(VerifyWaves(*survey, report));
        }
        return PrintVerification(program, report, arguments->path);
      });
  restore.add_option("BACKUP", arguments->backup, "The backup, encrypted or not")->required();
  restore.add_option("-o,--output", arguments->path, "The survey database to make")->required();
  restore.add_option("--key", arguments->key_file, "The recovery key's file")->type_name("FILE");
  AddAuditHeadOption(restore, arguments->audit_head);
}

}  // namespace

void AddBackupCommands(Program& program) {
  AddVerifyCommand(program);
  auto file = std::make_shared<std::string>();
  CLI::App& backup = AddSurveyCommand(
      program, "backup", "Copy the survey, keys included, even while it is served", "-o monday.db",
      [&program, file](Survey& survey) { return RunBackup(program, survey, *file); });
  CLI::App& recovery_key = program.Add(
      "recovery-key", "Make a key for encrypted backups, best on another machine than the server",
      "caravan recovery-key -o /media/stick/recovery.key",
      [&program, file] { return RunRecoveryKey(program, *file); });
  for (CLI::App* command : {&backup, &recovery_key})
    command->add_option("-o,--output", *file, "The file to make")->required();
  AddEncryptBackupsCommand(program);
  AddRestoreCommand(program);
}

}  // namespace caravan
