#include "server/output/route_gpx.h"

#include <map>

#include "absl/strings/str_format.h"
#include "engine/journal/routes/plan_roads.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/output/html.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

std::string GpxElement(const char* tag, absl::string_view text) {
  return absl::StrCat("<", tag, ">", HtmlText(Printable(text)), "</", tag, ">");
}

std::string GpxPoint(const char* tag, const TeamLeg& leg, size_t psu, absl::string_view more) {
  const std::string name = leg.name(psu).empty()
                               ? std::string(leg.id(psu))
                               : absl::StrCat(leg.name(psu), " (", leg.id(psu), ")");
  return absl::StrFormat("<%s lat=\"%.7f\" lon=\"%.7f\">%s%s</%s>\n", tag, leg.y(psu), leg.x(psu),
                         GpxElement("name", name), more, tag);
}

std::vector<PsuIndex> PlannedPsus(const Route& route) {
  const TeamPlan& plan = route.plan();
  std::vector<PsuIndex> psus;
  std::map<uint32_t, PsuIndex> drawn;
  for (size_t leg = 0; leg < plan.legs.size(); ++leg) {
    for (size_t psu = 0; !route.any_order() && psu < plan.legs[leg].size(); ++psu)
      psus.push_back({leg, psu});
    for (const uint32_t psu : plan.legs[leg].psus.initial_sample()) {
      if (route.has_networks()) {
        psus.push_back({leg, psu});
      } else {
        drawn[plan.legs[leg].drawn(psu)->order()] = {leg, psu};
      }
    }
  }
  for (const auto& entry : drawn) psus.push_back(entry.second);
  return psus;
}

void AppendTeamGpx(const std::string& team, const Route& route, std::string& waypoints,
                   std::string& routes) {
  const TeamPlan& plan = route.plan();
  const std::vector<PsuIndex> psus = PlannedPsus(route);
  for (size_t i = 0; route.any_order() && i < psus.size(); ++i)
    waypoints += GpxPoint("wpt", plan.legs[psus[i].leg], psus[i].psu, GpxElement("type", team));
  if (route.has_networks()) return;
  absl::StrAppend(&routes, "<rte>", GpxElement("name", team), "\n");
  for (size_t i = 0; i < psus.size(); ++i) {
    const std::optional<Trip> trip =
        i == 0 ? std::nullopt : TripBetween(plan, psus[i - 1], psus[i]);
    routes +=
        GpxPoint("rtept", plan.legs[psus[i].leg], psus[i].psu,
                 trip ? GpxElement("desc", absl::StrFormat("%.2f km, %.1f min", KilometresOf(*trip),
                                                           60 * HoursOf(*trip)))
                      : "");
  }
  routes += "</rte>\n";
}

}  // namespace

absl::Status CheckGpxCanHold(v1::Coordinates coordinates) {
  if (coordinates == v1::COORDINATES_DEGREES) return absl::OkStatus();
  return MakeError(messages::kGpxNeedsDegrees);
}

absl::StatusOr<std::string> RoutesAsGpx(Survey& survey) {
  RETURN_IF_ERROR(survey.NeedPlan());
  const v1::Plan& plan = survey.plan();
  RETURN_IF_ERROR(CheckGpxCanHold(plan.coordinates()));
  std::string waypoints;
  std::string routes;
  RETURN_IF_ERROR(survey.ReadTeams([&](const std::vector<TeamState>& teams) {
    for (const TeamState& team : teams)
      AppendTeamGpx(team.journal->team(), team.journal->route(), waypoints, routes);
    return absl::OkStatus();
  }));
  return absl::StrCat(kGpxStart, " xmlns=\"http://www.topografix.com/GPX/1/1\">\n<metadata>",
                      GpxElement("name", plan.name()),
                      plan.has_roads() ? "<copyright author=\"OpenStreetMap contributors\"/>" : "",
                      "</metadata>\n", waypoints, routes, "</gpx>\n");
}

}  // namespace caravan
