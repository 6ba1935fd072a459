// What the tablet's actions give. docs/embedding.md explains the keys.
#pragma once

#include "device/core/household_results.h"
#include "device/core/view_results.h"
#include "engine/support/error_result.h"

namespace caravan {

struct JoinResult {
  std::string server;
  bool pinned = false;
  std::string authority_key;
  bool known = false;  // The tablet already has this invitation.
  bool lock = false;   // The survey locks its tablets.
  CARAVAN_JSON_FIELDS(JoinResult, server, pinned, authority_key, known, lock)
};

struct LockState {
  bool encrypted = false;
  bool locked = false;  // It is encrypted, and awaits its passphrase.
  CARAVAN_JSON_FIELDS(LockState, encrypted, locked)
};

// What to read back before a close or a correction is saved.
struct EntryCheck {
  Warnings warnings;
  Omittable<SummedCounts> sum;
  // Where stops form networks: how many are open, and the contacts who are not in the domain.
  Omittable<size_t> to_visit;
  Omittable<std::vector<std::string>> outside;
  CARAVAN_JSON_FIELDS(EntryCheck, warnings, sum, to_visit, outside)
};

struct SavedStop {
  std::string closed;
  bool hot = false;
  NextStop next;
  Inline<CountsView> counts;
  CARAVAN_JSON_FIELDS(SavedStop, closed, hot, next, counts)
};

struct CloseResult {
  Inline<EntryCheck> check;
  Inline<std::optional<SavedStop>> saved;  // Empty with `check_only`.
  CARAVAN_JSON_FIELDS(CloseResult, check, saved)
};

struct CorrectionResult {
  std::string corrected;
  uint64_t pending = 0;
  Inline<EntryCheck> check;
  CARAVAN_JSON_FIELDS(CorrectionResult, corrected, pending, check)
};

struct PersonResult {
  std::string person, psu;
  Warnings warnings;
  bool eligible = true;  // As recorded, which may be by the plan's rule.
  CARAVAN_JSON_FIELDS(PersonResult, person, psu, warnings, eligible)
};

struct UnitNote {
  std::string psu, note;
  CARAVAN_JSON_FIELDS(UnitNote, psu, note)
};

struct StoredDraft {
  std::string draft;
  CARAVAN_JSON_FIELDS(StoredDraft, draft)
};

struct SyncProgress {
  bool done = false;
  uint64_t sent = 0, received = 0, downloaded_bytes = 0, plan_bytes = 0;
  Omittable<std::string> path;  // Of the next call, until it is done.
  CARAVAN_JSON_FIELDS(SyncProgress, done, sent, received, downloaded_bytes, plan_bytes, path)
};

struct DeviceError {
  Inline<ErrorResult> failure;
  std::string cause;  // As `code`, but empty where the failure has no code of its own.
  CARAVAN_JSON_FIELDS(DeviceError, failure, cause)
};

}  // namespace caravan
