// Words messages as the report does, for a test that holds them against the dashboard's.
// Reads a JSON list of {language, code, pattern, values}, and prints the list of sentences.
#include <iostream>

#include "server/language/language.h"

int main() {
  using caravan::Json;
  Json sentences = Json::array();
  for (const Json& message : Json::parse(std::cin, nullptr, false)) {
    const auto language = caravan::Language::Find(message.value("language", ""));
    if (!language.ok()) return 1;
    const std::string code = message.value("code", "");
    const std::string pattern = message.value("pattern", "");
    const caravan::WarningKind kind = {code.c_str(), pattern.c_str()};
    sentences.push_back((*language)->Word(caravan::Warning{&kind, message["values"]}));
  }
  std::cout << caravan::JsonText(sentences) << '\n';
}
