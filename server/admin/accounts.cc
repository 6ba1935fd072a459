#include "server/admin/accounts.h"

#include <sodium.h>

#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/admin/messages.h"

namespace caravan {
namespace {

constexpr size_t kShortestPassword = 10;
constexpr size_t kLongestPassword = 1'000;
constexpr size_t kLongestAccountName = 100;
constexpr int64_t kSetupMs = 86'400'000;
constexpr char kSetupOwner[] = "";  // A setup token is stored as a session of no account.

std::string TokenHash(absl::string_view token) { return Hash({"session", token}); }

absl::StatusOr<std::string> HashPassword(const std::string& password) {
  if (password.size() < kShortestPassword || password.size() > kLongestPassword) {
    return MakeError(messages::kShortPassword, {{"least", kShortestPassword}});
  }
  std::array<char, crypto_pwhash_STRBYTES> hash = {};
  if (crypto_pwhash_str_alg(hash.data(), password.data(), password.size(),
                            crypto_pwhash_argon2id_OPSLIMIT_INTERACTIVE,
                            crypto_pwhash_argon2id_MEMLIMIT_INTERACTIVE,
                            crypto_pwhash_ALG_ARGON2ID13) != 0) {
    return MakeError(messages::kOutOfMemory);
  }
  return hash.data();
}

absl::Status PutAccount(Survey& survey, const Account& account, const std::string& password) {
  const std::string& name = account.name;
  if (name.empty() || name.size() > kLongestAccountName || !IsUtf8(name) ||
      Printable(name) != name || absl::StripAsciiWhitespace(name) != name ||
      name.find('\n') != std::string::npos) {
    return MakeError(messages::kBadName, {{"most", kLongestAccountName}});
  }
  ASSIGN_OR_RETURN(const std::string hash, HashPassword(password));
  RETURN_IF_ERROR(survey.database().Run("DELETE FROM sessions WHERE account = ?", {name}));
  return survey.database().Run("INSERT OR REPLACE INTO accounts VALUES (?, ?, ?)",
                               {name, static_cast<int>(account.rank), hash});
}

absl::StatusOr<std::string> NewToken(Survey& survey, const std::string& owner,
                                     int64_t lifetime_ms) {
  const std::string token = absl::BytesToHexString(survey.environment().Secret(kKeyBytes));
  const int64_t now = survey.environment().Now().unix_ms;
  RETURN_IF_ERROR(survey.database().Run("DELETE FROM sessions WHERE expires_ms < ?", {now}));
  RETURN_IF_ERROR(survey.database().Run("INSERT INTO sessions VALUES (?, ?, ?)",
                                        {Blob{TokenHash(token)}, owner, now + lifetime_ms}));
  return token;
}

absl::StatusOr<Rank> RankOf(Survey& survey, const std::string& name) {
  ASSIGN_OR_RETURN(const int64_t rank,
                   survey.database().Integer("SELECT rank FROM accounts WHERE name = ?", {name}));
  return static_cast<Rank>(rank);
}

absl::StatusOr<std::optional<std::string>> OwnerOf(Survey& survey, absl::string_view token) {
  return survey.database().Bytes(
      "SELECT account FROM sessions WHERE token_hash = ? AND expires_ms >= ?",
      {Blob{TokenHash(token)}, survey.environment().Now().unix_ms});
}

}  // namespace

absl::StatusOr<bool> HasCoordinator(Survey& survey) {
  return survey.database().Integer("SELECT count(*) > 0 FROM accounts WHERE rank = ?",
                                   {static_cast<int>(Rank::kCoordinator)});
}

absl::StatusOr<std::string> NewSetupToken(Survey& survey) {
  RETURN_IF_ERROR(survey.database().Run("DELETE FROM sessions WHERE account = ?", {kSetupOwner}));
  return NewToken(survey, kSetupOwner, kSetupMs);
}

absl::Status UseSetupToken(Survey& survey, absl::string_view token, const std::string& name,
                           const std::string& password) {
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::optional<std::string> owner, OwnerOf(survey, token));
    if (owner != kSetupOwner) {
      return MakeError(messages::kLinkExpired);
    }
    RETURN_IF_ERROR(EndSession(survey, token));
    RETURN_IF_ERROR(PutAccount(survey, {name, Rank::kCoordinator}, password));
    return survey.Audit(name, "account", "made as coordinator through a one-time link");
  });
}

absl::Status AddAccount(Survey& survey, absl::string_view actor, const Account& account,
                        const std::string& password) {
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const Rank existing, RankOf(survey, account.name));
    if (existing != Rank::kAnyone) return MakeError(messages::kNameTaken, {{"name", account.name}});
    RETURN_IF_ERROR(PutAccount(survey, account, password));
    return survey.Audit(
        actor, "account",
        absl::StrCat("added ", account.name,
                     account.rank == Rank::kViewer ? " as viewer" : " as coordinator"));
  });
}

absl::Status RemoveAccount(Survey& survey, absl::string_view actor, const std::string& name) {
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const Rank rank, RankOf(survey, name));
    if (rank == Rank::kAnyone) return MakeError(messages::kUnknownAccount, {{"name", name}});
    RETURN_IF_ERROR(survey.database().Run("DELETE FROM accounts WHERE name = ?", {name}));
    RETURN_IF_ERROR(survey.database().Run("DELETE FROM sessions WHERE account = ?", {name}));
    ASSIGN_OR_RETURN(const bool still_run, HasCoordinator(survey));
    if (!still_run) return MakeError(messages::kLastCoordinator);
    return survey.Audit(actor, "account", "removed " + name);
  });
}

absl::Status ChangePassword(Survey& survey, const std::string& name, const std::string& password) {
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const Rank rank, RankOf(survey, name));
    RETURN_IF_ERROR(PutAccount(survey, {name, rank}, password));
    return survey.Audit(name, "account", "changed its password");
  });
}

absl::StatusOr<AccountList> ListAccounts(Survey& survey) {
  AccountList list;
  RETURN_IF_ERROR(survey.database().ForEach(
      "SELECT name, rank FROM accounts ORDER BY name", {}, [&](const SqlRow& row) {
        list.accounts.push_back({row.Text(0), static_cast<Rank>(row.Integer(1))});
        return absl::OkStatus();
      }));
  return list;
}

absl::Status CheckPassword(Survey& survey, const std::string& name, const std::string& password) {
  ASSIGN_OR_RETURN(const auto hash,
                   survey.database().Bytes("SELECT password FROM accounts WHERE name = ?", {name}));
  if (!hash) HashPassword("as long as a real check takes").IgnoreError();
  if (hash && password.size() <= kLongestPassword &&
      crypto_pwhash_str_verify(hash->c_str(), password.data(), password.size()) == 0) {
    return absl::OkStatus();
  }
  return MakeError(messages::kWrongLogin);
}

absl::StatusOr<std::string> StartSession(Survey& survey, const std::string& name) {
  RETURN_IF_ERROR(survey.Audit(name, "log in", ""));
  return NewToken(survey, name, kSessionMs);
}

absl::StatusOr<Account> SessionAccount(Survey& survey, absl::string_view token) {
  ASSIGN_OR_RETURN(const std::optional<std::string> owner, OwnerOf(survey, token));
  ASSIGN_OR_RETURN(const Rank rank, RankOf(survey, owner.value_or("")));
  return Account{owner.value_or(""), rank};
}

absl::Status EndSession(Survey& survey, absl::string_view token) {
  return survey.database().Run("DELETE FROM sessions WHERE token_hash = ?",
                               {Blob{TokenHash(token)}});
}

}  // namespace caravan
