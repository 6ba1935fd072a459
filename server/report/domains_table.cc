#include "server/report/domains_table.h"

#include <algorithm>

namespace caravan {
namespace {

std::string RelativePrecision(const Findings& findings, const Estimates& part) {
  if (!part.relative_precision) return kNoFigure;
  const std::optional<double> precision = *part.relative_precision->Find(findings.estimate.primary);
  return precision ? findings.language.Number(*precision, 2) : kNoFigure;
}

std::string DomainsNote(const Findings& findings) {
  const DesignTotals& totals = findings.estimate.totals;
  std::string note = findings.Say(
      "A network is a group of linked units that each led the team on to their neighbours; an open "
      "one was not followed to its end. Precision is against a simple random sample with as many "
      "tests, and above 1 is better. Overall it is {precision}.",
      {{"precision", RelativePrecision(findings, totals.whole)}});
  if (!totals.zones->apply) return note;
  return absl::StrCat(
      note, " ",
      findings.Say("A red zone has {red} or more cases at the first test, an orange one {orange} "
                   "or more with retests included, and a green one fewer.",
                   {{"red", totals.zones->red_from}, {"orange", totals.zones->orange_from}}));
}

}  // namespace

void AddDomainsTable(const Findings& findings, ReportPage& page) {
  const EstimateResult& estimate = findings.estimate;
  const bool zones = estimate.totals.zones->apply;
  TextRows rows = {
      {findings.Say("Domain"), findings.Say("Initial units"), findings.Say("Units visited"),
       findings.Say("Cases"), findings.Say("Networks (open)"), findings.Say("Total cases"),
       findings.Say("Cases per 100,000"), findings.Say("95% limits"), findings.Say("Precision")}};
  if (zones) rows[0].insert(rows[0].begin() + 1, findings.Say("Zone"));
  for (const DomainResult& domain : *estimate.totals.domains) {
    const EstimateRow& one = *domain.own.estimates.Find(estimate.primary);
    const auto open = std::count_if(
        domain.networks.begin(), domain.networks.end(),
        [](const NetworkView& network) { return network.state != NetworkState::kComplete; });
    rows.push_back({domain.domain.empty() ? findings.Say("Everyone") : domain.domain,
                    findings.Whole(domain.initial), findings.Whole(domain.visited),
                    findings.Whole(domain.cases),
                    absl::StrCat(findings.Whole(domain.networks.size()), " (", open, ")"),
                    findings.Total(one.total), findings.Rate(one.prevalence), findings.Limits(one),
                    RelativePrecision(findings, domain.own)});
    if (zones)
      rows.back().insert(rows.back().begin() + 1, findings.language.Name("zone", domain.zone));
  }
  page.Table(findings.Say("Each domain, by the planned estimator on confirmed cases"), rows,
             DomainsNote(findings), zones ? 2 : 1);
}

}  // namespace caravan
