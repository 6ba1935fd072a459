// Checks an XPath 1.0 expression as ODK's engine would take it, without evaluating it.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace caravan {

struct XPathUses {
  struct Node {
    std::string path;     // Absolute, and without prefixes.
    bool direct = false;  // Not picked from a repeat by a predicate or by indexed-repeat().
  };
  std::vector<Node> nodes;  // Of the primary instance, where the path tells which.
  std::vector<std::string> instances;
};

// `context` is the absolute path of the node that the expression is evaluated at.
absl::StatusOr<XPathUses> CheckXPath(absl::string_view expression, const std::string& context);

// The absolute path that a binding such as "../age" names; empty if it is anything but a path.
std::string ResolvePath(absl::string_view reference, const std::string& context);

}  // namespace caravan
