#include "engine/journal/sync/crypto.h"

#include <array>

#include "absl/strings/escaping.h"
#include "engine/journal/sync/sodium_bytes.h"

namespace caravan {

using sodium::In;
using sodium::Out;

std::string LittleEndian(uint64_t number) {
  std::string bytes(8, '\0');
  for (size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(number >> (8 * i));
  return bytes;
}

std::string Hash(std::initializer_list<absl::string_view> parts) {
  sodium::Start();
  crypto_generichash_state state;
  crypto_generichash_init(&state, nullptr, 0, kHashBytes);
  for (const absl::string_view part : parts) {
    crypto_generichash_update(&state, In(LittleEndian(part.size())), 8);
    if (!part.empty()) crypto_generichash_update(&state, In(part), part.size());
  }
  std::string digest(kHashBytes, '\0');
  crypto_generichash_final(&state, Out(digest), digest.size());
  return digest;
}

double DrawUniform(absl::string_view leg_key, absl::string_view psu) {
  std::array<unsigned char, crypto_shorthash_siphash24_BYTES> digest = {};
  crypto_shorthash_siphash24(digest.data(), In(psu), psu.size(), In(leg_key));
  uint64_t bits = 0;
  for (size_t i = 0; i < digest.size(); ++i) bits |= uint64_t{digest[i]} << (8 * i);
  return static_cast<double>(bits >> 11) * 0x1p-53;
}

void KeyStream(absl::string_view key, uint64_t nonce, std::span<uint64_t> words) {
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
  crypto_stream_chacha20(reinterpret_cast<unsigned char*>(words.data()), words.size_bytes(),
                         In(LittleEndian(nonce)), In(key));
}

std::string RandomBytes(size_t count) {
  sodium::Start();
  std::string bytes(count, '\0');
  randombytes_buf(bytes.data(), count);
  return bytes;
}

SigningKey::SigningKey(absl::string_view secret)
    : public_(crypto_sign_PUBLICKEYBYTES, '\0'), private_(crypto_sign_SECRETKEYBYTES, '\0') {
  crypto_sign_seed_keypair(Out(public_), Out(private_), In(Hash({"signing key", secret})));
}

std::string SigningKey::Sign(absl::string_view purpose, absl::string_view message) const {
  const std::string digest = Hash({purpose, message});
  std::string signature(crypto_sign_BYTES, '\0');
  crypto_sign_detached(Out(signature), nullptr, In(digest), digest.size(), In(private_));
  return signature;
}

bool SignatureHolds(absl::string_view public_key, absl::string_view purpose,
                    absl::string_view message, absl::string_view signature) {
  if (public_key.size() != crypto_sign_PUBLICKEYBYTES || signature.size() != crypto_sign_BYTES) {
    return false;
  }
  const std::string digest = Hash({purpose, message});
  return crypto_sign_verify_detached(In(signature), In(digest), digest.size(), In(public_key)) == 0;
}

std::string Encrypt(absl::string_view key, absl::string_view nonce, absl::string_view header,
                    absl::string_view plain) {
  sodium::Start();
  std::string cipher(plain.size() + crypto_aead_xchacha20poly1305_ietf_ABYTES, '\0');
  crypto_aead_xchacha20poly1305_ietf_encrypt(Out(cipher), nullptr, In(plain), plain.size(),
                                             In(header), header.size(), nullptr, In(nonce),
                                             In(key));
  return cipher;
}

std::optional<std::string> Decrypt(absl::string_view key, absl::string_view nonce,
                                   absl::string_view header, absl::string_view cipher) {
  sodium::Start();
  if (cipher.size() < crypto_aead_xchacha20poly1305_ietf_ABYTES) return std::nullopt;
  std::string plain(cipher.size() - crypto_aead_xchacha20poly1305_ietf_ABYTES, '\0');
  if (crypto_aead_xchacha20poly1305_ietf_decrypt(Out(plain), nullptr, nullptr, In(cipher),
                                                 cipher.size(), In(header), header.size(),
                                                 In(nonce), In(key)) != 0) {
    return std::nullopt;
  }
  return plain;
}

std::string ShortName(absl::string_view bytes) {
  return absl::BytesToHexString(bytes.substr(0, 5));
}

}  // namespace caravan
