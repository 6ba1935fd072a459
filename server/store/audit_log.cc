#include "server/store/audit_log.h"

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "engine/journal/storage/store_file.h"
#include "engine/journal/sync/crypto.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kAuditHeadSetting[] = "audit_head";
constexpr char kEveryAuditRow[] =
    "SELECT unix_ms, actor, action, detail, id, hash FROM audit ORDER BY id";

std::string AuditGenesis() { return Hash({"audit log"}); }

std::string AuditHash(absl::string_view previous, const AuditRecord& record) {
  return Hash({"audit entry", previous, LittleEndian(record.unix_ms), record.actor, record.action,
               record.detail});
}

AuditRecord AuditRecordOf(const SqlRow& row) {
  return {row.Integer(0), row.Bytes(1), row.Bytes(2), row.Bytes(3)};
}

}  // namespace

absl::Status AppendAudit(Database& database, const AuditRecord& record) {
  return database.Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto head, GetSetting(database, kAuditHeadSetting));
    const std::string hash = AuditHash(head.value_or(""), record);
    RETURN_IF_ERROR(
        database.Run("INSERT INTO audit VALUES (NULL, ?, ?, ?, ?, ?)",
                     {record.unix_ms, record.actor, record.action, record.detail, Blob{hash}}));
    return PutSetting(database, kAuditHeadSetting, hash);
  });
}

absl::Status StartAuditChain(Database& database) {
  ASSIGN_OR_RETURN(const auto chained, GetSetting(database, kAuditHeadSetting));
  if (chained) return absl::OkStatus();
  std::string head = AuditGenesis();
  RETURN_IF_ERROR(database.ForEach(kEveryAuditRow, {}, [&](const SqlRow& row) {
    head = AuditHash(head, AuditRecordOf(row));
    return database.Run("UPDATE audit SET hash = ? WHERE id = ?", {Blob{head}, row.Integer(4)});
  }));
  return PutSetting(database, kAuditHeadSetting, head);
}

absl::StatusOr<AuditCheck> CheckAudit(Database& database, absl::string_view earlier_head) {
  AuditCheck check;
  std::string previous = AuditGenesis();
  const auto is_earlier_head = [earlier_head](absl::string_view hash) {
    return absl::EqualsIgnoreCase(absl::BytesToHexString(hash), earlier_head);
  };
  bool found = earlier_head.empty() || is_earlier_head(previous);
  RETURN_IF_ERROR(database.ForEach(kEveryAuditRow, {}, [&](const SqlRow& row) {
    ++check.entries;
    if (check.faults.empty() && AuditHash(previous, AuditRecordOf(row)) != row.Bytes(5)) {
      check.faults.push_back(absl::StrCat("the audit log: entry ", row.Integer(4),
                                          " has been altered, or one before it is missing"));
    }
    previous = row.Text(5);
    found = found || is_earlier_head(previous);
    return absl::OkStatus();
  }));
  ASSIGN_OR_RETURN(const auto head, GetSetting(database, kAuditHeadSetting));
  if (head != previous) check.faults.emplace_back("the audit log: its last entries are missing");
  if (!found) {
    check.faults.push_back(absl::StrCat("the audit log: no entry has the hash ", earlier_head,
                                        ". It was rewritten, or restored from an older backup"));
  }
  check.head = absl::BytesToHexString(previous);
  return check;
}

}  // namespace caravan
