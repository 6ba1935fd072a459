#include "server/designs/clusters/cluster_planning.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "engine/journal/routes/team_plan.h"
#include "engine/journal/sync/crypto.h"
#include "engine/sampling/proportional.h"
#include "engine/sampling/shape_map.h"
#include "engine/support/status.h"
#include "server/designs/clusters/cluster_roads.h"
#include "server/designs/fixed/fixed_planning.h"
#include "server/designs/messages.h"
#include "server/planning/stratum_sizes.h"

namespace caravan {
namespace {

constexpr WarningKind kLinksAcrossDomains = {
    "links_across_domains",
    "{count|link} between domains left out: a network stays inside its own"};
constexpr WarningKind kOneInitialUnit = {
    "one_initial_unit", "{where} has one initial unit, too few to estimate its variance well"};

constexpr size_t kMostNearest = 50;

// Where each row of the frame lies: its domain, and its place there. Nothing for an empty PSU.
using Homes = std::vector<std::optional<std::pair<uint32_t, uint32_t>>>;

absl::StatusOr<Links> LinksByPosition(const Frame& frame, std::span<const size_t> rows,
                                      absl::string_view kind) {
  if (frame.coordinates == v1::COORDINATES_NONE) {
    return MakeError(messages::kNeighboursNeedPositions, {{"neighbours", kind}});
  }
  if (kind == "border") {
    if (frame.shapes.empty()) return MakeError(messages::kBorderNeedsPolygons);
    return BorderLinks(frame.shapes, frame.degrees() ? 1e-5 : 1);  // About a metre.
  }
  std::vector<double> x;
  std::vector<double> y;
  for (const size_t row : rows) {
    x.push_back(frame.x[row]);
    y.push_back(frame.y[row]);
  }
  if (kind == "grid") return GridLinks(x, y);
  size_t k = 0;
  if (!absl::ConsumePrefix(&kind, "nearest:") || !absl::SimpleAtoi(kind, &k) || k < 1 ||
      k > kMostNearest) {
    return MakeError(messages::kBadNeighbours, {{"most", kMostNearest}});
  }
  return NearestLinks(x, y, frame.coordinates == v1::COORDINATES_DEGREES, k);
}

absl::Status AddNeighbours(const Frame& frame, const Homes& homes, const ClusterOptions& options,
                           PlanDraft& draft) {
  std::vector<LegDraft>& drafts = draft.legs;
  if (options.neighbours == "reported") return absl::OkStatus();
  // Grids and borders are found from the whole frame; the nearest are sought within each domain.
  Links given = options.links.value_or(Links());
  const bool whole = options.neighbours == "grid" || options.neighbours == "border";
  if (!options.links && whole) {
    std::vector<size_t> all(frame.size());
    std::iota(all.begin(), all.end(), 0);
    ASSIGN_OR_RETURN(given, LinksByPosition(frame, all, options.neighbours));
  }
  std::vector<Links> links(drafts.size());
  int64_t crossing = 0;
  for (const auto& [a, b] : given) {
    if (!homes[a] || !homes[b]) continue;
    if (homes[a]->first == homes[b]->first) {
      links[homes[a]->first].emplace_back(homes[a]->second, homes[b]->second);
    } else {
      ++crossing;
    }
  }
  if (crossing > 0) draft.warnings.push_back({&kLinksAcrossDomains, {{"count", crossing}}});
  size_t kept = 0;
  for (size_t domain = 0; domain < drafts.size(); ++domain) {
    const size_t units = drafts[domain].rows.size();
    if (!options.links && !whole) {
      ASSIGN_OR_RETURN(links[domain],
                       LinksByPosition(frame, drafts[domain].rows, options.neighbours));
    }
    const Adjacency adjacency = Symmetric(units, std::move(links[domain]));
    drafts[domain].leg.mutable_neighbour_ends()->Assign(adjacency.ends.begin(),
                                                        adjacency.ends.end());
    drafts[domain].leg.mutable_neighbours()->Assign(adjacency.neighbours.begin(),
                                                    adjacency.neighbours.end());
    kept += adjacency.neighbours.size();
  }
  if (kept == 0) return MakeError(messages::kNothingCouldExpand);
  return absl::OkStatus();
}

// For each domain, the places of its initial units: those given, or those with the smallest
// uniforms.
absl::StatusOr<std::vector<std::vector<uint32_t>>> InitialSamples(const Frame& frame,
                                                                  std::span<const size_t> rows,
                                                                  std::span<const uint32_t> lengths,
                                                                  const Homes& homes,
                                                                  const PlanOptions& options) {
  std::vector<std::vector<uint32_t>> samples(lengths.size());
  if (const auto& given = options.clusters.initial_sample) {
    if (options.size != 0 && options.size != given->size()) {
      return MakeError(messages::kSizeDiffersFromInitial,
                       {{"size", options.size}, {"initial", given->size()}});
    }
    for (const uint32_t row : *given) samples[homes[row]->first].push_back(homes[row]->second);
    return samples;
  }
  if (options.size < lengths.size() || options.size > rows.size()) {
    return MakeError(messages::kBadInitialSize, {{"least", lengths.size()}, {"most", rows.size()}});
  }
  std::vector<double> shares;
  for (const uint32_t length : lengths)
    shares.push_back(1.0 * options.size * length / static_cast<double>(rows.size()));
  const std::vector<uint32_t> sizes = Apportion(shares, lengths, options.size);
  for (uint32_t domain = 0; domain < lengths.size(); rows = rows.subspan(lengths[domain++])) {
    const std::string key = LegKey(options.seed, domain);
    std::vector<std::pair<double, uint32_t>> ranked;
    for (uint32_t unit = 0; unit < lengths[domain]; ++unit)
      ranked.emplace_back(DrawUniform(key, frame.id[rows[unit]]), unit);
    std::nth_element(ranked.begin(), ranked.begin() + sizes[domain] - 1, ranked.end());
    for (uint32_t i = 0; i < sizes[domain]; ++i) samples[domain].push_back(ranked[i].second);
    std::sort(samples[domain].begin(), samples[domain].end());
  }
  return samples;
}

}  // namespace

absl::Status DraftClusterLegs(const Frame& frame, const PlanOptions& options, PlanDraft& draft) {
  const std::span<const size_t> rows = draft.order.rows;
  const std::span<const uint32_t> lengths = draft.order.stratum_lengths;
  if (options.teams < 1 || options.teams > lengths.size()) {
    return MakeError(messages::kMoreTeamsThanDomains, {{"domains", lengths.size()}});
  }
  Homes homes(frame.size());
  for (uint32_t domain = 0, at = 0; domain < lengths.size(); ++domain) {
    for (uint32_t unit = 0; unit < lengths[domain]; ++unit) homes[rows[at++]] = {domain, unit};
  }
  std::vector<std::vector<uint32_t>> samples(lengths.size());
  draft.legs.resize(lengths.size());
  if (draft.fixed) {
    for (const DrawnStop& stop : DrawFixed(frame, options, draft)) {
      const auto [domain, place] = *homes[rows[stop.unit]];
      samples[domain].push_back(place);
      *draft.legs[domain].leg.add_drawn() = stop.drawn;
    }
  } else {
    ASSIGN_OR_RETURN(samples, InitialSamples(frame, rows, lengths, homes, options));
  }

  std::vector<uint32_t> workloads(options.teams);
  size_t begin = 0;
  for (uint32_t domain = 0; domain < lengths.size(); begin += lengths[domain++]) {
    const auto size = static_cast<uint32_t>(samples[domain].size());
    const std::string name =
        frame.stratum.empty() ? "the frame" : "domain " + frame.stratum[rows[begin]];
    if (size == 0) return MakeError(messages::kDomainWithoutInitial, {{"domain", name}});
    if (size == 1 && lengths[domain] > 1)
      draft.warnings.push_back({&kOneInitialUnit, {{"where", name}}});
    const auto team = static_cast<uint32_t>(std::min_element(workloads.begin(), workloads.end()) -
                                            workloads.begin());
    workloads[team] += size;
    LegDraft& leg = draft.legs[domain];
    leg.team = team;
    leg.size = size;
    for (size_t unit = begin; unit < begin + lengths[domain]; ++unit) {
      leg.rows.push_back(rows[unit]);
      leg.probabilities.push_back(draft.fixed ? draft.fixed->probabilities[unit]
                                              : 1.0 * size / lengths[domain]);
    }
    leg.leg.mutable_initial_sample()->Assign(samples[domain].begin(), samples[domain].end());
  }
  draft.plan.set_size(std::accumulate(workloads.begin(), workloads.end(), 0U));
  if (options.budget) RETURN_IF_ERROR(ShareBudget(*options.budget, draft.plan.size(), draft.legs));
  if (options.roads) PutDomainsOnRoads(frame, options, draft);
  return AddNeighbours(frame, homes, options.clusters, draft);
}

}  // namespace caravan
