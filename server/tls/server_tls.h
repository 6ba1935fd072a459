// The certificates that a running server presents: the survey's own, and any that the coordinator
// brings, which may be renewed at any time.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "server/tls/authority.h"

struct ssl_ctx_st;
struct ssl_st;

namespace caravan {

// PEM files. Both are empty where the coordinator brings none.
struct CertificateFiles {
  std::string chain;
  std::string key;
};

// Safe to call from many threads, except that Reload() is for one.
class ServerTls {
 public:
  // It fails, in words for the coordinator, if the files' key and chain do not belong together.
  static absl::StatusOr<std::unique_ptr<ServerTls>> Create(OwnCertificates own,
                                                           CertificateFiles files);

  const OwnCertificates& own() const { return own_; }
  // Null where there is none. A renewed one is another object.
  std::shared_ptr<const Certified> given() const;
  // For a new HTTP connection: the given certificate, or else the own one for the name it asks for.
  std::shared_ptr<ssl_ctx_st> BrowserContext() const;

  // Reads the files again, and returns whether new connections now get another certificate. Files
  // that cannot be used leave the old one in place. They are an error once, at the second call that
  // finds them so, since a renewal writes one file after the other.
  absl::StatusOr<bool> Reload();

 private:
  ServerTls(OwnCertificates own, CertificateFiles files)
      : own_(std::move(own)), files_(std::move(files)) {}

  absl::StatusOr<bool> LoadGiven();
  static int ChooseByName(ssl_st* connection, int* alert, void* self);

  const OwnCertificates own_;
  const CertificateFiles files_;
  std::map<std::string, std::shared_ptr<ssl_ctx_st>> contexts_by_name_;
  int64_t failed_reloads_ = 0;  // In a row.
  mutable std::mutex mutex_;    // Guards the next two.
  std::shared_ptr<const Certified> given_;
  std::shared_ptr<ssl_ctx_st> context_;
};

}  // namespace caravan
