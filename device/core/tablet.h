// The device core: everything that a tablet can do, as named actions with JSON in and out.
// The command line, the C API and the web app all go through Do(). docs/embedding.md lists them.
#pragma once

#include <any>
#include <memory>
#include <optional>
#include <string>

#include "device/core/action_results.h"
#include "device/core/sync_session.h"
#include "device/core/tablet_store.h"
#include "engine/journal/people/person_edits.h"
#include "engine/support/arguments.h"

namespace caravan {

constexpr std::array<const char*, 3> kUnreachableKinds = {"other", "refused", "not_found"};

struct Reply {
  Json json = Json::object();
  std::string data = {};  // Bytes: a bundle, a request for the server, or a map.
  std::any result = {};   // The struct that `json` was made from, for a C++ caller.

  template <typename Result>
  static Reply Of(Result value, std::string data = {}) {
    Json json = ToJson(value);
    return {std::move(json), std::move(data), std::move(value)};
  }
  // Null unless the action gives that type.
  template <typename Result>
  const Result* As() const {
    return std::any_cast<Result>(&result);
  }
};

// For one thread at a time. It starts no thread and opens no connection.
class Tablet {
 public:
  // `environment` must outlive the tablet.
  static absl::StatusOr<std::unique_ptr<Tablet>> Open(const StoreLocation& location,
                                                      IfAbsent if_absent, Environment* environment);

  absl::StatusOr<Reply> Do(absl::string_view action, const Json& arguments = Json::object(),
                           absl::string_view data = {});

  // Requires that the tablet is not locked.
  TabletStore& store() { return *store_; }

 private:
  struct Request {
    Arguments arguments;
    absl::string_view data;
  };

  Tablet(StoreLocation location, Environment* environment)
      : location_(std::move(location)), environment_(environment) {}

  // In tablet_lock.cc.
  absl::Status Load(IfAbsent if_absent);
  void CloseStore();
  absl::Status FitStoreTo(const v1::Invitation& invitation,
                          const std::optional<std::string>& passphrase);
  absl::StatusOr<Reply> LockAction(absl::string_view action, Request& request);

  // Calls view(store) in a read transaction.
  template <typename View>
  absl::StatusOr<Reply> Show(const Request& request, View view);
  absl::StatusOr<Reply> EndStop(Request& request, v1::Decision decision);

  absl::Status AddOutsiders(const std::string& psu,
                            const google::protobuf::RepeatedPtrField<std::string>& contacts,
                            EntryCheck& check);

  absl::StatusOr<Reply> Join(Request& request);
  absl::StatusOr<Reply> Close(Request& request);
  absl::StatusOr<Reply> Unreachable(Request& request);
  absl::StatusOr<Reply> CorrectCounts(Request& request);
  absl::StatusOr<Reply> Person(Request& request, const absl::StatusOr<PersonChange>& change);
  absl::StatusOr<Reply> Sample(Request& request);
  absl::StatusOr<Reply> Household(Request& request);
  absl::StatusOr<Reply> Segments(Request& request);
  absl::StatusOr<Reply> Households(Request& request, const std::optional<std::string>& psu,
                                   const std::optional<std::string>& only);
  absl::StatusOr<Reply> Form(Request& request);
  absl::StatusOr<Reply> Answers(Request& request);
  absl::StatusOr<Reply> List(Request& request);
  absl::StatusOr<Reply> Note(Request& request);
  absl::StatusOr<Reply> Map(Request& request);
  absl::StatusOr<Reply> Bundle(Request& request);
  absl::StatusOr<Reply> Ingest(Request& request);
  absl::StatusOr<Reply> Draft(Request& request);
  absl::StatusOr<Reply> SaveDraft(Request& request);
  absl::StatusOr<Reply> SyncStep(absl::string_view action, Request& request);

  StoreLocation location_;
  std::optional<v1::StoreLock> lock_;
  std::unique_ptr<TabletStore> store_;  // Null while it is locked.
  Environment* environment_;
  std::optional<SyncSession> session_;
};

// For a host that can block: runs one sync session to its end, and returns its totals. `carry`
// takes a request to the server and brings back the reply.
using Carrier = absl::FunctionRef<absl::StatusOr<std::string>(const std::string& path,
                                                              const std::string& request)>;
absl::StatusOr<SyncProgress> RunSync(Tablet& tablet, Carrier carry);

}  // namespace caravan
