#include "server/intake/result_words.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"
#include "server/intake/missing_values.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

// An entry that ends in * is the stem of a word in several languages.
constexpr std::array kPositiveWords = {"positi*", "poziti*", "pos", "положительн*"};
constexpr std::array kNegativeWords = {"negati*",   "neg",       "undetect*",
                                       "indetect*", "nonreact*", "отрицательн*"};
constexpr std::array kFoundWords = {"detect*",  "reactiv*",     "reactif",    "reagente",  "seen",
                                    "rilevat*", "nachgewiesen", "terdeteksi", "обнаружен*"};
// Something else may have grown, so only their denial is a result.
constexpr std::array kGrowthWords = {"growth", "croissance", "crecimiento", "crescimento"};
constexpr std::array kDenials = {"not", "no",  "non",   "nao",   "pas", "sans",
                                 "sin", "sem", "nicht", "tidak", "не"};
constexpr std::array kFailureWords = {"invalid*",  "erro*",       "erreur*",    "fehler*",
                                      "contamin*", "indetermin*", "inconclus*", "insuf*",
                                      "fail*",     "ошибка"};
// Denied, they say that there is no result.
constexpr std::array kWorkWords = {"result*", "done",    "tested",  "collected", "received",
                                   "fait",    "realis*", "realiz*", "prelev*"};
constexpr std::array kPendingTexts = {"pending",   "in progress", "en attente", "en cours",
                                      "pendiente", "pendente",    "awaited"};
// The organism, the grade and the like, which change no reading.
constexpr std::array kNeutralWords = {
    "mtb",    "mtbc",   "tb",  "m",    "mycobacteri*", "tubercul*", "complex*", "afb",  "baar",
    "мбт",    "for",    "de",  "very", "high",         "medium",    "low",      "tres", "eleve*",
    "moyen*", "faible", "bas", "muy",  "muito",        "alto",      "medio",    "bajo", "baixo"};

bool IsAmong(const std::string& word, std::span<const char* const> list) {
  return std::any_of(list.begin(), list.end(), [&](absl::string_view entry) {
    return absl::ConsumeSuffix(&entry, "*") ? absl::StartsWith(word, entry) : word == entry;
  });
}

bool IsDigits(absl::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), absl::ascii_isdigit);
}

// +, ++ or 2+, as smears are graded.
bool IsPlusGrade(absl::string_view key) {
  if (key.size() == 2 && key[0] >= '1' && key[0] <= '4') key.remove_prefix(1);
  return !key.empty() && key.find_first_not_of('+') == absl::string_view::npos;
}

std::optional<v1::Test> ReadYesOrNo(const std::string& key) {
  if (IsAmong(key, std::array{"yes", "true", "oui"})) return v1::TEST_POSITIVE;
  if (IsAmong(key, std::array{"no", "false", "non"})) return v1::TEST_NEGATIVE;
  return std::nullopt;
}

}  // namespace

std::string ResultKey(absl::string_view text) {
  std::string key = FoldText(text);
  std::replace(key.begin(), key.end(), '_', ' ');
  if (absl::string_view whole = key; absl::ConsumeSuffix(&whole, ".0") && IsDigits(whole))
    key.resize(whole.size());
  return key;
}

std::vector<std::string> FoldedWords(absl::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : FoldText(text)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80 || absl::ascii_isalnum(byte)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

absl::Status AddMeaning(absl::string_view pair, Meanings& meanings) {
  const size_t equals = pair.rfind('=');
  const auto* const name =
      std::find(kMeaningNames.begin(), kMeaningNames.end(), ResultKey(pair.substr(equals + 1)));
  if (equals == absl::string_view::npos || name == kMeaningNames.end()) {
    return MakeError(messages::kBadMeaning, {{"text", pair}});
  }
  const auto test = static_cast<v1::Test>(name - kMeaningNames.begin());
  if (meanings.emplace(ResultKey(pair.substr(0, equals)), test).first->second != test)
    return MakeError(messages::kTwoMeanings, {{"word", pair.substr(0, equals)}});
  return absl::OkStatus();
}

bool IsResultCode(absl::string_view text) { return IsDigits(ResultKey(text)); }

std::optional<v1::Test> ReadResultWords(absl::string_view text) {
  const std::string key = ResultKey(text);
  if (key.empty() || IsErrorValue(text) || IsAmong(key, kPendingTexts)) return v1::TEST_PENDING;
  if (IsPlusGrade(key)) return v1::TEST_POSITIVE;
  std::vector<std::string> words = FoldedWords(key);
  // A dash is as likely to mean "nothing yet" as "negative".
  if (words.empty() || absl::StrContains(key, '?')) return std::nullopt;
  if (IsMissingCode(text)) return v1::TEST_NOT_COLLECTED;
  // What follows is about resistance to rifampicin.
  words.erase(std::find_if(words.begin(), words.end(),
                           [](const std::string& word) { return word.starts_with("rif"); }),
              words.end());

  std::array<bool, kMeaningNames.size()> says = {};
  bool denied = false;
  bool unknown = false;
  for (const std::string& word : words) {
    if (IsDigits(word) || IsAmong(word, kNeutralWords)) continue;
    if (IsAmong(word, kDenials) && !denied) {
      denied = true;
      continue;
    }
    if (IsAmong(word, kFoundWords) || (denied && IsAmong(word, kGrowthWords))) {
      says[denied ? v1::TEST_NEGATIVE : v1::TEST_POSITIVE] = true;
    } else if (IsAmong(word, denied ? std::span<const char* const>(kWorkWords) : kFailureWords)) {
      says[v1::TEST_NOT_COLLECTED] = true;
    } else if (IsAmong(word, kPositiveWords) || IsAmong(word, kNegativeWords)) {
      says[IsAmong(word, kPositiveWords) ? v1::TEST_POSITIVE : v1::TEST_NEGATIVE] = true;
      unknown |= denied;
    } else {
      unknown = true;
    }
    denied = false;
  }
  if (std::count(says.begin(), says.end(), true) != 1) return std::nullopt;
  if (says[v1::TEST_NOT_COLLECTED]) return v1::TEST_NOT_COLLECTED;  // The rest says why.
  if (unknown || denied) return std::nullopt;
  return says[v1::TEST_POSITIVE] ? v1::TEST_POSITIVE : v1::TEST_NEGATIVE;
}

void ReadResultValues(const Meanings& given, const Meanings& remembered,
                      std::map<std::string, ResultValue>& values) {
  const auto unexplained = [&](const char* code) {
    return values.contains(code) && !given.contains(code) && !remembered.contains(code);
  };
  // Codes that were explained for one file say nothing of a file with another set of them.
  const bool other_codes =
      (unexplained("0") && remembered.contains("2")) || (unexplained("2") && !values.contains("0"));
  const auto stated = [&](const std::string& key, ResultValue& value) {
    if (const auto found = given.find(key); found != given.end()) {
      value = {value.text, value.count, found->second, ResultValue::Basis::kGiven};
    } else if (const auto kept = remembered.find(key);
               kept != remembered.end() && !(other_codes && IsDigits(key))) {
      value = {value.text, value.count, kept->second, ResultValue::Basis::kRemembered};
    }
  };
  // 8, 9 and 99 usually stand for a missing value, and so leave 0 and 1 their usual meanings.
  bool zero_and_one = values.contains("0");
  for (auto& [key, value] : values) {
    stated(key, value);
    const bool scale = key.size() == 1 && key[0] >= '2' && key[0] <= '7';
    if (scale || (key == "0" && value.meaning.value_or(v1::TEST_NEGATIVE) != v1::TEST_NEGATIVE) ||
        (key == "1" && value.meaning.value_or(v1::TEST_POSITIVE) != v1::TEST_POSITIVE))
      zero_and_one = false;
  }
  for (auto& [key, value] : values) {
    if (value.meaning) continue;
    value.meaning = ReadYesOrNo(key);
    if (zero_and_one && (key == "0" || key == "1"))
      value.meaning = key == "1" ? v1::TEST_POSITIVE : v1::TEST_NEGATIVE;
    if (!value.meaning) value.meaning = ReadResultWords(value.text);
    if (value.meaning) value.basis = ResultValue::Basis::kUsual;
  }
}

}  // namespace caravan
