#include "device/cli/passphrase.h"

#include <unistd.h>

#include <cstdlib>
#include <cstring>

#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kPassphraseVariable[] = "CARAVAN_PASSPHRASE";

absl::StatusOr<std::string> AskPassphrase(const std::string& prompt, absl::string_view need) {
  char* typed = isatty(STDIN_FILENO) != 0 ? getpass(prompt.c_str()) : nullptr;
  if (typed == nullptr) {
    return Because("no_passphrase",
                   Refused(need, ". Set ", kPassphraseVariable, ", or run this at a terminal"));
  }
  std::string passphrase = typed;
  explicit_bzero(typed, passphrase.size());
  return passphrase;
}

}  // namespace

absl::StatusOr<std::string> GetPassphrase(const std::string& store) {
  if (const char* given = std::getenv(kPassphraseVariable); given != nullptr) return given;
  return AskPassphrase(absl::StrCat("Passphrase of ", store, ": "),
                       store + " is locked, and only `hand-over` works without its passphrase");
}

absl::StatusOr<std::string> GetNewPassphrase(const std::string& store) {
  if (const char* given = std::getenv(kPassphraseVariable); given != nullptr) return given;
  const char* need = "this survey locks its tablets, so joining needs a new passphrase";
  ASSIGN_OR_RETURN(
      std::string first,
      AskPassphrase(absl::StrCat("This survey locks its tablets. New passphrase for ", store, ": "),
                    need));
  ASSIGN_OR_RETURN(const std::string second, AskPassphrase("The same again: ", need));
  if (first != second) return Invalid("the two passphrases differ; join again with the same code");
  return first;
}

}  // namespace caravan
