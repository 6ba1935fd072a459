// A document that prints well, built from top to bottom. A heading always stays on the page of what
// follows it. Every argument but an SVG is plain text.
#pragma once

#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "server/language/language.h"
#include "server/output/json_words.h"

namespace caravan {

class ReportPage {
 public:
  // Its title is the plan's name. A rehearsal's is marked as one on every printed page.
  ReportPage(const Language& language, const v1::Plan& plan);

  // Sections, tables and figures are numbered.
  void Heading(absl::string_view text);
  void Subheading(absl::string_view text);
  // A paragraph that stays on the page of what follows it.
  void Lead(absl::string_view text);
  void Paragraph(absl::string_view text);
  void Paragraph(const std::vector<std::string>& sentences);
  // In small print.
  void Note(absl::string_view text);
  void Code(absl::string_view text);
  void KeyFigure(absl::string_view figure, absl::string_view limits);
  void List(const std::vector<std::string>& items);
  // The first row is the heading. A row of one cell heads the rows below it. The first
  // `text_columns` hold words, and the rest numbers.
  void Table(absl::string_view caption, const TextRows& rows, absl::string_view note = "",
             size_t text_columns = 1);
  void Figure(absl::string_view caption, absl::string_view svg, absl::string_view note = "");

  std::string Html() const;

 private:
  void Append(absl::string_view html, bool may_break = false);

  const Language& language_;
  std::string title_;
  bool rehearsal_;
  std::string body_;
  std::string waiting_;  // Headings and leads, until their block comes.
  int sections_ = 0, tables_ = 0, figures_ = 0;
};

// A warning is worded to stand inside a line. This gives it a capital and a full stop.
std::string WarningAsSentence(const Language& language, const Warning& warning);

}  // namespace caravan
