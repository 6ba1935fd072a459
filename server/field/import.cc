#include "server/field/import.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/guide/messages.h"
#include "server/intake/import_messages.h"
#include "server/intake/text_folding.h"

namespace caravan {
namespace {

constexpr WarningKind kNoResultColumn = {
    "no_result_column",
    "no column gives a screening, a specimen or a test, so everyone's result is missing; name one "
    "with --screening, --specimen or --test"};
constexpr WarningKind kMatchedLoosely = {
    "psus_matched_loosely",
    "\"{text}\" is no id of the frame and was taken for PSU {taken}, as were {count|row} in all by "
    "a name, by case or by leading zeros"};

// Which team has each PSU that a file names.
class StopFinder {
 public:
  struct Found {
    size_t team = 0;
    std::string psu;
  };

  explicit StopFinder(const std::vector<TeamJournal*>& journals) : journals_(journals) {
    for (size_t team = 0; team < journals.size(); ++team) {
      const Route& route = journals[team]->route();
      std::vector<Stop> stops = route.ToVisit(SIZE_MAX);
      for (const Visit& visit : route.visits()) stops.push_back(visit.stop);
      for (const Stop& stop : stops) {
        const TeamLeg& leg = route.plan().legs[stop.leg];
        for (const std::string& key :
             std::set{LooseKey(leg.id(stop.psu)), LooseKey(leg.name(stop.psu))})
          loose_.emplace(key, Found{team, std::string(leg.id(stop.psu))});
      }
    }
  }

  absl::StatusOr<Found> Find(const std::string& text) const {
    if (text.empty()) return MakeError(messages::kRowNamesNoPsu);
    std::optional<Prospect> prospect;  // In a survey of waves, two teams' plans may hold the PSU.
    for (size_t team = 0; team < journals_.size(); ++team) {
      if (!journals_[team]->plan().Locate(text)) continue;
      prospect = journals_[team]->route().ProspectOf(text);
      if (prospect == Prospect::kStop) return Found{team, text};
    }
    if (prospect) {
      return MakeError(
          messages::kPsuNotSelected,
          {{"psu", text}, {"prospect", prospect == Prospect::kNever ? "never" : "possible"}});
    }
    const auto [first, last] = loose_.equal_range(LooseKey(text));
    if (std::distance(first, last) == 1) return first->second;
    return MakeError(messages::kPsuNotFound,
                     {{"text", text}, {"fits", first == last ? "none" : "several"}});
  }

 private:
  // Spreadsheets drop leading zeros, and forms export a choice's label.
  static std::string LooseKey(absl::string_view text) {
    const std::string folded = FoldText(text);
    const absl::string_view bare = WithoutLeadingZeros(folded);
    return std::string(bare.empty() ? absl::string_view(folded).substr(0, 1) : bare);
  }

  const std::vector<TeamJournal*>& journals_;
  std::multimap<std::string, Found> loose_;
};

// Gives each row its PSU's own id, and returns those that can be used, by team.
std::vector<std::vector<const ImportRow*>> SortRows(const std::vector<TeamJournal*>& journals,
                                                    const ImportRequest& request, ImportFile& file,
                                                    ImportReport& report) {
  const StopFinder finder(journals);
  std::vector<std::vector<const ImportRow*>> by_team(journals.size());
  std::map<std::string, const ImportRow*> seen;
  Warning loose = {&kMatchedLoosely, {{"count", 0}}};
  for (ImportRow& row : file.rows) {
    const bool no_result = !file.of_people && row.Get("state") != "unreachable" &&
                           row.Get("examined").empty() && row.Get("positive").empty();
    if (row.Get("psu_state") == "not_selected" || row.Get("state") == "ignored" ||
        (no_result && row.fault.ok())) {
      ++report.ignored;
      continue;
    }
    const absl::StatusOr<StopFinder::Found> found = finder.Find(row.Get("psu"));
    if (!found.ok()) row.fault = found.status();
    if (found.ok() && found->psu != row.Get("psu")) {
      loose.values.update({{"text", row.Get("psu")},
                           {"taken", found->psu},
                           {"count", loose.values["count"].get<int>() + 1}});
      row.values["psu"] = found->psu;
    }
    if (request.prefix_psu && row.values.contains("person"))
      row.values["person"] = row.Get("psu") + "-" + row.Get("person");
    if (file.of_people && !row.values.contains("person"))
      row.fault = MakeError(messages::kRowNamesNoPerson);
    const ImportRow& first = *seen.emplace(row.Subject(), &row).first->second;
    if (row.fault.ok() && first.values != row.values) {
      row.fault = MakeError(
          messages::kIdOnTwoLines,
          {{"line", first.line}, {"where", first.Get("psu") == row.Get("psu") ? "same" : "other"}});
    }
    if (!row.fault.ok()) {
      report.faulty.push_back(RowNote::Of(row, row.fault));
    } else if (&first != &row) {
      ++report.unchanged;
    } else {
      by_team[found->team].push_back(&row);
    }
  }
  if (loose.values.contains("text")) report.warnings.push_back(loose);
  return by_team;
}

absl::Status RefuseFaultyRows(const std::vector<RowNote>& faulty) {
  constexpr size_t kMostTold = 20;
  Warnings rows;
  for (size_t i = 0; i < std::min(faulty.size(), kMostTold); ++i)
    rows.push_back(
        {&messages::kFaultyRow, {{"line", faulty[i].line}, {"reason", ToJson(faulty[i].reason)}}});
  return MakeError(messages::kFaultyRows, {{"count", faulty.size()}, {"rows", rows}});
}

absl::Status ImportIntoTeams(Survey& survey, const ImportRequest& request, ImportFile& file,
                             ImportReport& report) {
  std::vector<TeamJournal*> journals;
  for (const std::string& team : survey.plan().teams()) {
    ASSIGN_OR_RETURN(journals.emplace_back(), survey.Team(team));
  }
  const auto by_team = SortRows(journals, request, file, report);
  for (size_t i = 0; i < journals.size(); ++i) {
    const size_t ended = journals[i]->route().visits().size();
    const TeamImport team = {survey, *journals[i], request, by_team[i], report};
    if (!by_team[i].empty())
      RETURN_IF_ERROR(file.of_people ? ImportPeople(team) : ImportCounts(team));
    report.closed += journals[i]->route().visits().size() - ended;
    report.left_open += journals[i]->route().open_count();
  }
  for (std::vector<RowNote>* notes : {&report.faulty, &report.differing})
    std::stable_sort(notes->begin(), notes->end(),
                     [](const RowNote& a, const RowNote& b) { return a.line < b.line; });
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<ImportReport> ImportRecords(Survey& survey, absl::string_view actor,
                                           const ImportRequest& request) {
  RETURN_IF_ERROR(survey.NeedPlan());
  if (survey.plan().clusters().people()) return MakeError(messages::kImportOfPersonUnits);
  ImportOptions options = request.options;
  if (!request.file.sheet.empty()) options.read.sheet = request.file.sheet;
  absl::StatusOr<ImportFile> file = ReadImportFile(request.file.bytes, options);
  RETURN_IF_ERROR(At(request.file.name, file.status()));
  if (file->of_rehearsal && !survey.plan().rehearsal())
    return At(request.file.name, MakeError(messages::kImportOfRehearsal));
  if (file->of_people && survey.plan().recording() == v1::RECORDING_COUNTS)
    return MakeError(messages::kImportNeedsCounts);
  ImportReport report;
  report.kind = file->of_people ? "people" : "counts";
  report.rows = file->rows.size();
  report.columns = file->columns;
  report.values = std::move(file->values);
  report.notes = {std::move(file->notes)};
  if (file->of_people && report.columns.Find("screening") == nullptr &&
      report.columns.Find("specimen") == nullptr && report.columns.Find("test") == nullptr)
    report.warnings.push_back({&kNoResultColumn});

  // A preview does all the work and then rolls it back, so that it cannot differ from the import.
  const absl::Status done = survey.database().Write([&]() -> absl::Status {
    RETURN_IF_ERROR(ImportIntoTeams(survey, request, *file, report));
    if (!request.apply) return absl::CancelledError();
    if (!report.faulty.empty() && !request.skip_faulty)
      return At(request.file.name, RefuseFaultyRows(report.faulty));
    return survey.Audit(
        actor, "import",
        absl::StrCat(request.file.name, ": ", report.kind, ", ", report.added, " added, ",
                     report.updated, " updated, ", report.faulty.size(), " skipped, ",
                     Counted(static_cast<int64_t>(report.closed), "stop"), " ended"));
  });
  if (request.apply || !absl::IsCancelled(done)) RETURN_IF_ERROR(done);
  report.applied = request.apply;
  return report;
}

}  // namespace caravan
