#include "server/store/recovery_key.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "server/store/messages.h"

namespace caravan {
namespace {

constexpr absl::string_view kSecretKeyPrefix = "caravan-recovery-key-";
constexpr absl::string_view kPublicKeyPrefix = "caravan-public-key-";
constexpr char kBackupKeySetting[] = "backup_key";

// In hexadecimal, which survives paper, and with a checksum.
std::string KeyText(absl::string_view prefix, absl::string_view key) {
  return absl::StrCat(prefix, absl::BytesToHexString(key), ShortName(Hash({prefix, key})));
}

std::optional<std::string> KeyInText(absl::string_view prefix, absl::string_view text) {
  std::string letters = absl::AsciiStrToLower(text);
  std::erase_if(letters, absl::ascii_isspace);
  const size_t start = letters.find(std::string(prefix));
  if (start == std::string::npos) return std::nullopt;
  const std::string digits = letters.substr(start + prefix.size(), 2 * kKeyBytes);
  if (digits.size() != 2 * kKeyBytes ||
      !std::all_of(digits.begin(), digits.end(), absl::ascii_isxdigit)) {
    return std::nullopt;
  }
  std::string key = absl::HexStringToBytes(digits);
  if (!absl::StrContains(letters, KeyText(prefix, key))) return std::nullopt;
  return key;
}

}  // namespace

std::string PublicKeyText(absl::string_view public_key) {
  return KeyText(kPublicKeyPrefix, public_key);
}

NewRecoveryKey MakeRecoveryKey(Environment& environment) {
  const std::string secret = environment.Secret(kKeyBytes);
  const std::string public_key = PublicKeyText(RecipientKey(secret).public_key());
  return {absl::StrCat("This key opens a survey's encrypted backups, with `caravan restore`.\n"
                       "Keep two copies, and none on the server. Nothing else can open them.\n\n",
                       KeyText(kSecretKeyPrefix, secret),
                       "\n\nIts public half, for `caravan encrypt-backups`:\n", public_key, "\n"),
          public_key};
}

absl::StatusOr<RecipientKey> ParseRecoveryKey(absl::string_view file) {
  const std::optional<std::string> secret = KeyInText(kSecretKeyPrefix, file);
  if (!secret) {
    return MakeError(messages::kNotARecoveryKey);
  }
  return RecipientKey(*secret);
}

absl::Status SetBackupKey(Survey& survey, absl::string_view actor, absl::string_view text) {
  const std::optional<std::string> key = text.empty() ? "" : KeyInText(kPublicKeyPrefix, text);
  if (!key || (!key->empty() && !EncryptTo(*key, ""))) {
    return MakeError(messages::kNotAPublicKey, {{"prefix", kPublicKeyPrefix}});
  }
  return survey.database().Write([&]() -> absl::Status {
    RETURN_IF_ERROR(PutSetting(survey.database(), kBackupKeySetting, *key));
    return survey.Audit(actor, "encrypt backups",
                        key->empty() ? "no longer" : "to " + PublicKeyText(*key));
  });
}

absl::StatusOr<std::string> BackupKey(Database& database) {
  ASSIGN_OR_RETURN(const auto key, GetSetting(database, kBackupKeySetting));
  return key.value_or("");
}

}  // namespace caravan
