#include "server/output/exports.h"

#include "engine/journal/fold/field_checks.h"
#include "engine/support/status.h"
#include "server/monitor/attention.h"
#include "server/output/household_table.h"
#include "server/output/messages.h"
#include "server/output/people_table.h"
#include "server/output/replicate_columns.h"
#include "server/output/tables.h"
#include "server/store/verify.h"

namespace caravan {
namespace {

constexpr WarningKind kCountsNotInPeople = {
    "counts_not_in_people",
    "some PSUs have only counts, and so no weighted people; this table cannot give the headline, "
    "but --table psus can"};

using UseSheet = absl::FunctionRef<absl::Status(const Sheet&)>;

absl::Status WithStopReplicates(const std::vector<TeamState>& teams, const AdjustedSurvey& survey,
                                UseSheet use) {
  const ReplicateColumns replicates(survey, false);
  const Sheet stops = PsusSheet(teams);
  Sheet sheet = {stops.columns, [&](absl::FunctionRef<void(const Cells&)> emit) {
                   size_t stop = 0;
                   stops.for_each_row([&](Cells row) {
                     replicates.AppendStop(stop++, row);
                     emit(row);
                   });
                 }};
  for (std::string& name : replicates.names()) sheet.columns.push_back(std::move(name));
  return use(sheet);
}

absl::Status WithWeights(const std::vector<TeamState>& teams, absl::string_view plan_hash,
                         bool of_people, const TableOptions& options, Warnings& warnings,
                         UseSheet use) {
  EstimateOptions asked;
  asked.analysis = options.analysis;
  ASSIGN_OR_RETURN(
      const std::optional<AdjustedSurvey> survey,
      AdjustSurvey(teams, plan_hash, asked, of_people && options.replicates, warnings));
  if (options.replicates && !survey) return MakeError(messages::kNothingToReplicate);
  if (!of_people) return WithStopReplicates(teams, *survey, use);
  AnalysisOptions in_force;
  if (survey) in_force.population = survey->census;
  ASSIGN_OR_RETURN(const WeightedSample sample, WeighSurvey(teams, in_force, {}));
  if (!options.replicates) return use(PeopleSheet(teams, sample, nullptr));
  if (survey->cells.cell_of.size() < survey->sample().cells.size())
    warnings.push_back({&kCountsNotInPeople});
  const ReplicateColumns replicates(*survey, true);
  return use(PeopleSheet(teams, sample, &replicates));
}

// With a last column by which a reader, and `import`, can tell.
Sheet MarkedAsRehearsal(const Sheet& plain) {
  Sheet sheet = plain;
  sheet.columns.emplace_back("rehearsal");
  sheet.meanings["rehearsal"] = {false, "1: this row is from training, and no part of the survey"};
  sheet.for_each_row = [&plain](absl::FunctionRef<void(const Cells&)> emit) {
    plain.for_each_row([&](Cells row) {
      row.emplace_back(true);
      emit(row);
    });
  };
  return sheet;
}

}  // namespace

absl::Status WithTable(Survey& survey, absl::string_view table, const TableOptions& options,
                       Warnings& warnings, absl::FunctionRef<absl::Status(const Sheet&)> use) {
  const auto marked = [&](const Sheet& sheet) {
    return survey.plan().rehearsal() ? use(MarkedAsRehearsal(sheet)) : use(sheet);
  };
  if (table != "draws" && table != "psus" && table != "people" && table != "results" &&
      table != "households" && table != "answers")
    return MakeError(messages::kUnknownTable);
  RETURN_IF_ERROR(survey.NeedPlan());
  if (table == "households") RETURN_IF_ERROR(NeedHouseholds(survey.plan()));
  const bool weighted = table == "people" || (table == "psus" && options.replicates);
  if (!weighted && options.replicates) return MakeError(messages::kReplicatesWrongTable);
  if (!weighted && options.analysis.population) return MakeError(messages::kCensusWrongTable);
  const AnalysisChoices& given = options.analysis;
  if (!options.replicates &&
      (!given.weights.empty() || given.eligible_share || !given.missing.empty()))
    return MakeError(messages::kChoicesNeedReplicates);
  return survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    RETURN_IF_ERROR(CheckHashes(teams));
    for (const TeamState& team : teams) {
      RETURN_IF_ERROR(AddJournalWarnings(team, warnings));
    }
    if (weighted)
      return WithWeights(teams, survey.plan_hash(), table == "people", options, warnings, marked);
    if (table == "households") return marked(HouseholdsSheet(teams));
    if (table == "answers") {
      ASSIGN_OR_RETURN(const Sheet answers, AnswersSheet(teams, options.answers, warnings));
      return marked(answers);
    }
    if (table == "results") return marked(ResultsSheet(teams));
    return marked(table == "draws" ? DrawsSheet(teams) : PsusSheet(teams));
  });
}

}  // namespace caravan
