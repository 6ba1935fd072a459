#include "engine/journal/lock/store_lock.h"

#include <algorithm>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "engine/journal/lock/encrypted_file.h"
#include "engine/journal/lock/recipient_key.h"
#include "engine/journal/messages.h"
#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/sodium_bytes.h"

namespace caravan {
namespace {

constexpr absl::string_view kLockMagic = "CARAVANL";
constexpr char kLockVersion = 1;
constexpr size_t kLockStart = kLockMagic.size() + 3;
constexpr PassphraseCost kMostCost = {64, 1 << 20};

// Each salt gives a key that encrypts one message, so the nonce need not vary.
std::string FixedNonce() { return std::string().append(kNonceBytes, '\0'); }

absl::StatusOr<std::string> PassphraseKey(const v1::StoreLock::Passphrase& recipe,
                                          absl::string_view passphrase) {
  sodium::Start();
  if (recipe.salt().size() != crypto_pwhash_argon2id_SALTBYTES ||
      recipe.passes() > kMostCost.passes || recipe.kibibytes() > kMostCost.kibibytes) {
    return Damaged("the store's lock is damaged; save a hand-over file for the coordinator");
  }
  std::string key(kKeyBytes, '\0');
  if (crypto_pwhash_argon2id(sodium::Out(key), key.size(), passphrase.data(), passphrase.size(),
                             sodium::In(recipe.salt()), recipe.passes(),
                             size_t{recipe.kibibytes()} << 10,
                             crypto_pwhash_argon2id_ALG_ARGON2ID13) != 0) {
    return MakeError(messages::kNoMemory);
  }
  return key;
}

size_t CountCharacters(absl::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

StoreKeys::StoreKeys(absl::string_view secret)
    : page_key(Hash({"page key", secret})), private_key(Hash({"private key", secret})) {}

StoreKeys::~StoreKeys() {
  sodium::Wipe(page_key);
  sodium::Wipe(private_key);
}

absl::StatusOr<NewLock> MakeLock(absl::string_view lock_key, absl::string_view passphrase,
                                 Environment& environment, PassphraseCost cost) {
  if (CountCharacters(passphrase) < kLeastPassphraseCharacters) {
    return MakeError(messages::kShortPassphrase, {{"least", kLeastPassphraseCharacters}});
  }
  std::string secret = environment.Secret(kKeyBytes);
  const absl::Cleanup eraser = [&secret] { sodium::Wipe(secret); };
  NewLock made = {{}, StoreKeys(secret)};
  const std::optional<std::string> for_server = EncryptTo(lock_key, made.keys.page_key);
  if (!for_server) return MakeError(messages::kDamagedCode);
  made.lock.set_lock_key(std::string(lock_key));
  made.lock.set_page_key(*for_server);
  v1::StoreLock::Passphrase& recipe = *made.lock.mutable_passphrase();
  recipe.set_salt(environment.Secret(crypto_pwhash_argon2id_SALTBYTES));
  recipe.set_passes(cost.passes);
  recipe.set_kibibytes(cost.kibibytes);
  ASSIGN_OR_RETURN(std::string key, PassphraseKey(recipe, passphrase));
  recipe.set_secret(Encrypt(key, FixedNonce(), kLockMagic, secret));
  sodium::Wipe(key);
  return made;
}

absl::StatusOr<StoreKeys> OpenLock(const v1::StoreLock& lock, absl::string_view passphrase) {
  ASSIGN_OR_RETURN(std::string key, PassphraseKey(lock.passphrase(), passphrase));
  std::optional<std::string> secret =
      Decrypt(key, FixedNonce(), kLockMagic, lock.passphrase().secret());
  sodium::Wipe(key);
  if (!secret) {
    return MakeError(messages::kWrongPassphrase);
  }
  const absl::Cleanup eraser = [&secret] { sodium::Wipe(*secret); };
  return StoreKeys(*secret);
}

std::string LockHeader(const v1::StoreLock& lock) {
  const std::string encoded = lock.SerializeAsString();
  std::string header = absl::StrCat(kLockMagic, std::string(1, kLockVersion),
                                    LittleEndian(encoded.size()).substr(0, 2), encoded);
  header.resize(kLockHeaderBytes);
  return header;
}

absl::StatusOr<v1::StoreLock> ParseLockHeader(absl::string_view bytes, absl::string_view name) {
  const auto damaged = [name] { return Damaged("the lock of ", name, " is damaged"); };
  if (bytes.size() < kLockHeaderBytes || !absl::StartsWith(bytes, kLockMagic)) return damaged();
  const auto byte = [bytes](size_t at) { return size_t{static_cast<uint8_t>(bytes[at])}; };
  if (bytes[kLockMagic.size()] != kLockVersion) {
    return Refused(name, " has a lock of format version ", byte(kLockMagic.size()),
                   "; install a newer Caravan. It was not changed");
  }
  const size_t length = byte(kLockStart - 2) | byte(kLockStart - 1) << 8;
  v1::StoreLock lock;
  if (!lock.ParseFromString(std::string(bytes.substr(kLockStart, length)))) return damaged();
  return lock;
}

absl::StatusOr<std::optional<v1::StoreLock>> ReadLock(const StoreLocation& location) {
  const absl::StatusOr<std::unique_ptr<RawStore>> store = RawStore::Open(location);
  if (!store.ok()) return std::nullopt;  // OpenStore() says better what is wrong with the name.
  ASSIGN_OR_RETURN(const std::string start, (*store)->Read(kLockHeaderBytes));
  if (!absl::StartsWith(start, kLockMagic)) return std::nullopt;
  if (start.size() == kLockHeaderBytes) {
    ASSIGN_OR_RETURN(v1::StoreLock lock, ParseLockHeader(start, location.path));
    return lock;
  }
  RETURN_IF_ERROR((*store)->Exclude());
  RETURN_IF_ERROR((*store)->Replace(""));
  return std::nullopt;
}

absl::Status EraseStore(const StoreLocation& location, const std::optional<v1::StoreLock>& lock) {
  ASSIGN_OR_RETURN(const std::unique_ptr<RawStore> store, RawStore::Open(location));
  RETURN_IF_ERROR(store->Exclude());
  return store->Replace(lock ? LockHeader(*lock) : "");
}

}  // namespace caravan
