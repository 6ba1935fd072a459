// Owning pointers to OpenSSL's objects, and their PEM form.
#pragma once

#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <memory>
#include <string>

namespace caravan::openssl {

template <auto Free>
struct Freeing {
  template <typename T>
  void operator()(T* pointer) const {
    Free(pointer);
  }
};
using Key = std::unique_ptr<EVP_PKEY, Freeing<EVP_PKEY_free>>;
using Certificate = std::unique_ptr<X509, Freeing<X509_free>>;
using Buffer = std::unique_ptr<BIO, Freeing<BIO_free>>;

// `text` must outlive the buffer.
inline Buffer Reading(const std::string& text) {
  return Buffer(BIO_new_mem_buf(text.data(), static_cast<int>(text.size())));
}

// Null where there is no further one.
inline Certificate NextCertificate(const Buffer& pem) {
  return Certificate(PEM_read_bio_X509(pem.get(), nullptr, nullptr, nullptr));
}

template <typename Writer>
std::string ToPem(Writer write) {
  const Buffer buffer(BIO_new(BIO_s_mem()));
  char* data = nullptr;
  const auto size = buffer && write(buffer.get()) == 1 ? BIO_get_mem_data(buffer.get(), &data) : 0;
  return {data, data + size};
}

}  // namespace caravan::openssl
