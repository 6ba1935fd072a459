#include "server/output/codebook.h"

#include <map>

#include "absl/strings/str_cat.h"
#include "engine/journal/people/person_fields.h"

namespace caravan {

ColumnMeaning MeaningOf(const std::string& column) {
  constexpr bool kText = true;
  constexpr bool kNumber = false;
  static const std::map<std::string, ColumnMeaning> kMeanings = {
      {"team", {kText, "The field team"}},
      {"psu", {kText, "The PSU's id in the frame"}},
      {"name", {kText, "The PSU's name in the frame"}},
      {"stratum", {kText, "The stratum, or under ACS the domain"}},
      {"leg", {kNumber, "One team's piece of one stratum, from 1"}},
      {"population", {kNumber, "The PSU's people in the frame"}},
      {"lat", {kNumber, "The latitude of the PSU, or of the household"}},
      {"lon", {kNumber, "The longitude of the PSU, or of the household"}},
      {"x", {kNumber, "The PSU's planar x"}},
      {"y", {kNumber, "The PSU's planar y"}},
      {"initial_probability", {kNumber, "The PSU's chance of selection before any draw"}},
      {"probability", {kNumber, "The PSU's chance at the moment of its draw"}},
      {"selected", {kNumber, "1 if the PSU was selected"}},
      {"reason", {kText, "What set that chance: random, forced, minimum, initial or neighbour"}},
      {"state", {kText, "visited, unreachable, refused, not_found, or weight_zero after a ruling"}},
      {"eligible", {kNumber, "For a PSU, its eligible people; for a person, 1 if eligible"}},
      {"examined", {kNumber, "People examined"}},
      {"positive", {kNumber, "Confirmed cases, after corrections and laboratory results"}},
      {"positive_at_close", {kNumber, "Confirmed cases when the team closed the PSU"}},
      {"pending", {kNumber, "Results still pending"}},
      {"cases",
       {kNumber, "Estimated cases in the whole PSU; times weight, they sum to the unbiased total"}},
      {"weight", {kNumber, "The sampling weight; for a person, after any post-stratification"}},
      {"note", {kText, "The reason for a correction, a ruling, or being unreachable"}},
      {"time", {kText, "When the stop ended, in UTC, by the tablet's clock"}},
      {"utc_offset_minutes", {kNumber, "The tablet's time zone then"}},
      {"trigger", {kNumber, "The count that decided whether the PSU was hot"}},
      {"hot", {kNumber, "1 if the PSU made the design adapt"}},
      {"corrections", {kNumber, "How many corrections the PSU has had"}},
      {"source",
       {kText,
        "Where the counts come from: tablet, people, laboratory, ruling, import or coordinator"}},
      {"gps_lat", {kNumber, "The tablet's latitude when the stop ended"}},
      {"gps_lon", {kNumber, "The tablet's longitude when the stop ended"}},
      {"network", {kText, "The first unit of the hot unit's network"}},
      {"network_size", {kNumber, "Hot units in that network"}},
      {"zone", {kText, "red: hot at the first test; orange: at a retest; green: not hot"}},
      {"contacts_outside", {kText, "Contacts named at the close who are not in the domain"}},
      {"wave", {kNumber, "The wave in which the PSU was drawn, from 1"}},
      {"district", {kText, "The district, or else the stratum"}},
      {"visited", {kNumber, "1 if the PSU was visited"}},
      {"psus", {kNumber, "The district's PSUs in the frame"}},
      {"psus_visited", {kNumber, "Those that were visited"}},
      {"people", {kNumber, "The district's people in the frame"}},
      {"modelled_prevalence",
       {kNumber, "The share who are cases, by the model; not a survey estimate"}},
      {"modelled_lower", {kNumber, "Its lower 95% limit, by the model"}},
      {"modelled_upper", {kNumber, "Its upper 95% limit, by the model"}},
      {"modelled_cases", {kNumber, "The modelled prevalence times the people"}},
      {"threshold", {kNumber, "The prevalence that chance_above and psus_above refer to"}},
      {"chance_above", {kNumber, "The modelled chance that the prevalence is above the threshold"}},
      {"psus_above", {kNumber, "The modelled number of PSUs that are above the threshold"}},
      {"rank", {kNumber, "Among unvisited PSUs, 1 has the highest modelled prevalence"}},
      {"person", {kText, "The person's pseudonymous id"}},
      {"age_band", {kText, "0-14, 15-24, and so on to 65+, or unknown"}},
      {"invited",
       {kNumber, "1 if eligible and, where one was drawn, in the sample inside the PSU"}},
      {"field_test", {kText, "The test result as the team last recorded it"}},
      {"test", {kText, "The result in force: positive, negative, pending or not_collected"}},
      {"confirmed", {kNumber, "1 for a case, 0 for any other participant"}},
      {"unknown", {kNumber, "1 if the result is pending, or was needed and not collected"}},
      {"fraction", {kNumber, "The PSU's participants divided by its eligible"}},
      {"design_weight",
       {kNumber, "The weight for selection and non-participation; 0 if in no estimate"}},
      {"case_share",
       {kNumber,
        "The weighted share who are cases, with missing results as the headline has them"}},
      {"weight_class", {kNumber, "The class of sampling weight, a covariate of the imputation"}},
      {"headline_weight", {kNumber, "The people whom the row stands for in the headline"}},
      {"replicate",
       {kNumber, "A replicate of headline_weight, by Fay's method with a coefficient of 0.5"}},
      {"more_specimens", {kText, "The labels of further specimens, with spaces between"}},
      {"psu_state",
       {kText,
        "closed; or, in no estimate: open, by_counts, unreachable, not_selected or "
        "wave_unfinished"}},
      {"segment", {kNumber, "The segment's number in its PSU; 0 where the PSU was not cut"}},
      {"segment_size", {kNumber, "The rough size that the team gave the segment"}},
      {"segment_probability", {kNumber, "The segment's chance, once its PSU was selected"}},
      {"segment_fraction",
       {kNumber, "The sampling fraction of the segment's households, as the variance uses it"}},
      {"household_probability", {kNumber, "The household's chance, once its segment was selected"}},
      {"member_probability", {kNumber, "The person's chance, once their household was selected"}},
      {"listed_weight",
       {kNumber, "One over all four chances, raised for households and people who did not answer"}},
      {"estimated_eligible", {kNumber, "The PSU's eligible people, estimated from its households"}},
      {"accuracy_m", {kNumber, "The accuracy of the position, in metres"}},
      {"household_state",
       {kText,
        "listed, not_drawn, to_visit, to_draw, in_progress, revisit, done, refused, vacant"}},
      {"outcome", {kText, "The last visit: not_visited, nobody_home, vacant, refused or answered"}},
      {"visits", {kNumber, "Visits whose outcome was recorded"}},
      {"members", {kNumber, "People recorded in the household"}},
      {"members_eligible", {kNumber, "Those of them who are eligible"}},
      {"members_invited", {kNumber, "Those of them who are in the sample"}},
      {"members_examined", {kNumber, "Those of them who took part"}},
      {"accounted_for", {kNumber, "1 if the household was drawn, and answered or is vacant"}},
      {"test_name", {kText, "Which test the result is of, where the file said"}},
      {"run", {kText, "Tells repeats of one test apart"}},
      {"words", {kText, "The result as the laboratory wrote it"}},
      {"result", {kText, "What that was taken to mean: positive, negative or not_collected"}},
      {"withdrawn", {kNumber, "1 if a later result of the same test replaced it"}},
      {"file", {kText, "The laboratory's file"}},
      {"imported", {kText, "When that file was imported, in UTC"}},
      {"column", {kText, "The column's name"}},
      {"type", {kText, "text or number"}},
      {"meaning", {kText, "What it holds"}}};
  const auto found = kMeanings.find(column.starts_with("replicate_") ? "replicate" : column);
  if (found != kMeanings.end()) return found->second;
  const PersonField* field = FindPersonField(column);
  if (field == nullptr) return {};
  return {field->kind == PersonField::Kind::kText || field->kind == PersonField::Kind::kWord,
          field->meaning};
}

ColumnMeaning MeaningIn(const Sheet& sheet, const std::string& column) {
  const auto own = sheet.meanings.find(column);
  return own == sheet.meanings.end() ? MeaningOf(column) : own->second;
}

Sheet CodebookOf(const Sheet& sheet) {
  std::vector<Cells> rows;
  for (const std::string& column : sheet.columns) {
    ColumnMeaning meaning = MeaningIn(sheet, column);
    for (const auto& [value, label] : meaning.choices) {
      if (meaning.label.size() < 20'000) absl::StrAppend(&meaning.label, "; ", value, " = ", label);
    }
    rows.push_back({column, std::string(meaning.text ? "text" : "number"), meaning.label});
  }
  return {{"column", "type", "meaning"}, [rows](absl::FunctionRef<void(const Cells&)> emit) {
            for (const Cells& row : rows) emit(row);
          }};
}

}  // namespace caravan
