#include <sys/timex.h>

#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/doctor/checks.h"

namespace caravan {
namespace {

constexpr int64_t kRecentContactMs = int64_t{7} * 86'400'000;

constexpr FindingKind kClockKept = {
    "clock", Fitness::kOk, {"synchronised", "it is {now}, by a time server"}};
constexpr FindingKind kClockAdrift = {
    "clock",
    Fitness::kWarning,
    {"not_synchronised", "no time server sets it; check that it is now {now}, in UTC"}};
constexpr FindingKind kClockWentBack = {
    "clock",
    Fitness::kFailed,
    {"went_back",
     "it says {now}, which is {ms|duration} before the audit log's last entry, so it is or was "
     "wrong; invitations, backups and certificates depend on it"}};
constexpr FindingKind kTabletsDisagree = {
    "clock",
    Fitness::kWarning,
    {"tablets_disagree",
     "{count} of the {total} tablets that synced this week were over 10 minutes off, all the same "
     "way; check that it is now {now}, in UTC"}};

}  // namespace

absl::Status CheckClock(Survey& survey, DoctorReport& report) {
  Database& database = survey.database();
  const int64_t now = survey.environment().Now().unix_ms;
  ASSIGN_OR_RETURN(const int64_t logged,
                   database.Integer("SELECT unix_ms FROM audit ORDER BY id DESC LIMIT 1", {}));
  if (logged > now + kNotableSkewMs) {
    AddFinding(kClockWentBack, {{"now", UtcText(now)}, {"ms", logged - now}}, report);
    return absl::OkStatus();
  }
  timex kernel = {};  // With no mode set, adjtimex() only reads.
  const int state = adjtimex(&kernel);
  AddFinding(state < 0 || state == TIME_ERROR ? kClockAdrift : kClockKept, {{"now", UtcText(now)}},
             report);
  // A bundle's row is keyed by its team's name, and says nothing of a clock.
  return database.ForEach(
      "SELECT count(*), max(sum(clock_skew_ms > ?1), sum(clock_skew_ms < -?1)) FROM contacts "
      "WHERE unix_ms > ?2 AND length(device) = ?3",
      {kNotableSkewMs, now - kRecentContactMs, survey.key().public_key().size()},
      [&](const SqlRow& row) {
        const int64_t total = row.Integer(0);
        const int64_t off = row.Integer(1);
        if (off >= 2 && 2 * off > total) {
          AddFinding(kTabletsDisagree, {{"count", off}, {"total", total}, {"now", UtcText(now)}},
                     report);
        }
        return absl::OkStatus();
      });
}

}  // namespace caravan
