#include "server/output/estimate_text.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "server/output/json_words.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

std::string EstimatorsText(const Json& estimate) {
  const std::string primary = estimate["primary"];
  if (estimate["estimates"][primary]["total"].is_null()) return "";
  TextRows rows = {
      {"Estimator", "Cases per 100,000", "95% limits", "Total cases", "Standard error"}};
  for (const auto& [name, one] : estimate["estimates"].items()) {
    rows.insert(
        name == primary ? rows.begin() + 1 : rows.end(),
        {name + (name == primary ? " (primary)" : ""), PerHundredThousand(one["prevalence"]),
         LimitsText(one), Shown(one["total"]), Grouped(std::sqrt(one["variance"].get<double>()))});
  }
  return AlignedText(rows, "lrrrr") + "\n";
}

std::string GroupsText(const Json& analysis) {
  TextRows rows = {{"Group", "Examined", "Cases", "Per 100,000", "95% limits", "Design effect"}};
  const auto add = [&](const Json& group, const char* prefix) {
    rows.push_back({prefix + Shown(group["group"]), Shown(group["examined"]), Shown(group["cases"]),
                    PerHundredThousand(group["prevalence"]), LimitsText(group),
                    group["design_effect"].is_null() ? "-" : Grouped(group["design_effect"], 2)});
  };
  add(analysis["overall"], "");
  const double adjustment = analysis["crude"]["prevalence"].get<double>() -
                            analysis["overall"]["prevalence"].get<double>();
  if (std::abs(adjustment) > 1e-12) add(analysis["crude"], "");
  for (const auto& [list, prefix] :
       {std::pair("by_sex", "sex "), {"by_age", "age "}, {"by_stratum", "stratum "}}) {
    for (const Json& group : analysis[list]) add(group, prefix);
  }
  if (rows.size() == 2)
    return rows[1].back() == "-" ? ""
                                 : absl::StrCat("The design effect is ", rows[1].back(), ".\n");
  return absl::StrCat(
      "\nBy the ratio estimator, weighted for non-participation",
      analysis["post_stratified"] == true ? ", post-stratified" : "",
      analysis["sensitivity"] < 1 || analysis["specificity"] < 1 ? ", corrected for the test" : "",
      ":\n\n", AlignedText(rows, "lrrrrr"));
}

std::string FunnelText(const Json& funnel) {
  TextRows rows;
  for (const auto& [stage, count] : funnel.items()) {
    if (count.is_number()) rows.push_back({"  " + Spaced(stage), Shown(count)});
  }
  return "\nWhere people were recorded:\n" + AlignedText(rows, "lr");
}

std::string DomainsText(const Json& estimate) {
  const std::string primary = estimate["primary"];
  const auto precision = [&](const Json& part) {
    const bool known =
        part.contains("relative_precision") && !part["relative_precision"][primary].is_null();
    return known ? Grouped(part["relative_precision"][primary], 2) : "-";
  };
  TextRows rows = {{"Domain", "Zone", "Initial", "Visited", "Cases", "Networks", "Open",
                    "Total (" + primary + ")", "Per 100,000", "95% limits", "Precision"}};
  for (const Json& domain : estimate["domains"]) {
    const Json& one = domain["estimates"][primary];
    const Json& networks = domain["networks"];
    const auto open = std::count_if(networks.begin(), networks.end(), [](const Json& network) {
      return network["state"] != "complete";
    });
    rows.push_back({Shown(domain["domain"]).empty() ? "all" : Shown(domain["domain"]),
                    Shown(domain["zone"]), Shown(domain["initial"]), Shown(domain["visited"]),
                    Shown(domain["cases"]), Shown(networks.size()), Shown(open),
                    Shown(one["total"]), PerHundredThousand(one["prevalence"]), LimitsText(one),
                    precision(domain)});
  }
  return absl::StrCat(
      "\n", AlignedText(rows, "llrrrrrrrrr"),
      "\nPrecision is against a simple random sample with as many tests; above 1 is better. "
      "Overall: ",
      precision(estimate), ".\nRed: ", Shown(estimate["zones"]["red_from"]),
      " or more cases at the first test. Orange: ", Shown(estimate["zones"]["orange_from"]),
      " or more, retests included. Green: fewer.\n");
}

std::string SeriesText(const Json& estimate) {
  TextRows rows = {
      {"As of", "Population", "Visited", "Cases", "Total", "Per 100,000", "95% limits"}};
  for (const Json& point : estimate["series"]) {
    const Json& one = point["estimates"][estimate["primary"].get<std::string>()];
    rows.push_back({Shown(point["as_of"]), Shown(point["population"]), Shown(point["visited"]),
                    Shown(point["cases"]), Shown(one["total"]),
                    PerHundredThousand(one["prevalence"]), LimitsText(one)});
  }
  return "\n" + AlignedText(rows, "lrrrrrr");
}

}  // namespace

std::string EstimateText(const Json& estimate) {
  const auto part = [&](const char* key, std::string (*text)(const Json&), bool whole) {
    return estimate.contains(key) ? text(whole ? estimate : estimate[key]) : "";
  };
  return absl::StrCat(
      Heading(estimate), ": ",
      estimate["complete"] == true
          ? "final estimate"
          : absl::StrFormat("INTERIM estimate, for the %.1f%% of the population covered so far",
                            100 * estimate["population_share"].get<double>()),
      estimate.contains("as_of") ? ", as of " + Shown(estimate["as_of"]) : "", "\n\n",
      EstimatorsText(estimate), Counted(estimate["visited"], "PSU"), " visited, ",
      estimate["design"] == "acs" ? Shown(estimate["added"]) + " added by a neighbour, "
                                  : Shown(estimate["forced"]) + " forced, ",
      Shown(estimate["unreachable"]), " unreachable.\n", Counted(estimate["cases"], "case"),
      " found among ", Shown(estimate["examined"]), " people examined, in a population of ",
      Shown(estimate["population"]), ".\n", part("analysis", GroupsText, false),
      part("funnel", FunnelText, false), part("domains", DomainsText, true),
      part("series", SeriesText, true));
}

}  // namespace caravan
