// Writes the TypeScript type of what ToJson() gives for a C++ type.
#pragma once

#include <map>
#include <stdexcept>
#include <typeindex>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/journal/people/person_view.h"
#include "engine/support/error_result.h"

namespace caravan {

class TypeScript {
 public:
  // Declares each struct, and every struct that it holds.
  template <typename... Structs>
  void Add() {
    (NameOf(Tag<Structs>()), ...);
  }

  // Gives a name to a type that has none of its own, such as a std::variant.
  template <typename T>
  void Alias(const std::string& name) {
    declarations_[name] = absl::StrCat("export type ", name, " = ", NameOf(Tag<T>()), ";\n");
  }

  // The declarations, sorted by name.
  std::string Text() const {
    std::string text;
    for (const auto& entry : declarations_) text += "\n" + entry.second;
    return text;
  }

 private:
  template <typename T>
  using Tag = std::type_identity<T>;

  struct Members {
    std::string own;
    std::vector<std::string> inlined;
  };

  template <typename Words>
  static std::string UnionOf(const Words& words) {
    std::vector<std::string> quoted;
    for (const char* word : words) {
      if (quoted.empty() || quoted.back() != JsonText(word)) quoted.push_back(JsonText(word));
    }
    return absl::StrJoin(quoted, " | ");
  }

  template <typename T>
  requires std::is_arithmetic_v<T>
  static std::string NameOf(Tag<T>) { return std::is_same_v<T, bool> ? "boolean" : "number"; }
  static std::string NameOf(Tag<std::string>) { return "string"; }
  static std::string NameOf(Tag<std::nullptr_t>) { return "null"; }
  static std::string NameOf(Tag<std::true_type>) { return "true"; }
  static std::string NameOf(Tag<std::false_type>) { return "false"; }
  template <const auto& kWords>
  static std::string NameOf(Tag<Word<kWords>>) {
    return UnionOf(kWords);
  }
  template <typename T>
  std::string NameOf(Tag<std::optional<T>>) {
    return NameOf(Tag<T>()) + " | null";
  }
  template <typename T>
  std::string NameOf(Tag<std::vector<T>>) {
    const std::string item = NameOf(Tag<T>());
    return item.find(" | ") == std::string::npos ? item + "[]" : "(" + item + ")[]";
  }
  template <typename First, typename Second>
  std::string NameOf(Tag<std::pair<First, Second>>) {
    return absl::StrCat("[", NameOf(Tag<First>()), ", ", NameOf(Tag<Second>()), "]");
  }
  template <typename T>
  std::string NameOf(Tag<Named<T>>) {
    return "Record<string, " + NameOf(Tag<T>()) + ">";
  }
  template <typename... Alternatives>
  std::string NameOf(Tag<std::variant<Alternatives...>>) {
    return absl::StrJoin(std::vector<std::string>{NameOf(Tag<Alternatives>())...}, " | ");
  }

  // A result holds plain Json only as an object of values.
  std::string NameOf(Tag<Json>) {
    declarations_["Values"] =
        "export type Value = string | number | boolean | null | Notice | Value[];\n"
        "export type Values = Record<string, Value>;\n";
    return "Values";
  }
  std::string NameOf(Tag<NoticeList>) {
    declarations_["CodedWarning"] = "export type CodedWarning = " + NameOf(Tag<Notice>()) + ";\n";
    return "CodedWarning[]";
  }
  std::string NameOf(Tag<PersonValues>) {
    Members members;
    for (const PersonField& field : PersonFields()) {
      constexpr std::array<const char*, 4> kByKind = {"string", "number | null", "", "boolean"};
      absl::StrAppend(&members.own, "  ", field.key, ": ", kByKind[static_cast<size_t>(field.kind)],
                      UnionOf(field.words), ";\n");
    }
    members.own += "  more_specimens: string[];\n";
    Declare("PersonValues", members);
    return "PersonValues";
  }

  template <HasJsonFields T>
  std::string NameOf(Tag<T>) {
    const auto [known, is_new] = structs_.emplace(T::kTypeName, typeid(T));
    if (known->second != typeid(T))
      throw std::logic_error("two structs are called " + known->first);
    if (!is_new) return T::kTypeName;
    Members members;
    ForEachField(T(), [&]<typename Member>(const std::string& name, const Member&) {
      this->AddMember(name, Tag<Member>(), members);
    });
    Declare(T::kTypeName, members);
    return T::kTypeName;
  }

  // These follow the overloads of PutField().
  template <typename T>
  void AddMember(const std::string& name, Tag<T> type, Members& members) {
    absl::StrAppend(&members.own, "  ", name, ": ", NameOf(type), ";\n");
  }
  template <typename T>
  void AddMember(const std::string& name, Tag<Omittable<T>>, Members& members) {
    absl::StrAppend(&members.own, "  ", name, "?: ", NameOf(Tag<T>()), ";\n");
  }
  template <typename T>
  void AddMember(const std::string& /*name*/, Tag<Inline<T>>, Members& members) {
    members.inlined.push_back(NameOf(Tag<T>()));
  }
  template <typename T>
  void AddMember(const std::string& /*name*/, Tag<Inline<std::optional<T>>>, Members& members) {
    members.inlined.push_back("Partial<" + NameOf(Tag<T>()) + ">");
  }
  void AddMember(const std::string& /*name*/, Tag<Warnings>, Members& members) {
    absl::StrAppend(&members.own, "  warnings: string[];\n  notices: ", NameOf(Tag<NoticeList>()),
                    ";\n");
  }

  void Declare(const std::string& name, const Members& members) {
    declarations_[name] =
        absl::StrCat("export interface ", name, members.inlined.empty() ? "" : " extends ",
                     absl::StrJoin(members.inlined, ", "), " {\n", members.own, "}\n");
  }

  std::map<std::string, std::type_index> structs_;
  std::map<std::string, std::string> declarations_;
};

}  // namespace caravan
