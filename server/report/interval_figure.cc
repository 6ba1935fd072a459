#include "server/report/interval_figure.h"

#include <algorithm>
#include <span>

#include "server/output/html.h"
#include "server/report/group_names.h"
#include "server/report/suppression.h"

namespace caravan {
namespace {

constexpr size_t kMostIntervalsInFigure = 30;

struct GroupInterval {
  std::string grouping, name;
  double rate, lower, upper;  // Per 100,000.
};

// At most `most` characters of UTF-8.
std::string CutShort(const std::string& text, size_t most) {
  size_t characters = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if ((text[i] & 0xC0) != 0x80 && ++characters > most) return text.substr(0, i) + "…";
  }
  return text;
}

std::string DrawIntervals(const Findings& findings, std::span<const GroupInterval> rows,
                          double most, const std::string& label) {
  constexpr double kLeft = 190;
  const auto x = [&](double rate) {
    return kLeft + std::max(rate, 0.0) / most * (kFigureWidth - kLeft - 30);
  };
  std::string marks;
  std::string grouping;
  double y = 12;
  for (const GroupInterval& row : rows) {
    if (row.grouping != grouping) {
      grouping = row.grouping;
      absl::StrAppend(&marks, R"(<g font-weight="bold">)", Label(0, y + 6, "start", grouping),
                      "</g>");
      y += 20;
    }
    absl::StrAppend(&marks, Label(10, y + 4, "start", CutShort(row.name, 24)),
                    Line(x(row.lower), y, x(row.upper), y, "#00286b", 2),
                    Dot(x(row.rate), y, "#00286b"));
    y += 18;
  }
  std::string axis =
      Label((kLeft + kFigureWidth) / 2, y + 28, "middle", findings.Say("Cases per 100,000"));
  for (int tick = 0; tick * TickStep(most) <= most; ++tick) {
    const double rate = tick * TickStep(most);
    absl::StrAppend(
        &axis, Line(x(rate), 0, x(rate), y - 4, "#ddd"),
        Label(x(rate), y + 10, "middle", findings.language.Number(rate, most < 5 ? 1 : 0)));
  }
  return Svg(y + 34, label, axis + marks);
}

}  // namespace

void AddIntervalFigures(const Findings& findings, ReportPage& page) {
  const Language& language = findings.language;
  const auto rate = [&](double share) {
    return 1e5 * (findings.hiding.active() ? TwoDigits(share) : share);
  };
  std::vector<GroupInterval> rows;
  double most = 1;
  for (const GroupRow& row : findings.estimate.groups) {
    if (row.too_little_data || findings.hiding.Hides(row)) continue;
    rows.push_back({row.by == "all" ? "" : GroupingLabel(language, row.by),
                    GroupLabel(findings, row.by, row.group), rate(row.prevalence), rate(*row.lower),
                    rate(*row.upper)});
    most = std::max({most, rows.back().rate, rows.back().upper});
  }
  if (rows.size() < 2) return;
  const std::string caption = findings.Say("Prevalence by group, with 95% limits");
  for (size_t first = 0; first < rows.size(); first += kMostIntervalsInFigure) {
    const size_t count = std::min(kMostIntervalsInFigure, rows.size() - first);
    page.Figure(caption, DrawIntervals(findings, {&rows[first], count}, most, caption));
  }
}

}  // namespace caravan
