// Checks that a server is fit for field work: address, certificate, disk, clock and backups.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/support/json_fields.h"
#include "server/store/survey.h"

namespace caravan {

enum class Fitness { kOk, kWarning, kFailed };
inline constexpr std::array<const char*, 3> kFitnessWords = {"ok", "warning", "failed"};

struct DoctorFinding {
  std::string check;
  Word<kFitnessWords> state;
  std::string code;
  Json values;
  std::string text;
  CARAVAN_JSON_FIELDS(DoctorFinding, check, state, code, values, text)
};

struct DoctorReport {
  bool ok = true;  // Nothing has failed.
  std::vector<DoctorFinding> findings;
  CARAVAN_JSON_FIELDS(DoctorReport, ok, findings)
};

// What is empty comes from where the server last ran.
struct DoctorOptions {
  std::string url;
  std::string backup_folder;
};

// It changes nothing, and connects only to the server's own two addresses.
absl::StatusOr<DoctorReport> ExamineServer(Survey& survey, const DoctorOptions& options);

std::string DoctorText(const DoctorReport& report);

}  // namespace caravan
