#include "server/forms/xpath.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "server/forms/messages.h"
#include "server/forms/xml_tree.h"
#include "server/forms/xpath_functions.h"

namespace caravan {
namespace {

bool StartsName(char c) { return absl::ascii_isalpha(c) || c == '_' || (c & 0x80) != 0; }
bool GoesOnName(char c) { return StartsName(c) || absl::ascii_isdigit(c) || c == '-' || c == '.'; }

void StepTo(absl::string_view step, std::string& path) {
  if (step == "..") {
    path.erase(std::min(path.rfind('/'), path.size()));
  } else if (step != ".") {
    absl::StrAppend(&path, "/", WithoutPrefix(step));
  }
}

// Recursive descent over the grammar of XPath 1.0, section 3. Precedence does not bear on whether
// an expression is well formed, so all binary operators are alike.
class XPathChecker {
 public:
  XPathChecker(absl::string_view text, std::string context)
      : rest_(text), context_(std::move(context)) {}

  absl::StatusOr<XPathUses> Check() && {
    RETURN_IF_ERROR(Expression());
    if (!Rest().empty()) return Unexpected();
    return std::move(uses_);
  }

 private:
  using Path = std::optional<std::string>;  // Nothing where it cannot be told.

  absl::string_view& Rest() { return rest_ = absl::StripLeadingAsciiWhitespace(rest_); }
  bool Take(absl::string_view token) { return absl::ConsumePrefix(&Rest(), token); }
  absl::Status Need(absl::string_view token) {
    return Take(token) ? absl::OkStatus() : Unexpected();
  }
  absl::Status Unexpected() {
    if (Rest().empty()) return MakeError(messages::kXpathEnd);
    size_t length = std::min<size_t>(rest_.size(), 20);
    while (length < rest_.size() && (rest_[length] & 0xC0) == 0x80) ++length;
    return MakeError(messages::kXpathSyntax, {{"rest", rest_.substr(0, length)}});
  }

  // With any prefix; empty if none is next.
  absl::string_view NextName() {
    size_t end = 0;
    for (int part = 0; part < 2 && end < Rest().size() && StartsName(rest_[end]); ++part) {
      while (end < rest_.size() && GoesOnName(rest_[end])) ++end;
      if (part == 1 || end + 1 >= rest_.size() || rest_[end] != ':' || !StartsName(rest_[end + 1]))
        break;
      ++end;
    }
    return rest_.substr(0, end);
  }

  bool TakeOperator() {
    for (const char* sign : {"!=", "<=", ">=", "=", "<", ">", "+", "-", "*", "|"}) {
      if (Take(sign)) return true;
    }
    const absl::string_view word = NextName();
    return (word == "and" || word == "or" || word == "div" || word == "mod") && Take(word);
  }

  absl::Status Expression() {
    if (++depth_ > kMaxExpressionDepth)
      return MakeError(messages::kXpathDepth, {{"most", kMaxExpressionDepth}});
    do {
      while (Take("-")) continue;
      RETURN_IF_ERROR(Operand());
    } while (TakeOperator());
    --depth_;
    return absl::OkStatus();
  }

  bool TakeNumber() {
    const size_t end = std::min(Rest().find_first_not_of("0123456789."), rest_.size());
    const absl::string_view number = rest_.substr(0, end);
    const auto points = std::count(number.begin(), number.end(), '.');
    return points <= 1 && std::ssize(number) > points && Take(number);
  }

  std::optional<absl::string_view> TakeLiteral() {
    if (Rest().empty() || (rest_[0] != '\'' && rest_[0] != '"')) return std::nullopt;
    const size_t end = rest_.find(rest_[0], 1);
    if (end == absl::string_view::npos) return std::nullopt;
    return std::exchange(rest_, rest_.substr(end + 1)).substr(1, end - 1);
  }

  absl::Status Operand() {
    if (TakeNumber() || TakeLiteral()) return absl::OkStatus();
    if (Take("(")) {
      RETURN_IF_ERROR(Expression());
      RETURN_IF_ERROR(Need(")"));
      return Steps(std::nullopt);
    }
    const absl::string_view name = NextName();
    if (!name.empty() && name != "node" && name != "text" &&
        absl::StartsWith(absl::StripLeadingAsciiWhitespace(rest_.substr(name.size())), "(")) {
      RETURN_IF_ERROR(Call(name));
      return Steps(name == "current" ? Path(context_) : std::nullopt);
    }
    if (absl::StartsWith(rest_, "/")) return Steps("");
    Path path = predicates_ == 0 ? Path(context_) : std::nullopt;
    RETURN_IF_ERROR(Step(path));
    return Steps(std::move(path));
  }

  absl::Status Call(absl::string_view name) {
    Take(name);
    Take("(");
    size_t arguments = 0;
    if (const auto id = name == "instance" ? TakeLiteral() : std::nullopt) {
      uses_.instances.emplace_back(*id);
      return Need(")");
    }
    const int indexes = name == "indexed-repeat" ? 1 : 0;
    indexing_ += indexes;
    while (!Take(")")) {
      if (arguments++ > 0) RETURN_IF_ERROR(Need(","));
      RETURN_IF_ERROR(Expression());
    }
    indexing_ -= indexes;
    return CheckCall(name, arguments);
  }

  absl::Status Step(Path& path) {
    absl::string_view step = absl::StartsWith(Rest(), "..") ? ".." : ".";
    if (!Take(step)) {
      const std::string axis = absl::StrCat(NextName(), "::");
      if (Take("@") || (axis.size() > 2 && Take(axis))) path.reset();
      step = Take("*") ? "*" : NextName();
      if (step.empty()) return Unexpected();
      if (step != "*") Take(step);
      const bool is_test = (step == "node" || step == "text") && Take("(");
      if (is_test) RETURN_IF_ERROR(Need(")"));
      if (is_test || step == "*") path.reset();
    }
    if (path) StepTo(step, *path);
    return absl::OkStatus();
  }

  // The predicates and further steps of a path that has come as far as `path`.
  absl::Status Steps(Path path) {
    bool direct = indexing_ == 0 && predicates_ == 0;
    while (true) {
      if (Take("[")) {
        direct = false;
        ++predicates_;
        RETURN_IF_ERROR(Expression());
        --predicates_;
        RETURN_IF_ERROR(Need("]"));
        continue;
      }
      if (!Take("/")) break;
      if (absl::ConsumePrefix(&rest_, "/")) path.reset();
      RETURN_IF_ERROR(Step(path));
    }
    if (path) uses_.nodes.push_back({*std::move(path), direct});
    return absl::OkStatus();
  }

  absl::string_view rest_;
  std::string context_;
  XPathUses uses_;
  size_t depth_ = 0;
  int predicates_ = 0;  // That the parser is inside.
  int indexing_ = 0;    // Likewise, calls of indexed-repeat().
};

}  // namespace

absl::StatusOr<XPathUses> CheckXPath(absl::string_view expression, const std::string& context) {
  if (expression.size() > kMaxExpressionBytes)
    return MakeError(messages::kXpathLength, {{"most", kMaxExpressionBytes}});
  return XPathChecker(expression, context).Check();
}

std::string ResolvePath(absl::string_view reference, const std::string& context) {
  reference = absl::StripAsciiWhitespace(reference);
  absl::ConsumePrefix(&reference, "current()/");
  if (reference.empty() || reference.find_first_of("[(@*") != absl::string_view::npos) return "";
  std::string path = reference[0] == '/' ? "" : context;
  for (const absl::string_view step : absl::StrSplit(reference, '/', absl::SkipEmpty()))
    StepTo(step, path);
  return path;
}

}  // namespace caravan
