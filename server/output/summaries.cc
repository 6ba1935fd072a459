#include "server/output/summaries.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "engine/support/text.h"
#include "server/output/sheet.h"

namespace caravan {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

// Text as it is, a number in whole digits, and null as a dash.
std::string Shown(const Json& value) {
  if (value.is_null()) return "-";
  return value.is_string() ? value.get<std::string>() : Grouped(value.get<double>());
}

std::string Heading(const Json& json) {
  return absl::StrCat(Shown(json["survey"]), " (", json["design"] == "posa" ? "PoSA" : "CPoSA",
                      ")");
}

std::string PerHundredThousand(const Json& share) {
  const double rate = 1e5 * share.get<double>();
  return Grouped(rate, rate != 0 && std::abs(rate) < 1 ? 3 : 1);
}

std::string CountsText(const Json& counts) {
  if (counts.is_null()) return "not closed";
  if (counts["examined"].is_null()) return "no counts";
  return absl::StrCat(Shown(counts["positive"]), " of ", Shown(counts["examined"]));
}

std::string Spaced(const Json& word) { return absl::StrReplaceAll(Shown(word), {{"_", " "}}); }

}  // namespace

std::string EstimateText(const Json& estimate) {
  std::string text = absl::StrCat(
      Heading(estimate), ": ",
      estimate["complete"] == true
          ? "final estimate"
          : absl::StrFormat("INTERIM estimate, for the %.1f%% of the population decided so far",
                            100 * estimate["population_share"].get<double>()),
      "\n\n");
  const std::string primary = estimate["primary"];
  if (!estimate["estimates"][primary]["total"].is_null()) {
    TextRows rows = {
        {"Estimator", "Cases per 100,000", "95% limits", "Total cases", "Standard error"}};
    for (const auto& [name, one] : estimate["estimates"].items()) {
      rows.insert(
          name == primary ? rows.begin() + 1 : rows.end(),
          {name + (name == primary ? " (primary)" : ""), PerHundredThousand(one["prevalence"]),
           PerHundredThousand(one["lower"]) + " to " + PerHundredThousand(one["upper"]),
           Shown(one["total"]), Grouped(std::sqrt(one["variance"].get<double>()))});
    }
    absl::StrAppend(&text, AlignedText(rows, "lrrrr"), "\n");
  }
  return absl::StrCat(text, Counted(estimate["visited"], "PSU"), " visited, ",
                      Shown(estimate["forced"]), " forced, ", Shown(estimate["unreachable"]),
                      " unreachable.\n", Counted(estimate["cases"], "case"), " found among ",
                      Shown(estimate["examined"]), " people examined, in a population of ",
                      Shown(estimate["population"]), ".\n");
}

std::string SurveyStatusText(const Json& status) {
  TextRows rows = {
      {"Team", "Now", "Visited", "Size", "Route done", "Examined", "Cases", "Last sync"}};
  for (const Json& team : status["teams"]) {
    const Json& tablet = team["tablet"];
    std::string now = "at PSU " + Shown(team["current"]);
    if (tablet.is_null()) now = "no tablet yet";
    if (!tablet.is_null() && tablet["access"] != "in_service")
      now = "tablet " + Spaced(tablet["access"]);
    if (team["done"] == true) now = "finished";
    rows.push_back(
        {Shown(team["team"]), now, Shown(team["visited"]), Shown(team["size"]),
         absl::StrCat(100 * team["decided"].get<int64_t>() / team["psus"].get<int64_t>(), "%"),
         Shown(team["examined"]), Shown(team["cases"]),
         tablet.is_null() ? "-" : Shown(tablet["last_sync"])});
  }
  return absl::StrCat(Heading(status), status["complete"] == true ? ": finished" : ": under way",
                      "\n\n", AlignedText(rows, "llrrrrrl"), "\n",
                      Counted(status["events"], "record"), " stored, ",
                      Shown(status["quarantined"]), " in quarantine.\n");
}

std::string DevicesText(const Json& devices) {
  if (devices["devices"].empty()) return "No tablet has joined yet; see `caravan invite`.\n";
  TextRows rows = {{"Tablet", "Team", "Epoch", "State", "Records", "Joined", "Last sync"}};
  for (const Json& device : devices["devices"]) {
    rows.push_back({Shown(device["device"]), Shown(device["team"]), Shown(device["epoch"]),
                    Spaced(device["access"]), Shown(device["events"]), Shown(device["enrolled"]),
                    Shown(device["last_sync"])});
  }
  return AlignedText(rows, "llrlrll");
}

std::string QuarantineText(const Json& quarantine) {
  if (quarantine["records"].empty()) return "Nothing is in quarantine.\n";
  TextRows rows = {{"Record", "Team", "Tablet", "No.", "Kind", "PSU", "It says", "The route has",
                    "State", "Why"}};
  for (const Json& record : quarantine["records"]) {
    rows.push_back({Shown(record["record"]), Shown(record["team"]), Shown(record["device"]),
                    Shown(record["sequence"]), Shown(record["kind"]), Shown(record["psu"]),
                    CountsText(record), CountsText(record["counted"]), Spaced(record["state"]),
                    Shown(record["detail"])});
  }
  return absl::StrCat(AlignedText(rows, "lllrllllll"), "\n", Shown(quarantine["quarantined"]),
                      " waiting for a ruling; see `caravan rule --help`.\n");
}

std::string AuditText(const Json& audit) {
  TextRows rows = {{"Time", "Who", "What", "Detail"}};
  for (const Json& entry : audit["entries"]) {
    rows.push_back({Shown(entry["time"]), Shown(entry["actor"]), Shown(entry["action"]),
                    Shown(entry["detail"])});
  }
  return AlignedText(rows, "llll");
}

}  // namespace caravan
