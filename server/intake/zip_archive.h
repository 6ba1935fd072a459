// A zip archive in memory, unpacked within the intake's limits.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/support/error_result.h"

struct zip;

namespace caravan {

class ZipArchive {
 public:
  // How its faults are worded. The first has the value `detail`, and the second `bytes` and
  // `ratio`.
  struct Errors {
    const ErrorKind* damaged;
    const ErrorKind* too_large;
  };

  // `bytes` must outlive it.
  static absl::StatusOr<ZipArchive> Open(absl::string_view bytes, Errors errors);

  std::vector<std::string> Names() const;
  // Names are matched whatever their case.
  bool Has(const std::string& name) const;
  // Hands `use` the file piece by piece, and at last an empty piece.
  absl::Status Stream(const std::string& name,
                      absl::FunctionRef<absl::Status(absl::string_view)> use);
  absl::StatusOr<std::string> Read(const std::string& name);

 private:
  absl::Status Damaged(const std::string& detail) const;

  std::shared_ptr<zip> archive_;
  Errors errors_ = {};
  size_t packed_ = 0;
  size_t unpacked_ = 0;  // Over all files read so far.
};

}  // namespace caravan
