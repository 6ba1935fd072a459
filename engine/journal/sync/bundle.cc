#include "engine/journal/sync/bundle.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "engine/journal/messages.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kBundleVersion = 1;
constexpr size_t kKeyNameBytes = 8;
constexpr size_t kBundleHeaderBytes = kBundleMagic.size() + 1 + kKeyNameBytes;

std::string BundleHeader(absl::string_view team_key) {
  return absl::StrCat(kBundleMagic, std::string(1, kBundleVersion),
                      Hash({"key name", team_key}).substr(0, kKeyNameBytes));
}

absl::Status DamagedBundle() { return MakeError(messages::kDamagedBundle); }

absl::StatusOr<v1::Bundle> OpenBundle(absl::string_view file, absl::string_view team_key) {
  ASSIGN_OR_RETURN(const bool ours, BundleIsFor(file, team_key));
  if (!ours) {
    return MakeError(messages::kForeignBundle);
  }
  const std::optional<std::string> plain =
      Decrypt(team_key, file.substr(kBundleHeaderBytes, kNonceBytes),
              file.substr(0, kBundleHeaderBytes), file.substr(kBundleHeaderBytes + kNonceBytes));
  v1::Bundle bundle;
  if (!plain || !bundle.ParseFromString(*plain)) return DamagedBundle();
  return bundle;
}

std::set<std::string> EventHashes(const v1::Bundle& bundle) {
  std::set<std::string> hashes;
  for (const v1::Segment& segment : bundle.segments()) {
    std::string hash = segment.after().hash();
    for (const std::string& payload : segment.events())
      hashes.insert(hash = EventHash(hash, payload));
  }
  return hashes;
}

}  // namespace

absl::StatusOr<std::string> WriteBundle(const EventStore& store, const Held& held,
                                        const SigningKey& key, absl::string_view team_key,
                                        Environment& environment) {
  v1::Bundle bundle;
  ASSIGN_OR_RETURN(const bool more,
                   PackSegments(store, held, key, kMaxBundleBytes - kMaxMessageBytes,
                                bundle.mutable_segments()));
  if (more) {
    return OverLimit("a bundle holds up to ", kMaxBundleBytes >> 20,
                     " MB; bundle only unsynced work, or sync");
  }
  const std::string header = BundleHeader(team_key);
  const std::string nonce = environment.Secret(kNonceBytes);
  return absl::StrCat(header, nonce, Encrypt(team_key, nonce, header, bundle.SerializeAsString()));
}

absl::StatusOr<bool> BundleIsFor(absl::string_view file, absl::string_view team_key) {
  if (!absl::StartsWith(file, kBundleMagic) || file.size() > kMaxBundleBytes) {
    return MakeError(messages::kNotABundle);
  }
  if (file.size() < kBundleHeaderBytes + kNonceBytes) return DamagedBundle();
  if (file[kBundleMagic.size()] != kBundleVersion) {
    return MakeError(messages::kNewerBundle,
                     {{"version", static_cast<uint8_t>(file[kBundleMagic.size()])}});
  }
  return absl::StartsWith(file, BundleHeader(team_key));
}

bool BundleCovers(absl::string_view wider, absl::string_view narrower, absl::string_view team_key) {
  const absl::StatusOr<v1::Bundle> wide = OpenBundle(wider, team_key);
  const absl::StatusOr<v1::Bundle> narrow = OpenBundle(narrower, team_key);
  if (!wide.ok() || !narrow.ok()) return false;
  const std::set<std::string> have = EventHashes(*wide);
  const std::set<std::string> need = EventHashes(*narrow);
  return std::includes(have.begin(), have.end(), need.begin(), need.end());
}

absl::StatusOr<Ingested> IngestBundle(EventStore& store, absl::string_view file,
                                      absl::string_view team_key) {
  ASSIGN_OR_RETURN(const v1::Bundle bundle, OpenBundle(file, team_key));
  const std::string& server_key = store.identity().server_key;
  const uint64_t before = CountEvents(store.branches(), server_key);
  Ingested ingested;
  for (const v1::Segment& segment : bundle.segments()) {
    ASSIGN_OR_RETURN(const SealedSegment sealed, CheckSeal(segment, server_key));
    RETURN_IF_ERROR(StoreSegment(store, sealed).status());
    if (segment.after().writer() != server_key) ingested.records += sealed.hashes.size();
  }
  ingested.added = CountEvents(store.branches(), server_key) - before;
  ASSIGN_OR_RETURN(ingested.gaps, FindGaps(store));
  return ingested;
}

}  // namespace caravan
