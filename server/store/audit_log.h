// The audit log, as a hash chain: each entry's hash covers the entry and the hash before it. The
// last hash, the head, is also kept apart, so that entries cannot go missing from the end.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/journal/storage/sqlite.h"

namespace caravan {

struct AuditRecord {
  int64_t unix_ms = 0;
  absl::string_view actor, action, detail;
};

absl::Status AppendAudit(Database& database, const AuditRecord& record);

// Chains the entries of a database from before the chain. Any other is left as it is.
absl::Status StartAuditChain(Database& database);

struct AuditCheck {
  uint64_t entries = 0;
  std::string head;  // In hexadecimal.
  std::vector<std::string> faults;
};
// Whoever can write the file can also hash it anew. A head that was noted elsewhere shows that:
// `earlier_head`, unless it is empty, must be the hash of some entry. Call it inside a transaction.
absl::StatusOr<AuditCheck> CheckAudit(Database& database, absl::string_view earlier_head);

}  // namespace caravan
