#include "server/output/map_report.h"

#include "absl/strings/str_join.h"
#include "server/output/html.h"
#include "server/output/map_figures.h"

namespace caravan {
namespace {

constexpr size_t kMostDistrictsShown = 200;
constexpr char kDistrictsTitle[] = "Modelled cases by district";
constexpr char kPlacesTitle[] =
    "Places to search first: unvisited, with the highest modelled prevalence";

std::string ModelCaution(const ModelledSummary& summary) {
  return absl::StrCat(
      "These figures are modelled, and are not the survey's estimate. A geostatistical model of "
      "the "
      "confirmed cases in ",
      Counted(summary.results, "PSU"), " gives them for all ", Shown(summary.psus),
      ", from their positions and these covariates: ", absl::StrJoin(summary.covariates, ", "),
      ". It makes none of the headline's adjustments, and cannot see a cluster that lies far from "
      "every visit.");
}

TextRows DistrictRows(const ModelledSummary& summary) {
  TextRows rows = {{"District", "PSUs", "Visited", "People", "Modelled cases", "Per 100,000",
                    "PSUs above " + Grouped(1e5 * summary.threshold)}};
  for (const ModelledDistrict& one : summary.districts) {
    if (rows.size() > kMostDistrictsShown) break;
    rows.push_back({one.district, Shown(one.psus), Shown(one.visited), Grouped(one.population),
                    Grouped(one.modelled_cases), PerHundredThousand(one.modelled_prevalence),
                    Grouped(one.psus_above)});
  }
  return rows;
}

TextRows PlaceRows(const ModelledSummary& summary) {
  TextRows rows = {{"PSU", "People", "Modelled, per 100,000", "95% limits",
                    "Chance above " + Grouped(1e5 * summary.threshold)}};
  for (const RankedPlace& place : summary.places) {
    rows.push_back(
        {absl::StrCat(
             place.name.empty() ? place.psu : absl::StrCat(place.name, " (", place.psu, ")"),
             place.district.empty() ? "" : ", ", place.district),
         Grouped(place.population), PerHundredThousand(place.modelled_prevalence),
         absl::StrCat(Grouped(1e5 * place.lower), " to ", Grouped(1e5 * place.upper)),
         Grouped(100 * place.chance_above) + "%"});
  }
  return rows;
}

std::string Captioned(absl::string_view title, absl::string_view html) {
  return absl::StrCat("<h3>", HtmlText(title), "</h3>\n", html);
}

}  // namespace

Sheet ModelledPsusSheet(const PrevalenceMap& map) {
  const bool degrees = map.plan->coordinates() == v1::COORDINATES_DEGREES;
  return {{"psu", "name", "district", "population", degrees ? "lat" : "x", degrees ? "lon" : "y",
           "visited", "examined", "positive", "modelled_prevalence", "modelled_lower",
           "modelled_upper", "modelled_cases", "threshold", "chance_above", "rank"},
          [&map, degrees](absl::FunctionRef<void(const Cells&)> emit) {
            for (size_t unit = 0; unit < map.psus.size(); ++unit) {
              const auto [leg, i] = map.frame.psus()[unit];
              const auto& [modelled, counts, rank] = map.psus[unit];
              const bool visited = counts != nullptr;
              emit({std::string(leg->id(i)), std::string(leg->name(i)),
                    std::string(map.DistrictOf(unit)), leg->population(i),
                    degrees ? leg->y(i) : leg->x(i), degrees ? leg->x(i) : leg->y(i), visited,
                    visited ? Cell(static_cast<int64_t>(counts->examined())) : Cell(),
                    visited ? Cell(static_cast<int64_t>(counts->positive())) : Cell(),
                    modelled.prevalence, modelled.lower, modelled.upper,
                    modelled.prevalence * leg->population(i), map.summary.threshold,
                    modelled.chance_above, visited ? Cell() : Cell(int64_t{rank})});
            }
          }};
}

Sheet ModelledDistrictsSheet(const PrevalenceMap& map) {
  return {{"district", "psus", "psus_visited", "people", "modelled_prevalence", "modelled_cases",
           "threshold", "psus_above"},
          [&map](absl::FunctionRef<void(const Cells&)> emit) {
            for (const ModelledDistrict& one : map.summary.districts) {
              emit({one.district, static_cast<int64_t>(one.psus), static_cast<int64_t>(one.visited),
                    one.population, one.modelled_prevalence, one.modelled_cases,
                    map.summary.threshold, one.psus_above});
            }
          }};
}

std::string ModelledText(const ModelledSummary& summary) {
  std::string text = ModelCaution(summary) + "\n";
  if (!summary.districts.empty())
    absl::StrAppend(&text, "\n", kDistrictsTitle, "\n",
                    AlignedText(DistrictRows(summary), "lrrrrrr"));
  if (!summary.places.empty())
    absl::StrAppend(&text, "\n", kPlacesTitle, "\n", AlignedText(PlaceRows(summary), "lrrrr"));
  return text;
}

std::string ModelledHtml(const PrevalenceMap& map) {
  const ModelledSummary& summary = map.summary;
  std::string html = Paragraph(ModelCaution(summary)) + HtmlList(WarningTexts(summary.warnings));
  for (const ModelledFigure& figure : ModelledFigures(map))
    html += Captioned(figure.title, figure.svg);
  if (!summary.districts.empty())
    html += Captioned(kDistrictsTitle, HtmlTable(DistrictRows(summary)));
  if (summary.districts.size() > kMostDistrictsShown)
    html +=
        Paragraph(absl::StrCat("These are the highest of ", Shown(summary.districts.size()), "."));
  if (!summary.places.empty()) html += Captioned(kPlacesTitle, HtmlTable(PlaceRows(summary)));
  return html;
}

std::string ModelledPage(const PrevalenceMap& map) {
  return HtmlPage(map.plan->name(), Section("Modelled prevalence", ModelledHtml(map)));
}

}  // namespace caravan
