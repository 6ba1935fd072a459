// The sample: each team's work, the share positive at each stop, and the list of PSUs.
#include <algorithm>
#include <tuple>

#include "server/designs/stop_sample.h"
#include "server/output/html.h"
#include "server/planning/plan_summary.h"
#include "server/report/sections.h"

namespace caravan {
namespace {

constexpr size_t kMostPsusListed = 1000;

struct ListedStop {
  std::string stratum, id, name;
  double population;
  Reason reason;
  bool hot;
  const v1::Counts* counts;  // Null if it was not reached.
};

// In the order visited, team after team.
std::vector<ListedStop> ListStops(const std::vector<TeamState>& teams) {
  std::vector<ListedStop> stops;
  for (const TeamState& team : teams) {
    const TeamPlan& plan = team.journal->plan();
    for (size_t i = 0; i < team.results.stops.size(); ++i) {
      const Visit& visit = team.journal->route().visits()[i];
      const TeamLeg& leg = plan.legs[visit.stop.leg];
      stops.push_back({plan.StratumOf(visit.stop.leg), std::string(leg.id(visit.stop.psu)),
                       std::string(leg.name(visit.stop.psu)), leg.population(visit.stop.psu),
                       visit.stop.chance.reason, visit.hot, team.results.stops[i].counts()});
    }
  }
  return stops;
}

void AddTeamsTable(const Findings& findings, ReportPage& page) {
  const bool exact = !findings.hiding.active();
  const bool adapts = exact && Adapts(findings.plan.design());
  TextRows rows = {{findings.Say("Team"), findings.Say("In the frame"),
                    findings.Say("Planned##PSUs"), findings.Say("Visited##PSUs"),
                    findings.Say("Not reached##PSUs")}};
  if (adapts) rows[0].push_back(findings.Say("Added by the results"));
  if (exact)
    rows[0].insert(rows[0].end(), {findings.Say("Examined##people"), findings.Say("Cases")});
  for (const TeamProgress& team : findings.status.teams) {
    const Tally& tally = team.tally;
    std::vector<std::string>& row = rows.emplace_back();
    row = {findings.TeamLabel(team.team), findings.Whole(team.psus), findings.Whole(team.size),
           findings.Whole(tally.visited), findings.Whole(tally.unreachable)};
    if (adapts) row.push_back(findings.Whole(tally.added + tally.forced));
    if (exact) row.insert(row.end(), {findings.Whole(tally.examined), findings.Whole(tally.cases)});
  }
  page.Table(findings.units_are_people() ? findings.Say("The people of each team")
                                         : findings.Say("The PSUs of each team"),
             rows);
}

void AddBalanceTable(const Findings& findings, ReportPage& page) {
  const DesignSummary design = SummariseDesign(findings.plan);
  if (!design.balance) return;
  const Language& language = findings.language;
  TextRows rows = {{findings.Say("Column of the frame"), findings.Say("Total in the frame"),
                    findings.Say("Estimated from the sample"), findings.Say("Relative error")}};
  for (const BalanceSummary& row : *design.balance) {
    const int decimals = std::abs(row.total) < 1000 ? 2 : 0;
    rows.push_back({row.column, language.Number(row.total, decimals),
                    language.Number(row.estimate, decimals),
                    row.relative_error ? language.Percent(*row.relative_error, 2) : kNoFigure});
  }
  page.Table(findings.Say("How well the sample matches known totals"), rows);
}

void AddStopsFigure(const Findings& findings, std::vector<ListedStop> stops, ReportPage& page) {
  std::erase_if(stops, [](const ListedStop& stop) {
    return stop.counts == nullptr || stop.counts->examined() == 0;
  });
  if (stops.size() < 2 || findings.estimate.tally.cases == 0) return;
  const auto rate = [](const ListedStop& stop) {
    return 1e5 * static_cast<double>(stop.counts->positive()) /
           static_cast<double>(stop.counts->examined());
  };
  double most = 5;
  for (const ListedStop& stop : stops) most = std::max(most, rate(stop));
  const auto y = [&](double height) { return 150 - 140 * height / most; };
  constexpr double kLeft = 60;
  std::string svg = Label(kFigureWidth / 2, 170, "middle",
                          findings.Say("PSUs in the order visited, team after team"));
  for (int tick = 0; tick * TickStep(most) <= most; ++tick) {
    const double height = tick * TickStep(most);
    absl::StrAppend(&svg, Line(kLeft, y(height), kFigureWidth, y(height), "#ddd"),
                    Label(kLeft - 6, y(height) + 4, "end", findings.Whole(height)));
  }
  const double each = (kFigureWidth - kLeft) / std::max(static_cast<double>(stops.size()), 20.0);
  for (size_t i = 0; i < stops.size(); ++i) {
    const double x = kLeft + each * (static_cast<double>(i) + 0.5);
    svg += Line(x, 151, x, y(rate(stops[i])), stops[i].hot ? "#8c0019" : "#7f9bcb", 0.7 * each);
  }
  const std::string caption = findings.Say("Confirmed cases per 100,000 examined, in each PSU");
  page.Figure(caption, Svg(178, caption, svg),
              Adapts(findings.plan.design())
                  ? findings.Say("The dark red PSUs were hot: they met the plan’s rule for adding "
                                 "further PSUs.")
                  : "");
}

std::string StopRemark(const Findings& findings, const ListedStop& stop) {
  if (stop.counts == nullptr) return findings.Say("Not reached");
  if (findings.hiding.active()) return "";
  const bool added = stop.reason == Reason::kForced || stop.reason == Reason::kNeighbour;
  if (stop.hot) return added ? findings.Say("Added; hot") : findings.Say("Hot##PSU");
  return added ? findings.Say("Added##PSU") : "";
}

void AddPsusTable(const Findings& findings, std::vector<ListedStop> stops, ReportPage& page) {
  const std::map<std::string, uint32_t> strata = NumberStrata(findings.plan);
  const auto order = [&](const ListedStop& stop) {
    return std::tuple(strata.at(stop.stratum), stop.id.size(), absl::string_view(stop.id));
  };
  std::sort(stops.begin(), stops.end(),
            [&](const ListedStop& a, const ListedStop& b) { return order(a) < order(b); });
  const bool exact = !findings.hiding.active();
  std::string note;
  if (stops.size() > kMostPsusListed) {
    note =
        findings.Say("These are the first {shown|,} of {all|,}. The table of stops has them all.",
                     {{"shown", kMostPsusListed}, {"all", stops.size()}});
    stops.resize(kMostPsusListed);
  } else if (exact && Adapts(findings.plan.design())) {
    note = findings.Say("An added PSU was visited because of the results in another, hot PSU.");
  }
  TextRows rows = {{findings.Say("PSU"), findings.Say("Remark"), findings.Say("Population")}};
  if (exact) {
    rows[0].insert(rows[0].end(), {findings.Say("Examined##people"), findings.Say("Cases"),
                                   findings.Say("Missing results")});
  }
  for (size_t i = 0; i < stops.size(); ++i) {
    const ListedStop& stop = stops[i];
    if (strata.size() > 1 && (i == 0 || stop.stratum != stops[i - 1].stratum))
      rows.push_back({stop.stratum});
    std::vector<std::string>& row = rows.emplace_back();
    row = {stop.name.empty() ? stop.id : absl::StrCat(stop.name, " (", stop.id, ")"),
           StopRemark(findings, stop), findings.Whole(stop.population)};
    if (const v1::Counts* counts = stop.counts; exact && counts != nullptr) {
      row.insert(row.end(), {findings.Whole(counts->examined()), findings.Whole(counts->positive()),
                             findings.Whole(counts->pending() + counts->not_collected())});
    }
    row.resize(rows[0].size(), kNoFigure);
  }
  const bool remarks = std::any_of(rows.begin() + 1, rows.end(), [](const auto& row) {
    return row.size() > 1 && !row[1].empty();
  });
  for (std::vector<std::string>& row : rows) {
    if (!remarks && row.size() > 1) row.erase(row.begin() + 1);
  }
  page.Table(findings.Say("The PSUs where field work has ended"), rows, note, remarks ? 2 : 1);
}

}  // namespace

void AddPsusSection(const Findings& findings, ReportPage& page) {
  if (findings.hides_places()) return;
  page.Heading(findings.units_are_people() ? findings.Say("Field work")
                                           : findings.Say("The primary sampling units (PSUs)"));
  AddTeamsTable(findings, page);
  AddBalanceTable(findings, page);
  if (findings.units_are_people()) return;
  const std::vector<ListedStop> stops = ListStops(findings.teams);
  if (!findings.hiding.active()) AddStopsFigure(findings, stops, page);
  if (!stops.empty()) AddPsusTable(findings, stops, page);
}

}  // namespace caravan
