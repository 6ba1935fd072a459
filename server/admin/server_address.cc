#include "server/admin/server_address.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "engine/support/json.h"
#include "engine/support/status.h"
#include "server/admin/accounts.h"
#include "server/admin/messages.h"

namespace caravan {

absl::Status NoteServerAddress(Survey& survey, const ServerAddress& address) {
  return PutSetting(survey.database(), "whereabouts",
                    JsonText({{"grpc", address.grpc}, {"url", address.url}, {"tls", address.tls}}));
}

absl::StatusOr<std::optional<ServerAddress>> LastServerAddress(Survey& survey) {
  ASSIGN_OR_RETURN(const auto text, GetSetting(survey.database(), "whereabouts"));
  const Json json = Json::parse(text.value_or(""), nullptr, false);
  if (!json.is_object()) return std::nullopt;
  return ServerAddress{json.value("grpc", ""), json.value("url", ""), json.value("tls", false)};
}

absl::StatusOr<std::string> SetupLink(Survey& survey, const std::string& url) {
  ASSIGN_OR_RETURN(const std::string token, NewSetupToken(survey));
  return absl::StrCat(url, "/#setup=", token);
}

absl::StatusOr<std::string> CleanUrl(absl::string_view url) {
  const auto plain = [](unsigned char c) { return absl::ascii_isgraph(c) && c != '#' && c != '?'; };
  url = absl::StripSuffix(url, "/");
  if ((absl::StartsWith(url, "https://") || absl::StartsWith(url, "http://")) && url.size() < 500 &&
      std::all_of(url.begin(), url.end(), plain)) {
    return std::string(url);
  }
  return MakeError(messages::kBadUrl, {{"url", url}});
}

}  // namespace caravan
