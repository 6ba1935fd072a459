// Where the server was last started, so that an invitation can say so and `doctor` can check it.
#pragma once

#include <optional>
#include <string>

#include "engine/support/address.h"
#include "server/store/survey.h"

namespace caravan {

constexpr char kDefaultGrpcAddress[] = "127.0.0.1:7070";
constexpr char kDefaultHttpAddress[] = "127.0.0.1:7080";

struct ServerAddress {
  std::string grpc;  // HOST:PORT
  std::string url;   // With no slash at the end.
  bool tls = false;
  bool own_certificate = false;    // At `url`, browsers meet the survey's own authority.
  std::string backup_folder = {};  // An absolute path, or empty.
  int64_t backup_interval_ms = 3'600'000;
};

absl::Status NoteServerAddress(Survey& survey, const ServerAddress& address);
absl::StatusOr<std::optional<ServerAddress>> LastServerAddress(Survey& survey);

// A new one-time link to the dashboard at `url`, which makes a coordinator's account.
absl::StatusOr<std::string> SetupLink(Survey& survey, const std::string& url);

// Checks an http:// or https:// address, and takes any slash off its end.
absl::StatusOr<std::string> CleanUrl(absl::string_view url);

// The host and port of a web address.
absl::StatusOr<Address> AddressOfUrl(absl::string_view url);

// Whether dialling `address` reaches the caller's own machine, wherever the caller is.
bool OnlyThisMachine(const Address& address);

}  // namespace caravan
