#include "server/output/html.h"

#include "absl/strings/str_format.h"

namespace caravan {
namespace {

constexpr char kReportStyle[] = R"css(
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #111; overflow-wrap: anywhere; }
h1, h2, h3 { color: #00286b; line-height: 1.2; break-after: avoid; }
h2 { margin-top: 1.8rem; border-bottom: 1px solid #999; }
.headline { font-size: 1.25rem; }
.wide { overflow-x: auto; }
table { width: 100%; margin: 0.8rem 0; border-collapse: collapse; font-size: 0.87rem; overflow-wrap: normal; font-variant-numeric: tabular-nums; }
td:first-child { min-width: 4em; }
th, td { padding: 0.2rem 0.4rem; text-align: right; border-bottom: 1px solid #ddd; }
tr > :first-child { text-align: left; }
table, tr, svg, li { break-inside: avoid; }
svg { display: block; width: 100%; margin: 0.8rem 0; }
@page { margin: 18mm; }
@media print { body { margin: 0; max-width: none; font-size: 10.5pt; } }
)css";

}  // namespace

std::string HtmlText(absl::string_view text) {
  return absl::StrReplaceAll(
      Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string HtmlPage(absl::string_view title, absl::string_view body, absl::string_view language,
                     absl::string_view style) {
  return absl::StrCat(
      kReportStart, "<html lang=\"", language,
      R"("><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">)",
      R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">)",
      "<title>", HtmlText(title), "</title><style>", kReportStyle, style,
      "</style></head><body><main>\n<h1>", HtmlText(title), "</h1>\n", body,
      "</main></body></html>\n");
}

std::string HtmlList(const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& item : items) absl::StrAppend(&html, "<li>", HtmlText(item), "</li>\n");
  return html.empty() ? "" : "<ul>\n" + html + "</ul>\n";
}

std::string HtmlTable(const TextRows& rows) {
  std::string html = R"(<div class="wide" tabindex="0"><table><thead>)";
  for (const std::vector<std::string>& row : rows) {
    const bool heading = &row == rows.data();
    html += "<tr>";
    for (const std::string& cell : row)
      absl::StrAppend(&html, heading ? "<th>" : "<td>", HtmlText(cell),
                      heading ? "</th>" : "</td>");
    html += heading ? "</tr></thead><tbody>" : "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string Section(const char* title, absl::string_view content) {
  return content.empty() ? "" : absl::StrCat("<h2>", title, "</h2>\n", content);
}

std::string Paragraph(absl::string_view text) {
  return absl::StrCat("<p>", HtmlText(text), "</p>\n");
}

std::string Svg(double height, absl::string_view label, absl::string_view content) {
  return absl::StrFormat(
      R"(<svg viewBox="0 0 %.0f %.0f" role="img" aria-label="%s" font-size="12">%s</svg>)",
      kFigureWidth, height, HtmlText(label), content);
}

std::string Label(double x, double y, const char* anchor, absl::string_view text) {
  return absl::StrFormat(R"(<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>)", x, y, anchor,
                         HtmlText(text));
}

std::string Line(double x1, double y1, double x2, double y2, const char* colour, double width) {
  return absl::StrFormat(R"(<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%g"/>)", x1,
                         y1, x2, y2, colour, width);
}

std::string Dot(double x, double y, const char* colour) {
  return absl::StrFormat(R"(<circle cx="%.1f" cy="%.1f" r="4" fill="%s"/>)", x, y, colour);
}

double TickStep(double most) {
  const double unit = std::pow(10, std::floor(std::log10(most / 5)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * unit * 5 >= most) return multiple * unit;
  }
  return 10 * unit;
}

}  // namespace caravan
