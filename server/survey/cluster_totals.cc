#include <algorithm>

#include "absl/strings/str_format.h"
#include "engine/estimation/cluster_estimators.h"
#include "engine/journal/cluster_route.h"
#include "engine/journal/record_json.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/survey/design_totals.h"

namespace caravan {
namespace {

// Domains are sampled apart, so totals add, and so do their variances.
struct ClusterSums {
  TotalEstimate ht;
  TotalEstimate hh;
  double simple_random_variance = 0;
  double people = 0;
  double squared_weights = 0;  // Of the people examined in the initial sample.
  int freedom = 0;
  bool census = true;

  void Add(const ClusterSums& other) {
    ht = {ht.total + other.ht.total, ht.variance + other.ht.variance};
    hh = {hh.total + other.hh.total, hh.variance + other.hh.variance};
    simple_random_variance += other.simple_random_variance;
    people += other.people;
    squared_weights += other.squared_weights;
    freedom += other.freedom;
    census &= other.census;
  }

  Json ToJson() const {
    Json json = {{"population", people}};
    for (const auto& [name, sum] : {std::pair("ht", ht), {"hh", hh}}) {
      if (people == 0) {
        json["estimates"][name] = EstimateJson(nullptr);
        continue;
      }
      Estimate estimate = {sum.total, std::max(sum.variance, 0.0), sum.total / people, {}};
      estimate.limits = LogitInterval(estimate.prevalence, std::sqrt(estimate.variance) / people,
                                      census ? 1'000'000 : freedom);
      if (sum.total == 0)
        estimate.limits = {0, UpperLimitWithNoCase(people * people / squared_weights)};
      json["estimates"][name] = EstimateJson(&estimate);
      json["relative_precision"][name] =
          sum.variance > 0 ? Json(simple_random_variance / sum.variance) : Json();
    }
    json["simple_random_variance"] = simple_random_variance;
    return json;
  }
};

struct Domain {
  const TeamState& team;
  size_t leg;
  std::vector<size_t> visits;  // Its own, as places among the team's.

  const ClusterRoute& route() const { return *team.journal->route().Clusters(); }
  const TeamLeg& units() const { return team.journal->plan().legs[leg]; }
  const std::string& name() const { return team.journal->plan().StratumOf(leg); }
  // The visits that gave a result.
  int64_t tested() const {
    return std::count_if(visits.begin(), visits.end(), [this](size_t visit) {
      return team.results.stops[visit].counts() != nullptr;
    });
  }
};

// The size at the estimate's date, where the user has given sizes.
absl::StatusOr<uint64_t> UnitsIn(const Domain& domain, const DomainSizes& sizes) {
  if (sizes.empty()) return domain.units().size();
  const auto dated = sizes.find(domain.name());
  const int64_t when = domain.team.journal->cutoff_ms();
  if (dated == sizes.end() || dated->second.begin()->first > when) {
    return Invalid("the file of sizes has none for domain \"", domain.name(),
                   "\" by that date; add one");
  }
  const uint64_t units = std::prev(dated->second.upper_bound(when))->second;
  if (units < domain.visits.size())
    return Invalid("domain \"", domain.name(), "\" is given a size below its ",
                   domain.visits.size(), " units visited");
  return units;
}

// An initial unit with no result is left out, as if the initial sample had been that much smaller.
ClusterSums SumDomain(const Domain& domain, const std::vector<Network>& networks, uint64_t units,
                      const Assumptions& assumptions) {
  const ClusterExpansion& expansion = domain.route().expansion(domain.leg);
  ClusterSample sample = {units, 0, {}};
  double examined = 0;
  const auto add = [&](uint32_t unit, SampledNetwork& network) {
    const size_t visit = *domain.route().FindVisit(domain.units().id(unit));
    const std::optional<WeightedPsu> weighted = WeighStop(domain.team, visit, assumptions);
    const PsuTotal y = weighted ? TotalOf(*weighted) : PsuTotal();
    const uint64_t initial = weighted && expansion.IsInitial(unit) ? 1 : 0;
    network = {network.size + 1, network.initial + initial, network.total + y.cases,
               network.squares + y.cases * y.cases, network.within + y.variance};
    sample.initial += initial;
    if (initial == 1)
      examined += static_cast<double>(domain.team.results.stops[visit].counts()->examined());
  };
  for (const Network& network : networks) {
    sample.networks.push_back({0, 0});
    for (const uint32_t unit : network.units) add(unit, sample.networks.back());
  }
  for (const size_t visit : domain.visits) {
    const auto unit = static_cast<uint32_t>(domain.route().visits()[visit].stop.psu);
    if (!expansion.IsHot(unit) && expansion.IsInitial(unit))
      add(unit, sample.networks.emplace_back(SampledNetwork{0, 0}));
  }
  std::erase_if(sample.networks,
                [](const SampledNetwork& network) { return network.initial == 0; });
  if (sample.initial == 0) return {};
  const v1::LegSummary& summary =
      domain.team.journal->plan().plan->legs(static_cast<int>(domain.units().index));
  const double people = summary.population() * static_cast<double>(units) / summary.psus();
  return {ClusterHt(sample),
          ClusterHh(sample),
          SimpleRandomVariance(sample, domain.tested()),
          people,
          people * people / examined,
          static_cast<int>(sample.initial) - 1,
          sample.initial == units};
}

const char* ZoneOf(const Domain& domain, const EstimateOptions& options, uint64_t& cases) {
  uint64_t at_first_test = 0;
  for (const size_t visit : domain.visits) {
    const StopResult& stop = domain.team.results.stops[visit];
    const uint64_t positive = stop.counts() == nullptr ? 0 : stop.counts()->positive();
    cases += positive;
    at_first_test += stop.positive_at_retest ? 0 : positive;
  }
  if (domain.tested() == 0) return "unknown";
  if (at_first_test >= options.red_from) return "red";
  return cases >= options.orange_from ? "orange" : "green";
}

void CautionDomain(const Domain& domain, const Json& networks, std::vector<std::string>& warnings) {
  const std::string place =
      domain.name().empty() ? "" : absl::StrCat("domain ", domain.name(), ": ");
  std::string cut;
  for (const Json& network : networks) {
    if (network["state"] == "cut_short")
      absl::StrAppend(&cut, cut.empty() ? "" : ", ", network["first"].get<std::string>());
  }
  if (!cut.empty()) {
    warnings.push_back(
        absl::StrCat(place, "the budget cut short the networks of units ", cut,
                     ". Both ht and hh, here and in the total, "
                     "then rest on the part that was seen, and are no longer unbiased"));
  }
  const int64_t lost = std::ssize(domain.visits) - domain.tested();
  if (lost > 0 && domain.tested() == 0) {
    warnings.push_back(absl::StrCat(place, "no unit gave a result, so the estimate leaves it out"));
  } else if (lost > 0) {
    warnings.push_back(
        absl::StrCat(place, Counted(lost, "unit"),
                     " gave no result, and are taken to be like the rest and to join no network"));
  }
}

}  // namespace

absl::StatusOr<Json> ClusterTotals(const std::vector<TeamState>& teams,
                                   const EstimateOptions& options, const Assumptions& assumptions,
                                   std::vector<std::string>& warnings) {
  ClusterSums whole;
  Json rows = Json::array();
  size_t hot_links = 0;
  size_t one_way = 0;
  for (const TeamState& team : teams) {
    const ClusterRoute& route = *team.journal->route().Clusters();
    hot_links += route.CountHotLinks().first;
    one_way += route.CountHotLinks().second;
    std::vector<Domain> domains;
    for (size_t leg = 0; leg < route.plan().legs.size(); ++leg) domains.push_back({team, leg, {}});
    for (size_t visit = 0; visit < route.visits().size(); ++visit)
      domains[route.visits()[visit].stop.leg].visits.push_back(visit);
    for (const Domain& domain : domains) {
      ASSIGN_OR_RETURN(const uint64_t units, UnitsIn(domain, options.domain_sizes));
      const std::vector<Network> networks = route.expansion(domain.leg).Networks();
      const ClusterSums sums = SumDomain(domain, networks, units, assumptions);
      whole.Add(sums);
      uint64_t cases = 0;
      const char* zone = ZoneOf(domain, options, cases);
      Json row = {{"domain", domain.name()},
                  {"team", team.journal->team()},
                  {"units", units},
                  {"initial", domain.units().rule.size},
                  {"visited", domain.tested()},
                  {"to_visit", route.expansion(domain.leg).open_count()},
                  {"cases", cases},
                  {"zone", zone},
                  {"contacts_outside", route.outside(domain.leg).size()},
                  {"networks", Json::array()}};
      for (const Network& network : networks)
        row["networks"].push_back(NetworkJson(route, domain.leg, network));
      row.update(sums.ToJson());
      CautionDomain(domain, row["networks"], warnings);
      rows.push_back(std::move(row));
    }
  }
  if (one_way > 0) {
    warnings.push_back(absl::StrFormat(
        "%.0f%% of the %d links between positives were reported by only one of the two; "
        "links that neither reported would make networks look smaller than they are",
        100.0 * static_cast<double>(one_way) / static_cast<double>(hot_links), hot_links));
  }
  Json json = whole.ToJson();
  json.update(
      {{"one_way_share",
        hot_links == 0 ? 0.0 : static_cast<double>(one_way) / static_cast<double>(hot_links)},
       {"zones", {{"red_from", options.red_from}, {"orange_from", options.orange_from}}},
       {"domains", std::move(rows)}});
  return json;
}

}  // namespace caravan
