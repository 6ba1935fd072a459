// The server's side of moving data to and from tablets. Each call is one transaction.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/fold/record_views.h"
#include "server/store/survey.h"

namespace caravan {

// `claims` must come from Authenticate().
absl::StatusOr<v1::DownloadResponse> ServePiece(Survey& survey, const v1::Claims& claims,
                                                const v1::DownloadRequest& request);

// `sealed` are the request's segments. What the reply acknowledges is on disk.
absl::StatusOr<v1::SyncResponse> Exchange(Survey& survey, const v1::Claims& claims,
                                          const v1::SyncRequest& request,
                                          const std::vector<SealedSegment>& sealed);

struct IngestReport {
  std::string team;
  Ingested ingested;
  uint64_t quarantined = 0;  // In that team's journal, now.
};

struct IngestView {
  Inline<IngestedView> ingested;
  std::string team;
  uint64_t quarantined = 0;
  CARAVAN_JSON_FIELDS(IngestView, ingested, team, quarantined)
};
inline IngestView ViewIngest(const IngestReport& report) {
  return {{ViewIngested(report.ingested)}, report.team, report.quarantined};
}

// `file` is a bundle, or a locked tablet's hand-over file.
absl::StatusOr<IngestReport> IngestFile(Survey& survey, absl::string_view actor,
                                        absl::string_view file);

// All that a sync would bring that team's tablets, such as a new wave, as a file for them to read.
absl::StatusOr<std::string> BundleForTeam(Survey& survey, absl::string_view actor,
                                          const std::string& team);

}  // namespace caravan
