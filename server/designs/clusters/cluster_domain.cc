#include "server/designs/clusters/cluster_domain.h"

#include "engine/support/status.h"
#include "server/designs/clusters/cluster_totals.h"
#include "server/designs/design_totals.h"
#include "server/designs/fixed/fixed_planning.h"
#include "server/designs/messages.h"

namespace caravan {

std::vector<Domain> DomainsOf(const TeamState& team) {
  const Route& route = team.journal->route();
  std::vector<Domain> domains;
  for (size_t leg = 0; leg < route.plan().legs.size(); ++leg) domains.push_back({team, leg, {}});
  for (size_t visit = 0; visit < route.visits().size(); ++visit)
    domains[route.visits()[visit].stop.leg].visits.push_back(visit);
  return domains;
}

absl::StatusOr<uint64_t> UnitsIn(const Domain& domain, const DomainSizes& sizes) {
  if (sizes.empty()) return domain.units().size();
  const auto dated = sizes.find(domain.name());
  const int64_t when = domain.team.journal->cutoff_ms();
  if (dated == sizes.end() || dated->second.begin()->first > when) {
    return MakeError(messages::kDomainHasNoSize, {{"domain", domain.name()}});
  }
  const uint64_t units = std::prev(dated->second.upper_bound(when))->second;
  if (units < domain.visits.size())
    return MakeError(messages::kDomainSizeBelowVisits,
                     {{"domain", domain.name()}, {"visited", domain.visits.size()}});
  return units;
}

ClusterDomain SampledDomain(const Domain& domain, const std::vector<Network>& networks,
                            uint64_t units) {
  const v1::Plan& plan = domain.team.plan();
  const TeamLeg& leg = domain.units();
  const v1::LegSummary& summary = plan.legs(static_cast<int>(leg.index));
  ClusterDomain sampled = {networks,
                           {leg.psus.initial_sample().data(), leg.rule.size},
                           units,
                           static_cast<uint64_t>(domain.tested()),
                           summary.population() * static_cast<double>(units) / summary.psus()};
  if (!HasSimpleStart(plan)) {
    sampled.probabilities = leg.initial();
    sampled.layout.spread = IsSpread(RecipeOf(plan.fixed().design()).method);
    for (const uint32_t unit : sampled.initial)
      sampled.layout.psus.push_back(LayoutOf(plan, leg, unit, 0));
  }
  return sampled;
}

}  // namespace caravan
