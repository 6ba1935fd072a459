// The parts of a page that stands alone: no script, and nothing loaded from elsewhere.
#pragma once

#include "server/output/json_words.h"

namespace caravan {

// How every page begins, so that one can be told from any other file.
constexpr char kReportStart[] = "<!doctype html>\n<!-- Caravan report -->\n";

// Safe as an element's content, or inside a quoted attribute.
std::string HtmlText(absl::string_view text);

// `body` and `content` are HTML, and `style` is further CSS; all else is text.
std::string HtmlPage(absl::string_view title, absl::string_view body,
                     absl::string_view language = "en", absl::string_view style = "");
// Nothing if `content` is empty.
std::string Section(const char* title, absl::string_view content);
std::string Paragraph(absl::string_view text);
std::string HtmlList(const std::vector<std::string>& items);
// The first row is the heading.
std::string HtmlTable(const TextRows& rows);

constexpr double kFigureWidth = 680;
std::string Svg(double height, absl::string_view label, absl::string_view content);
std::string Label(double x, double y, const char* anchor, absl::string_view text);
std::string Line(double x1, double y1, double x2, double y2, const char* colour, double width = 1);
std::string Dot(double x, double y, const char* colour);
// A round step that cuts 0 to `most` into at most five parts.
double TickStep(double most);

}  // namespace caravan
