// Warnings that the coordinator has seen and accepted. One comes back as soon as it changes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/support/error_result.h"
#include "server/store/survey.h"

namespace caravan {

struct Acknowledgement {
  std::string account, time, note;
  CARAVAN_JSON_FIELDS(Acknowledgement, account, time, note)
};

struct AttentionItem {
  Notice notice;
  std::string key;  // It stays the same for as long as the warning says the same.
  std::optional<Acknowledgement> acknowledged;
  CARAVAN_JSON_FIELDS(AttentionItem, notice, key, acknowledged)
};

// Anyone but a coordinator is told only when: a note may speak of a person.
absl::StatusOr<std::vector<AttentionItem>> WithAcknowledgements(Survey& survey,
                                                                const Warnings& warnings,
                                                                Audience reader);

// `key` is that of a warning of the survey's status or of its monitoring. Without a note, not even
// an empty one, the acknowledgement is taken back.
absl::Status Acknowledge(Survey& survey, absl::string_view actor, const std::string& key,
                         const std::optional<std::string>& note);

}  // namespace caravan
