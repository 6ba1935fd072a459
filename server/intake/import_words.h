// What the words and codes in a file of people mean. Only a text with one plausible reading is
// given one.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

// By a column's key, and then by ResultKey(). An empty meaning says that there is no value.
using GivenWords = std::map<std::string, std::map<std::string, std::string>>;

// Each is KEY:WORD=VALUE. Without a key, it is of the test.
absl::StatusOr<GivenWords> ReadGivenWords(const std::vector<std::string>& means);

// The values that a column of words can have; none for any other column.
std::vector<std::string> WordsOfColumn(const std::string& key);

// The meaning of each of a column's distinct `texts` that has one, by that text.
std::map<std::string, std::string> ReadColumnWords(const std::string& key,
                                                   const std::vector<std::string>& texts,
                                                   const std::map<std::string, std::string>& given);

}  // namespace caravan
