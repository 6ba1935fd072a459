#include "server/intake/delimited.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

class RowScanner {
 public:
  RowScanner(absl::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  bool done() const { return at_ >= text_.size(); }
  size_t line() const { return line_; }

  // The cells still have their quotation marks doubled where `quoted`.
  struct Cell {
    absl::string_view text;
    bool quoted;
  };
  absl::Status Scan(std::vector<Cell>& cells) {
    cells.clear();
    while (true) {
      if (cells.size() == kMaxColumns) {
        return MakeError(messages::kLineTooWide, {{"line", line_}, {"most", kMaxColumns}});
      }
      while (Peek() == ' ') ++at_;
      if (Peek() == '"') {
        RETURN_IF_ERROR(ScanQuoted(cells));
      } else {
        const size_t begin = at_;
        while (!EndsCell()) ++at_;
        cells.push_back({text_.substr(begin, at_ - begin), false});
      }
      if (Peek() != delimiter_) break;
      ++at_;
    }
    if (Peek() == '\r') ++at_;
    if (Peek() == '\n') ++at_;
    ++line_;
    return absl::OkStatus();
  }

 private:
  char Peek() const { return done() ? '\0' : text_[at_]; }
  bool EndsCell() const {
    return done() || Peek() == delimiter_ || Peek() == '\n' || Peek() == '\r';
  }

  absl::Status ScanQuoted(std::vector<Cell>& cells) {
    const size_t opened = line_;
    const size_t begin = ++at_;
    for (;; ++at_) {
      if (done()) return MakeError(messages::kUnclosedQuote, {{"line", opened}});
      if (Peek() == '\n') ++line_;
      if (Peek() != '"') continue;
      ++at_;
      if (Peek() != '"') break;
    }
    cells.push_back({text_.substr(begin, at_ - 1 - begin), true});
    while (Peek() == ' ') ++at_;
    if (EndsCell()) return absl::OkStatus();
    return MakeError(messages::kTextAfterQuote, {{"line", opened}});
  }

  absl::string_view text_;
  char delimiter_;
  size_t at_ = 0;
  size_t line_ = 1;
};

}  // namespace

absl::string_view Trimmed(absl::string_view text) {
  do {
    text = absl::StripAsciiWhitespace(text);
  } while (absl::ConsumePrefix(&text, "\xC2\xA0") || absl::ConsumeSuffix(&text, "\xC2\xA0"));
  return text;
}

char GuessDelimiter(absl::string_view text) {
  constexpr int kRowsToTry = 200;
  char best = ',';
  std::pair<int, size_t> best_fit = {0, 0};  // Rows of the commonest width, and that width.
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    RowScanner scanner(text, delimiter);
    std::vector<RowScanner::Cell> cells;
    std::map<size_t, int> widths;
    for (int row = 0; row < kRowsToTry && !scanner.done() && scanner.Scan(cells).ok(); ++row) {
      if (cells.size() < 2) continue;
      const std::pair<int, size_t> fit = {++widths[cells.size()], cells.size()};
      if (fit > best_fit) {
        best_fit = fit;
        best = delimiter;
      }
    }
  }
  return best;
}

absl::StatusOr<Grid> ParseDelimited(absl::string_view text, char delimiter) {
  Grid grid;
  RowScanner scanner(text, delimiter);
  std::vector<RowScanner::Cell> cells;
  while (!scanner.done()) {
    const size_t line = scanner.line();
    RETURN_IF_ERROR(scanner.Scan(cells));
    for (RowScanner::Cell& cell : cells) cell.text = Trimmed(cell.text);
    while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
    if (cells.empty()) continue;
    grid.StartRow(line);
    for (const RowScanner::Cell& cell : cells) {
      if (cell.quoted && absl::StrContains(cell.text, '"')) {
        grid.AddCell(absl::StrReplaceAll(cell.text, {{"\"\"", "\""}}));
      } else {
        grid.AddCell(cell.text);
      }
    }
    RETURN_IF_ERROR(grid.CheckSize());
  }
  return grid;
}

}  // namespace caravan
