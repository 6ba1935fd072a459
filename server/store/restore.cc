#include "server/store/restore.h"

#include <filesystem>
#include <fstream>

#include "absl/strings/str_replace.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/store/encrypted_backup.h"
#include "server/store/messages.h"

namespace caravan {
namespace {

absl::Status UnpackBackup(const RestoreRequest& request, const std::string& file) {
  const std::string& backup = request.backup;
  std::error_code error;
  if (std::filesystem::exists(backup + "-wal", error)) {
    return MakeError(messages::kBackupInUse, {{"path", backup}});
  }
  std::ifstream in(backup, std::ios::binary);
  if (!in || !std::filesystem::is_regular_file(backup, error))
    return Invalid("cannot read ", backup, "; check the name");
  std::ofstream out(file, std::ios::binary);
  if (FileStartsWith(backup, kEncryptedBackupMagic)) {
    if (!request.key) {
      return MakeError(messages::kNeedsRecoveryKey, {{"path", backup}});
    }
    RETURN_IF_ERROR(At(backup, DecryptBackup(in, out, *request.key)));
  } else if (FileStartsWith(backup, "SQLite format 3")) {
    out << in.rdbuf();
  } else {
    return MakeError(messages::kNotABackup, {{"path", backup}});
  }
  out.close();
  if (out) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("cannot write ", request.path, ": its disk is full or failing"));
}

absl::StatusOr<Verification> VerifyCopy(const RestoreRequest& request, const std::string& file,
                                        absl::string_view actor, Environment& environment) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Survey> survey, Survey::Open({file}, &environment));
  ASSIGN_OR_RETURN(Verification report, Verify(*survey, request.audit_head));
  RETURN_IF_ERROR(
      survey->Audit(actor, "restore",
                    absl::StrCat("from ", std::filesystem::path(request.backup).filename().string(),
                                 report.faults.empty() ? "" : ", which fails verification")));
  // The file must stand alone.
  RETURN_IF_ERROR(survey->database().Script("PRAGMA wal_checkpoint(TRUNCATE)"));
  return report;
}

}  // namespace

absl::StatusOr<Verification> Restore(const RestoreRequest& request, absl::string_view actor,
                                     Environment& environment) {
  RETURN_IF_ERROR(CheckNameIsFree(request.path));
  absl::StatusOr<Verification> report;
  RETURN_IF_ERROR(PublishFile(request.path, IfPresent::kRefuse, [&](const std::string& temporary) {
    RETURN_IF_ERROR(UnpackBackup(request, temporary));
    report = VerifyCopy(request, temporary, actor, environment);
    const std::string copy = "the copy of " + request.backup;
    return absl::Status(report.status().code(),
                        absl::StrReplaceAll(report.status().message(), {{temporary, copy}}));
  }));
  return report;
}

}  // namespace caravan
