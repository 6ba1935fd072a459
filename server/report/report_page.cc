#include "server/report/report_page.h"

#include <cstring>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "server/output/html.h"

namespace caravan {
namespace {

// A longer table may run over a page's end, and then repeats its heading.
constexpr size_t kMostRowsKeptTogether = 18;
// A wider table is printed smaller.
constexpr size_t kMostRoomyColumns = 6;

constexpr char kDocumentStyle[] = R"css(
h1 { font-size: 1.9em; margin-bottom: 0.4em; }
caption, figcaption { padding: 0.3em 0; text-align: left; font-size: 0.93rem; color: #00286b; }
figure { margin: 1em 0; }
figure svg { min-width: 34rem; margin: 0.3em 0; }
thead th { vertical-align: bottom; border-block: 1px solid #00286b; }
tbody th { font-weight: normal; min-width: 6em; }
tbody th[colspan] { font-weight: bold; background: #eef2f8; }
td { white-space: nowrap; }
.words { text-align: left; white-space: normal; }
.note { margin: 0.3em 0 1em; font-size: 0.87em; color: #444; }
.headline { padding: 0.7em 1em; background: #eef2f8; border-left: 4px solid #00286b; }
.headline strong { display: block; font-size: 1.15em; }
.rehearsal { padding: 0.6em 1em; border: 3px solid #a3001e; color: #a3001e; font-weight: bold; }
.together { break-inside: avoid; }
.opening, caption, thead, .group { break-after: avoid; }
.long table { break-inside: auto; }
@page { size: A4; @bottom-right { content: counter(page) " / " counter(pages); font: 9pt sans-serif; } }
@media print {
  html { font-size: 10pt; print-color-adjust: exact; }
  body { font-size: 10pt; }
  th, td { padding: 0.1rem 0.35rem; }
  .wide { overflow: visible; }
  .dense { font-size: 0.78rem; }
  .dense td { white-space: normal; }
}
)css";

// For the browsers that print nothing in a page's margin, the word also lies across each page.
std::string RehearsalStyle(const std::string& word) {
  return absl::StrCat("@page { @top-center { content: \"", word,
                      "\"; font: bold 12pt sans-serif; color: #a3001e; } }\n",
                      "@media print { main::after { content: \"", word,
                      "\"; position: fixed; inset: 45% 0 auto; text-align: center; font: bold 70pt "
                      "sans-serif; color: #a3001e1a; rotate: -35deg; } }\n");
}

std::string Element(absl::string_view tag, absl::string_view attributes, absl::string_view text) {
  return absl::StrCat("<", tag, attributes, ">", HtmlText(text), "</", tag, ">");
}

std::string NoteHtml(absl::string_view note) {
  return note.empty() ? "" : Element("p", R"( class="note")", note);
}

std::string Scrolling(absl::string_view label, absl::string_view html) {
  return absl::StrCat(R"(<div class="wide" tabindex="0" role="group" aria-label=")",
                      HtmlText(label), "\">", html, "</div>");
}

std::string TableRowHtml(const TextRows& rows, size_t r, size_t text_columns) {
  if (rows[r].size() == 1) {
    return absl::StrCat(
        R"(<tr class="group">)",
        Element("th", absl::StrCat(" colspan=\"", rows[0].size(), "\""), rows[r][0]), "</tr>\n");
  }
  std::string html = "<tr>";
  for (size_t c = 0; c < rows[r].size(); ++c) {
    std::string attributes = c > 0 && c < text_columns ? R"( class="words")" : "";
    if (r == 0 || c == 0) attributes += r == 0 ? R"( scope="col")" : R"( scope="row")";
    html += Element(r == 0 || c == 0 ? "th" : "td", attributes, rows[r][c]);
  }
  return html + "</tr>\n";
}

}  // namespace

ReportPage::ReportPage(const Language& language, const v1::Plan& plan)
    : language_(language), title_(plan.name()), rehearsal_(plan.rehearsal()) {
  if (!rehearsal_) return;
  body_ = Element("p", R"( class="rehearsal")",
                  language.Say("REHEARSAL: these records come from training, and are no part of "
                               "the real survey."));
}

void ReportPage::Append(absl::string_view html, bool may_break) {
  const std::string opening = std::exchange(waiting_, "");
  if (may_break) {
    if (!opening.empty())
      absl::StrAppend(&body_, R"(<div class="together opening">)", opening, "</div>");
    absl::StrAppend(&body_, R"(<div class="long">)", html, "</div>\n");
  } else {
    absl::StrAppend(&body_, R"(<div class="together">)", opening, html, "</div>\n");
  }
}

void ReportPage::Heading(absl::string_view text) {
  waiting_ += Element("h2", "", absl::StrCat(++sections_, ". ", text));
}

void ReportPage::Subheading(absl::string_view text) { waiting_ += Element("h3", "", text); }

void ReportPage::Lead(absl::string_view text) { waiting_ += Element("p", "", text); }

void ReportPage::Paragraph(absl::string_view text) { Append(Element("p", "", text)); }

void ReportPage::Paragraph(const std::vector<std::string>& sentences) {
  if (!sentences.empty()) Paragraph(absl::StrJoin(sentences, " "));
}

void ReportPage::Note(absl::string_view text) { Append(NoteHtml(text)); }

void ReportPage::Code(absl::string_view text) {
  Append(absl::StrCat("<p>", Element("code", "", text), "</p>"));
}

void ReportPage::KeyFigure(absl::string_view figure, absl::string_view limits) {
  Append(absl::StrCat(R"(<p class="headline">)", Element("strong", "", figure), " ",
                      HtmlText(limits), "</p>"));
}

void ReportPage::List(const std::vector<std::string>& items) {
  constexpr size_t kMostItemsKeptTogether = 4;
  if (!items.empty()) Append(HtmlList(items), items.size() > kMostItemsKeptTogether);
}

void ReportPage::Table(absl::string_view caption, const TextRows& rows, absl::string_view note,
                       size_t text_columns) {
  const std::string number = language_.Say("Table {number}.", {{"number", ++tables_}});
  std::string html =
      absl::StrCat(rows[0].size() > kMostRoomyColumns ? R"(<table class="dense">)" : "<table>",
                   "<caption>", Element("b", "", number), " ", HtmlText(caption),
                   "</caption><thead>", TableRowHtml(rows, 0, text_columns), "</thead><tbody>\n");
  for (size_t r = 1; r < rows.size(); ++r) html += TableRowHtml(rows, r, text_columns);
  Append(Scrolling(number, html + "</tbody></table>") + NoteHtml(note),
         rows.size() > kMostRowsKeptTogether);
}

void ReportPage::Figure(absl::string_view caption, absl::string_view svg, absl::string_view note) {
  const std::string number = language_.Say("Figure {number}.", {{"number", ++figures_}});
  Append(absl::StrCat("<figure><figcaption>", Element("b", "", number), " ", HtmlText(caption),
                      "</figcaption>", Scrolling(number, svg), NoteHtml(note), "</figure>"));
}

std::string ReportPage::Html() const {
  return HtmlPage(
      title_, body_, language_.tag(),
      absl::StrCat(kDocumentStyle, rehearsal_ ? RehearsalStyle(language_.Say("REHEARSAL")) : ""));
}

std::string WarningAsSentence(const Language& language, const Warning& warning) {
  std::string text = language.Word(warning);
  if (absl::StartsWith(text, "é")) text.replace(0, std::strlen("é"), "É");
  if (absl::StartsWith(text, "à")) text.replace(0, std::strlen("à"), "À");
  // One that begins with a team's name keeps that as it is.
  if (!text.empty() && !warning.values.contains("team")) text[0] = absl::ascii_toupper(text[0]);
  return absl::EndsWith(text, ".") || absl::EndsWith(text, "?") ? text : text + ".";
}

}  // namespace caravan
