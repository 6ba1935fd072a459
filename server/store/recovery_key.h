// The key to which backups are encrypted. The server holds only its public half.
#pragma once

#include <string>

#include "engine/journal/lock/recipient_key.h"
#include "server/store/survey.h"

namespace caravan {

struct NewRecoveryKey {
  std::string file;        // A few lines of text, fit to print.
  std::string public_key;  // One word.
};
NewRecoveryKey MakeRecoveryKey(Environment& environment);

// From the text of that file. Spaces and line breaks inside the key are ignored.
absl::StatusOr<RecipientKey> ParseRecoveryKey(absl::string_view file);

// A public key's bytes as that word.
std::string PublicKeyText(absl::string_view public_key);

// Later backups are encrypted to the public key of that word, or not at all if it is empty.
absl::Status SetBackupKey(Survey& survey, absl::string_view actor, absl::string_view text);
// Its bytes, or empty.
absl::StatusOr<std::string> BackupKey(Database& database);

}  // namespace caravan
