#include "engine/journal/sync/invitation.h"

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "engine/journal/messages.h"
#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr absl::string_view kCodePrefix = "caravan1_";
constexpr size_t kChecksumBytes = 4;

std::string CodeChecksum(absl::string_view bytes) {
  return Hash({"enrolment code", bytes}).substr(0, kChecksumBytes);
}

}  // namespace

std::string EncodeInvitation(const v1::Invitation& invitation) {
  const std::string bytes = invitation.SerializeAsString();
  return absl::StrCat(kCodePrefix, absl::WebSafeBase64Escape(CodeChecksum(bytes) + bytes));
}

absl::StatusOr<v1::Invitation> DecodeInvitation(absl::string_view text) {
  const size_t start =
      text.size() > kMaxCodeBytes ? absl::string_view::npos : text.find(kCodePrefix);
  if (start == absl::string_view::npos) {
    return MakeError(messages::kNotACode, {{"prefix", kCodePrefix}});
  }
  std::string letters;
  for (const char c : text.substr(start + kCodePrefix.size())) {
    const auto byte = static_cast<unsigned char>(c);
    if (absl::ascii_isspace(byte)) continue;
    if (!absl::ascii_isalnum(byte) && c != '-' && c != '_') break;
    letters += c;
  }
  std::string bytes;
  v1::Invitation invitation;
  if (!absl::WebSafeBase64Unescape(letters, &bytes) || bytes.size() < kChecksumBytes ||
      CodeChecksum(bytes.substr(kChecksumBytes)) != bytes.substr(0, kChecksumBytes) ||
      !invitation.ParseFromString(bytes.substr(kChecksumBytes)) ||
      invitation.secret().size() != kInvitationSecretBytes) {
    return MakeError(messages::kDamagedCode);
  }
  return invitation;
}

}  // namespace caravan
