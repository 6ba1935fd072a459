// An XML document in memory. Each element remembers where its author can find it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "server/intake/problems.h"

namespace caravan {

// An element or, with no name, a run of text.
struct XmlNode {
  std::string name;  // With its prefix.
  RowPlace place = {};
  std::vector<std::pair<std::string, std::string>> attributes = {};
  std::vector<XmlNode> children = {};
  std::string text = {};

  // These take names without their prefix. What is absent is empty, or null.
  absl::string_view tag() const;
  const std::string& operator[](absl::string_view attribute) const;
  const XmlNode* Find(absl::string_view child) const;
  // The text directly inside, without space around it.
  std::string Content() const;

  // An empty value sets nothing.
  XmlNode& Set(const std::string& attribute, std::string value);
  // The new child, which is at the same place. It lasts until the next is added.
  XmlNode& Add(std::string element);
  void AddText(absl::string_view run);
};

absl::string_view WithoutPrefix(absl::string_view name);

// Comments are dropped, and a document type is refused.
absl::StatusOr<XmlNode> ParseXml(absl::string_view bytes);
std::string XmlText(const XmlNode& root);

}  // namespace caravan
