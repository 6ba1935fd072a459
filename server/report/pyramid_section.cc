// The population pyramid: the eligible, the participants among them, and the census.
#include <algorithm>

#include "server/output/html.h"
#include "server/report/sections.h"

namespace caravan {
namespace {

constexpr const char* kEligibleColour = "#b9cbe6";
constexpr const char* kParticipantColour = "#2f5ba3";
constexpr const char* kCensusColour = "#c2410c";

// A bar is drawn from its count as it is shown, so a hidden count has none.
class PyramidFigure {
 public:
  explicit PyramidFigure(const Findings& findings) : findings_(findings) {
    for (const PyramidBand& band : bands()) {
      for (const PyramidSide& side : band.sides) {
        eligible_ += Drawn(side.eligible);
        has_census_ = has_census_ || side.census_share;
      }
    }
    for (const PyramidBand& band : bands()) {
      for (const PyramidSide& side : band.sides)
        most_ = std::max({most_, Drawn(side.eligible), eligible_ * side.census_share.value_or(0)});
    }
  }

  bool has_census() const { return has_census_; }

  std::string Draw(const std::string& label) const {
    const double bottom = kTop + kRow * static_cast<double>(bands().size());
    std::string svg = Label(kFigureWidth / 2, 14, "middle", findings_.Say("Age"));
    for (size_t side = 0; side < 2; ++side) {
      svg += Label(X(side, most_ / 2), 14, "middle",
                   side == 0 ? findings_.Say("Female") : findings_.Say("Male"));
      for (int tick = 0; tick * TickStep(most_) <= most_; ++tick) {
        const double x = X(side, tick * TickStep(most_));
        absl::StrAppend(&svg, Line(x, kTop, x, bottom, "#ddd"),
                        Label(x, bottom + 14, "middle", findings_.Whole(tick * TickStep(most_))));
      }
    }
    double y = bottom - kRow / 2;
    for (const PyramidBand& band : bands()) {
      absl::StrAppend(&svg, Label(kFigureWidth / 2, y + 4, "middle", band.ages),
                      Bars(0, band.sides[0], y), Bars(1, band.sides[1], y));
      y -= kRow;
    }
    return Svg(bottom + 46, label, svg + Legend(bottom + 36));
  }

 private:
  static constexpr double kTop = 22, kRow = 28, kGap = 28, kEdge = 24;

  const std::vector<PyramidBand>& bands() const { return findings_.turnout.pyramid; }
  double Drawn(double count) const { return findings_.Disclosed(count).value_or(0); }
  double X(size_t side, double people) const {
    const double out = kGap + people / most_ * (kFigureWidth / 2 - kGap - kEdge);
    return kFigureWidth / 2 + (side == 0 ? -out : out);
  }

  std::string Bars(size_t side, const PyramidSide& counts, double y) const {
    std::string svg =
        Line(X(side, 0), y, X(side, Drawn(counts.eligible)), y, kEligibleColour, 22) +
        Line(X(side, 0), y, X(side, Drawn(counts.took_part)), y, kParticipantColour, 12);
    if (!counts.census_share) return svg;
    const double x = X(side, eligible_ * *counts.census_share);
    return svg + Line(x, y - 13, x, y + 13, kCensusColour, 3);
  }

  std::string Legend(double y) const {
    std::string svg = absl::StrCat(Line(150, y, 174, y, kEligibleColour, 14),
                                   Label(180, y + 4, "start", findings_.Say("Eligible##people")),
                                   Line(290, y, 314, y, kParticipantColour, 10),
                                   Label(320, y + 4, "start", findings_.Say("Participants")));
    if (!has_census_) return svg;
    return absl::StrCat(svg, Line(450, y - 8, 450, y + 8, kCensusColour, 3),
                        Label(460, y + 4, "start", findings_.Say("Census")));
  }

  const Findings& findings_;
  double eligible_ = 0;
  double most_ = 5;
  bool has_census_ = false;
};

TextRows PyramidRows(const Findings& findings, bool has_census) {
  const auto shown = [&](const PyramidSide& side) {
    return findings.Disclosed(side.eligible).value_or(0);
  };
  double eligible = 0;
  for (const PyramidBand& band : findings.turnout.pyramid)
    eligible += shown(band.sides[0]) + shown(band.sides[1]);
  TextRows rows = {{findings.Say("Age group"), findings.Say("Eligible##people"),
                    findings.Say("Participants"), findings.Say("Share of the eligible")}};
  if (has_census) rows[0].push_back(findings.Say("Share of the census"));
  for (size_t sex = 0; sex < 2; ++sex) {
    rows.push_back({sex == 0 ? findings.Say("Female") : findings.Say("Male")});
    const size_t first = rows.size();
    bool anyone = false;
    for (const PyramidBand& band : findings.turnout.pyramid) {
      const PyramidSide& side = band.sides[sex];
      anyone = anyone || side.eligible > 0;
      rows.push_back({band.ages, findings.Count(side.eligible), findings.Count(side.took_part),
                      findings.Share(side.eligible, eligible)});
      if (has_census) {
        rows.back().push_back(side.census_share ? findings.language.Percent(*side.census_share, 1)
                                                : kNoFigure);
      }
    }
    if (!anyone) rows.resize(first - 1);
  }
  return rows;
}

}  // namespace

void AddPyramidSection(const Findings& findings, ReportPage& page) {
  if (findings.turnout.pyramid.empty()) return;
  const PyramidFigure figure(findings);
  page.Heading(findings.Say("The survey population"));
  page.Lead(findings.Say(
      "The pyramid shows the eligible people whom the teams listed, and those of them who took "
      "part. People whose age or sex was not recorded are left out."));
  const std::string caption = findings.Say("Population pyramid, in numbers of people");
  page.Figure(caption, figure.Draw(caption),
              figure.has_census()
                  ? findings.Say("The census marks show how long each bar would be if the eligible "
                                 "people had the census’s mix of ages and sexes.")
                  : "");
  page.Table(findings.Say("Eligible people and participants, by sex and age"),
             PyramidRows(findings, figure.has_census()));
}

}  // namespace caravan
