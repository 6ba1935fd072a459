#include "server/output/map_report.h"

#include "server/output/map_figures.h"
#include "server/report/design_methods.h"

namespace caravan {
namespace {

constexpr size_t kMostDistrictsShown = 200;
constexpr const char* kDistrictsTitle = Translatable("Modelled cases by district");
constexpr const char* kPlacesTitle =
    Translatable("Places to search first: unvisited, with the highest modelled prevalence");

std::string ModelCaution(const ModelledSummary& summary, const Language& language) {
  return language.Plural(
      static_cast<int64_t>(summary.results),
      "These figures are modelled, and are not the survey’s estimate. A geostatistical model of "
      "the confirmed cases in {count} PSU gives them for all {psus|,}, from their positions and "
      "these covariates: {covariates}. It makes none of the main estimate’s adjustments, and "
      "cannot see a cluster that lies far from every visit.",
      "These figures are modelled, and are not the survey’s estimate. A geostatistical model of "
      "the confirmed cases in {count} PSUs gives them for all {psus|,}, from their positions and "
      "these covariates: {covariates}. It makes none of the main estimate’s adjustments, and "
      "cannot see a cluster that lies far from every visit.",
      {{"psus", summary.psus}, {"covariates", CovariateWords(summary.covariates, language)}});
}

std::string ModelledRate(double share, const Language& language) {
  const double rate = 1e5 * share;
  return language.Number(rate, rate != 0 && rate < 1 ? 3 : 1);
}

TextRows DistrictRows(const ModelledSummary& summary, const Language& language) {
  const auto whole = [&](auto count) { return language.Number(static_cast<double>(count), 0); };
  TextRows rows = {{language.Say("District"), language.Say("PSUs"), language.Say("Visited##PSUs"),
                    language.Say("People"), language.Say("Modelled cases"),
                    language.Say("Per 100,000"),
                    language.Say("PSUs above {rate|,}", {{"rate", 1e5 * summary.threshold}})}};
  for (const ModelledDistrict& one : summary.districts) {
    if (rows.size() > kMostDistrictsShown) break;
    rows.push_back({one.district, whole(one.psus), whole(one.visited), whole(one.population),
                    whole(one.modelled_cases), ModelledRate(one.modelled_prevalence, language),
                    whole(one.psus_above)});
  }
  return rows;
}

TextRows PlaceRows(const ModelledSummary& summary, const Language& language) {
  TextRows rows = {{language.Say("PSU"), language.Say("People"),
                    language.Say("Modelled, per 100,000"), language.Say("95% limits"),
                    language.Say("Chance above {rate|,}", {{"rate", 1e5 * summary.threshold}})}};
  for (const RankedPlace& place : summary.places) {
    rows.push_back(
        {absl::StrCat(
             place.name.empty() ? place.psu : absl::StrCat(place.name, " (", place.psu, ")"),
             place.district.empty() ? "" : ", ", place.district),
         language.Number(place.population, 0), ModelledRate(place.modelled_prevalence, language),
         language.Say("{lower} to {upper}", {{"lower", language.Number(1e5 * place.lower, 0)},
                                             {"upper", language.Number(1e5 * place.upper, 0)}}),
         language.Percent(place.chance_above, 0)});
  }
  return rows;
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
  const Language& english = Language::English();
  std::string text = ModelCaution(summary, english) + "\n";
  if (!summary.districts.empty())
    absl::StrAppend(&text, "\n", kDistrictsTitle, "\n",
                    AlignedText(DistrictRows(summary, english), "lrrrrrr"));
  if (!summary.places.empty())
    absl::StrAppend(&text, "\n", kPlacesTitle, "\n",
                    AlignedText(PlaceRows(summary, english), "lrrrr"));
  return text;
}

void AddModelled(const PrevalenceMap& map, const Language& language, ReportPage& page) {
  const ModelledSummary& summary = map.summary;
  page.Lead(ModelCaution(summary, language));
  for (const Warning& warning : summary.warnings) page.Lead(WarningAsSentence(language, warning));
  for (const ModelledFigure& figure : ModelledFigures(map, language))
    page.Figure(figure.title, figure.svg);
  if (!summary.districts.empty()) {
    page.Table(language.Say(kDistrictsTitle), DistrictRows(summary, language),
               summary.districts.size() > kMostDistrictsShown
                   ? language.Say("These are the highest of {districts|,}.",
                                  {{"districts", summary.districts.size()}})
                   : "");
  }
  if (!summary.places.empty()) page.Table(language.Say(kPlacesTitle), PlaceRows(summary, language));
}

std::string ModelledPage(const PrevalenceMap& map) {
  ReportPage page(Language::English(), *map.plan);
  page.Heading("Modelled prevalence");
  AddModelled(map, Language::English(), page);
  return page.Html();
}

}  // namespace caravan
