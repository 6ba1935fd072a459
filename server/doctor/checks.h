// The doctor's checks. Each adds what it finds, good or bad.
#pragma once

#include <string>

#include "server/admin/server_address.h"
#include "server/doctor/doctor.h"

namespace caravan {

struct FindingKind {
  const char* check;
  Fitness fitness;
  WarningKind wording;
};

void AddFinding(const FindingKind& kind, Json values, DoctorReport& report);

absl::Status CheckAddressAndCertificate(Survey& survey, const ServerAddress& served,
                                        DoctorReport& report);
absl::Status CheckDisk(Survey& survey, DoctorReport& report);
absl::Status CheckClock(Survey& survey, DoctorReport& report);
// Goes by the files' names and times, and opens none, so it works for encrypted backups too.
void CheckBackups(Survey& survey, const ServerAddress& served, DoctorReport& report);

}  // namespace caravan
