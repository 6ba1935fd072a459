// The XML parts of a zip archive, streamed within the intake's limits.
#pragma once

#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "server/intake/zip_archive.h"

namespace caravan {

// Names come without their namespace's prefix.
class XmlElement {
 public:
  XmlElement(absl::string_view name, const char** attributes)
      : name(name), attributes_(attributes) {}
  // Empty if it is absent.
  absl::string_view operator[](absl::string_view attribute) const;
  bool IsOn(absl::string_view attribute) const;
  size_t Index(absl::string_view attribute, size_t otherwise) const;

  absl::string_view name;

 private:
  const char** attributes_;
};

// A failure ends the reading.
struct XmlHandlers {
  std::function<absl::Status(const XmlElement&)> start;
  // With the text since the last element began.
  std::function<absl::Status(absl::string_view name, absl::string_view text)> end = {};
};

class ZippedXml {
 public:
  // `bytes` must outlive it.
  static absl::StatusOr<ZippedXml> Open(absl::string_view bytes);

  bool Has(const std::string& part) const { return archive_.Has(part); }
  absl::Status Read(const std::string& part, const XmlHandlers& handlers);

 private:
  ZipArchive archive_;
};

}  // namespace caravan
