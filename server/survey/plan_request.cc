#include "server/survey/plan_request.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "engine/journal/crypto.h"
#include "engine/journal/team_plan.h"
#include "engine/support/status.h"
#include "server/intake/numbers.h"
#include "server/intake/unit_lists.h"

namespace caravan {
namespace {

template <typename Value>
absl::StatusOr<Value> InFile(const NamedFile& file, absl::StatusOr<Value> read) {
  RETURN_IF_ERROR(At(file.name, read.status()));
  return read;
}

bool ByPosition(absl::string_view neighbours) {
  return neighbours == "grid" || absl::StartsWith(neighbours, "nearest:");
}

}  // namespace

bool NeighboursAreListed(absl::string_view neighbours) {
  return !neighbours.empty() && neighbours != "reported" && !ByPosition(neighbours);
}

absl::StatusOr<Frame> ReadRequestedFrame(PlanRequest& request) {
  PlanOptions& options = request.options;
  options.threshold = ParseNumber(request.threshold, '.');
  if (!options.threshold) options.threshold = ParseNumber(request.threshold, ',');
  if (request.threshold.ends_with('%'))
    return Invalid("--threshold is a share, not a percentage; write 0.5% as 0.005");
  request.frame.threshold = options.threshold ? "" : request.threshold;
  const ClusterOptions& clusters = options.clusters;
  request.frame.may_be_people =
      options.design == "acs" &&
      (clusters.units.empty() ? !ByPosition(clusters.neighbours) : clusters.units == "people");
  return InFile(request.frame_file, ReadFrame(std::move(request.frame_file.bytes), request.frame));
}

absl::StatusOr<FrozenPlan> FreezeRequest(PlanRequest request, const Frame& frame) {
  PlanOptions& options = request.options;
  options.seed = request.seed.value_or(absl::BytesToHexString(RandomBytes(kKeyBytes)));
  if (options.name.empty()) options.name = std::filesystem::path(request.frame_file.name).stem();
  if (std::optional<NamedFile>& file = request.links) {
    ASSIGN_OR_RETURN(options.clusters.links,
                     InFile(*file, ReadLinks(std::move(file->bytes), frame, request.frame.read)));
  }
  if (std::optional<NamedFile>& file = request.initial_sample) {
    ASSIGN_OR_RETURN(
        options.clusters.initial_sample,
        InFile(*file, ReadInitialSample(std::move(file->bytes), frame, request.frame.read)));
  }
  ASSIGN_OR_RETURN(FrozenPlan frozen, FreezePlan(frame, options));
  if (options.seed.size() < 20) {
    frozen.warnings.emplace_back(
        "a team could guess so short a seed, and so foresee other teams' draws; for a real survey "
        "leave --seed out");
  }
  return frozen;
}

Json FrameJson(const Frame& frame) {
  Json columns = Json::object();
  for (const auto& [part, column] : frame.columns) columns[part] = column;
  const auto empty = std::count(frame.population.begin(), frame.population.end(), 0.0);
  return {{"psus", frame.size() - static_cast<size_t>(empty)},
          {"population", std::accumulate(frame.population.begin(), frame.population.end(), 0.0)},
          {"empty_psus", empty},
          {"columns", std::move(columns)},
          {"warnings", frame.warnings}};
}

Json PlanJson(const Frame& frame, const FrozenPlan& frozen) {
  const v1::Plan& plan = frozen.plan;
  Json json = FrameJson(frame);
  for (const std::string& warning : frozen.warnings) json["warnings"].push_back(warning);
  json.update({{"design", DesignName(plan.design())},
               {"size", plan.size()},
               {"plan_hash", absl::BytesToHexString(PlanHash(frozen.parts[0]))},
               {"teams", std::vector<std::string>(plan.teams().begin(), plan.teams().end())}});
  for (const v1::LegSummary& leg : plan.legs()) {
    json["legs"].push_back({{"team", leg.team()},
                            {"stratum", leg.stratum()},
                            {"psus", leg.psus()},
                            {"population", leg.population()},
                            {"size", leg.size()}});
  }
  return json;
}

}  // namespace caravan
