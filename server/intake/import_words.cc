#include "server/intake/import_words.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_split.h"
#include "engine/journal/people/people.h"
#include "engine/support/status.h"
#include "server/intake/census_labels.h"
#include "server/intake/import_messages.h"
#include "server/intake/missing_values.h"
#include "server/intake/result_words.h"

namespace caravan {
namespace {

using WordMeanings = std::map<std::string, std::string>;

bool IsListedIn(const std::string& word, absl::string_view list) {
  const std::vector<absl::string_view> words = absl::StrSplit(list, '|');
  return std::count(words.begin(), words.end(), word) > 0;
}

std::optional<std::string> PlainMeaning(const std::string& key, const std::string& word) {
  if (key == "state") {
    if (IsListedIn(word, "visited|closed|done")) return "visited";
    if (IsListedIn(word, "unreachable|refused|not found")) return "unreachable";
    return word == "weight zero" ? std::optional("ignored") : std::nullopt;
  }
  if (IsListedIn(word, "1|yes|y|true|vrai|oui|si|sim")) return "yes";
  if (IsListedIn(word, "0|no|n|false|faux|non|nao")) return key == "took_part" ? "other" : "no";
  if (key != "took_part") return std::nullopt;
  for (const auto& [meaning, words] :
       {std::pair("yes", "present|presente|participated|took part|examined"),
        {"not_yet", "not yet|not seen yet"},
        {"absent", "absent|absente|ausente|away"},
        {"refused", "refused|refusal|refus|refuse|declined|rechazo|recusa"},
        {"too_ill", "too ill|ill|sick|trop malade|malade"},
        {"other", "other|other reason|autre|otro|outro"}}) {
    if (IsListedIn(word, words)) return meaning;
  }
  return std::nullopt;
}

// Codes are read in the light of the others, as in a laboratory's file.
WordMeanings ResultMeanings(const std::string& key, const std::vector<std::string>& texts,
                            const WordMeanings& given) {
  Meanings stated;
  for (const auto& [word, meaning] : given) {
    stated[word] = meaning == "positive" ? v1::TEST_POSITIVE : v1::TEST_NOT_COLLECTED;
    if (meaning == "negative") stated[word] = v1::TEST_NEGATIVE;
  }
  std::map<std::string, ResultValue> values;
  for (const std::string& text : texts) values.emplace(ResultKey(text), ResultValue{text});
  ReadResultValues(stated, {}, values);
  WordMeanings meanings;
  for (const std::string& text : texts) {
    const std::optional<v1::Test> test = values[ResultKey(text)].meaning;
    if (test)
      meanings[text] = key == "test" || *test > v1::TEST_PENDING ? kTestNames[*test] : "not_done";
  }
  return meanings;
}

}  // namespace

std::vector<std::string> WordsOfColumn(const std::string& key) {
  if (key == "sex") return {kSexNames.begin(), kSexNames.end()};
  if (key == "took_part") return {kParticipationNames.begin(), kParticipationNames.end()};
  if (key == "screening") return {kScreeningNames.begin(), kScreeningNames.end()};
  if (key == "test") return {kTestNames.begin(), kTestNames.end()};
  if (key == "eligible" || key == "invited") return {"yes", "no"};
  if (key == "state") return {"visited", "unreachable", "ignored"};
  return {};
}

absl::StatusOr<GivenWords> ReadGivenWords(const std::vector<std::string>& means) {
  GivenWords given;
  for (const std::string& text : means) {
    const size_t colon = text.find(':');
    const size_t equals = text.rfind('=');
    std::string key = colon < equals ? text.substr(0, colon) : "test";
    std::replace(key.begin(), key.end(), '-', '_');
    std::vector<std::string> words = WordsOfColumn(key);
    if (equals == std::string::npos || (words.empty() && key != "age")) {
      return MakeError(messages::kBadColumnMeaning, {{"given", text}});
    }
    const size_t start = colon < equals ? colon + 1 : 0;
    std::string meaning = text.substr(equals + 1);
    words.emplace_back("none");
    if (std::count(words.begin(), words.end(), meaning) == 0) {
      return MakeError(messages::kMeaningNotOfColumn, {{"given", text}, {"words", words}});
    }
    if (meaning == "none") meaning.clear();
    if (given[key].emplace(ResultKey(text.substr(start, equals - start)), meaning).first->second !=
        meaning)
      return MakeError(messages::kWordMeansTwoThings, {{"word", text.substr(0, equals)}});
  }
  return given;
}

WordMeanings ReadColumnWords(const std::string& key, const std::vector<std::string>& texts,
                             const WordMeanings& given) {
  WordMeanings meanings;
  if (key == "test" || key == "screening") {
    meanings = ResultMeanings(key, texts, given);
  } else if (key == "sex") {
    for (const auto& [text, sex] : ParseSexLabels({texts.begin(), texts.end()}))
      meanings[text] = kSexNames[sex];
  }
  for (const std::string& text : texts) {
    const std::string word = ResultKey(text);
    if (const auto stated = given.find(word); stated != given.end()) {
      meanings[text] = stated->second;
    } else if (key == "test" || key == "screening") {
      continue;
    } else if (IsMissingCode(text)) {
      meanings[text] = "";
    } else if (const auto plain = key == "sex" ? std::nullopt : PlainMeaning(key, word)) {
      meanings[text] = *plain;
    }
  }
  return meanings;
}

}  // namespace caravan
