#include "server/planning/plan_request.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "engine/journal/routes/team_plan.h"
#include "engine/journal/sync/crypto.h"
#include "engine/support/status.h"
#include "server/designs/designs.h"
#include "server/intake/numbers.h"
#include "server/intake/text_folding.h"
#include "server/intake/unit_lists.h"
#include "server/planning/frame_roads.h"
#include "server/planning/messages.h"
#include "server/planning/plan_draft.h"
#include "server/planning/plan_options.h"
#include "server/planning/stratum_sizes.h"

namespace caravan {
namespace {

constexpr WarningKind kShortSeed = {"short_seed",
                                    "a team could guess so short a seed, and so foresee other "
                                    "teams' draws; for a real survey leave --seed out"};

// Reads a file that comes beside the frame with read(bytes, options), and keeps what was noted.
template <typename Read>
absl::Status ReadBeside(std::optional<NamedFile>& file, const ReadOptions& main, Warnings& warnings,
                        Read read) {
  if (!file) return absl::OkStatus();
  Warnings notes;
  RETURN_IF_ERROR(At(file->name, read(std::move(file->bytes), file->Beside(main, &notes))));
  for (const Warning& note : notes) warnings.emplace_back(note).values["file"] = file->name;
  return absl::OkStatus();
}

// So that a table which cannot serve is found out before the plan is frozen.
absl::Status CheckCensusHasStrata(const PopulationTable& table, const Frame& frame) {
  if (!table.by_stratum) return absl::OkStatus();
  std::set<std::string> in_table;
  for (const auto& [cell, people] : table.people) in_table.insert(FoldText(cell.stratum));
  std::set<std::string> in_frame;
  for (size_t row = 0; row < frame.size(); ++row) {
    if (frame.InTarget(row)) in_frame.insert(frame.stratum.empty() ? "" : frame.stratum[row]);
  }
  for (const std::string& stratum : in_frame) {
    if (!in_table.contains(FoldText(stratum)))
      return MakeError(messages::kCensusLacksStratum, {{"stratum", stratum}});
  }
  return absl::OkStatus();
}

bool ByPosition(absl::string_view neighbours) {
  return neighbours == "grid" || neighbours == "border" || absl::StartsWith(neighbours, "nearest:");
}

}  // namespace

bool NeighboursAreListed(absl::string_view neighbours) {
  return !neighbours.empty() && neighbours != "reported" && !ByPosition(neighbours);
}

absl::StatusOr<Frame> ReadRequestedFrame(PlanRequest& request) {
  RETURN_IF_ERROR(CheckChoices(request));
  PlanOptions& options = request.options;
  options.screening_triggers |= request.trigger == "screening";
  options.threshold = ParseNumber(request.threshold, '.');
  if (!options.threshold) options.threshold = ParseNumber(request.threshold, ',');
  if (request.threshold.ends_with('%')) return MakeError(messages::kThresholdAsPercentage);
  request.frame.threshold = options.threshold ? "" : request.threshold;
  const ClusterOptions& clusters = options.clusters;
  request.frame.may_be_people =
      TakesGroup(options, OptionGroup::kClusters) &&
      (clusters.units.empty() ? !ByPosition(clusters.neighbours) : clusters.units == "people");
  for (const std::string& column : options.fixed.balance)
    request.frame.numbers.emplace_back("--balance", column);
  for (const std::string& column : options.covariates)
    request.frame.numbers.emplace_back("--covariates", column);
  if (!request.frame_file.sheet.empty()) request.frame.read.sheet = request.frame_file.sheet;
  absl::StatusOr<Frame> frame = ReadFrame(std::move(request.frame_file.bytes), request.frame);
  RETURN_IF_ERROR(At(request.frame_file.name, frame.status()));
  RETURN_IF_ERROR(ReadBeside(request.ruled_out, request.frame.read, frame->warnings,
                             [&](std::string bytes, const ReadOptions& read) {
                               return ReadRuledOut(std::move(bytes), read, *frame);
                             }));
  return frame;
}

absl::StatusOr<PlanOptions> RequestedOptions(PlanRequest request, const Frame& frame) {
  PlanOptions& options = request.options;
  options.seed = request.seed.value_or(absl::BytesToHexString(RandomBytes(kKeyBytes)));
  if (options.name.empty()) options.name = std::filesystem::path(request.frame_file.name).stem();
  ClusterOptions& clusters = options.clusters;
  RETURN_IF_ERROR(ReadBeside(request.links, request.frame.read, options.warnings,
                             [&](std::string bytes, const ReadOptions& read) -> absl::Status {
                               ASSIGN_OR_RETURN(clusters.links,
                                                ReadLinks(std::move(bytes), frame, read));
                               return absl::OkStatus();
                             }));
  RETURN_IF_ERROR(ReadBeside(request.initial_sample, request.frame.read, options.warnings,
                             [&](std::string bytes, const ReadOptions& read) -> absl::Status {
                               ASSIGN_OR_RETURN(clusters.initial_sample,
                                                ReadInitialSample(std::move(bytes), frame, read));
                               return absl::OkStatus();
                             }));
  RETURN_IF_ERROR(ReadBeside(request.census, request.frame.read, options.warnings,
                             [&](std::string bytes, const ReadOptions& read) -> absl::Status {
                               ASSIGN_OR_RETURN(options.analysis.population,
                                                ReadPopulationTable(std::move(bytes), read));
                               for (const Warning& note : options.analysis.population->notes)
                                 options.warnings.push_back(InPopulationTable(note));
                               return CheckCensusHasStrata(*options.analysis.population, frame);
                             }));
  for (const NamedFile& file : request.forms) {
    ASSIGN_OR_RETURN(options.forms.emplace_back(), ReadForm(file));
    const Warnings& notes = options.forms.back().notes;
    options.warnings.insert(options.warnings.end(), notes.begin(), notes.end());
  }
  RETURN_IF_ERROR(SettleSize(frame, options));
  if (request.roads) {
    ASSIGN_OR_RETURN(options.roads,
                     ReadFrameRoads(frame, *std::move(request.roads), options.warnings));
  }
  return std::move(options);
}

absl::StatusOr<FrozenPlan> FreezeRequest(PlanRequest request, const Frame& frame) {
  if (request.roads) {
    // A slip in another option should not wait for a country's roads to be read.
    std::optional<NamedFile> extract = std::exchange(request.roads, std::nullopt);
    ASSIGN_OR_RETURN(const PlanOptions without, RequestedOptions(request, frame));
    RETURN_IF_ERROR(DraftDesign(frame, without).status());
    request.roads = std::move(extract);
  }
  request.options.foresee_visits = true;
  ASSIGN_OR_RETURN(const PlanOptions options, RequestedOptions(std::move(request), frame));
  ASSIGN_OR_RETURN(FrozenPlan frozen, FreezePlan(frame, options));
  if (options.seed.size() < 20) frozen.warnings.push_back({&kShortSeed});
  return frozen;
}

}  // namespace caravan
