#include "server/output/summaries.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/support/text.h"
#include "server/output/json_words.h"
#include "server/output/sheet.h"
#include "server/output/wave_text.h"

namespace caravan {
namespace {

std::string WithSpaces(absl::string_view word) { return absl::StrReplaceAll(word, {{"_", " "}}); }

std::string CountsText(const CountsView& counts) {
  if (!counts.examined) return "no counts";
  return absl::StrCat(Shown(*counts.positive), " of ", Shown(*counts.examined));
}

std::string PositionText(const TeamProgress& team) {
  if (team.done) return "finished";
  if (team.waiting) return "waiting for a wave";
  if (!team.tablet) return "no tablet yet";
  if (team.tablet->access != v1::ACCESS_IN_SERVICE)
    return "tablet " + WithSpaces(team.tablet->access.text());
  return team.to_visit ? Shown(*team.to_visit) + " to visit"
                       : "at PSU " + team.current.value_or("-");
}

std::string PlaceText(const std::optional<NamedPsu>& place) {
  if (!place) return "the end";
  return place->name.empty() ? place->psu : absl::StrCat(place->name, " (", place->psu, ")");
}

}  // namespace

std::string SurveyStatusText(const SurveyProgress& status) {
  TextRows rows = {
      {"Team", "Now", "Visited", "Size", "Route done", "Examined", "Cases", "Last sync"}};
  for (const TeamProgress& team : status.teams) {
    rows.push_back({team.team, PositionText(team), Shown(team.tally.visited), Shown(team.size),
                    absl::StrCat(status.waves ? 100 * (team.size - *team.to_visit) / team.size
                                              : 100 * team.decided / team.psus,
                                 "%"),
                    Shown(team.tally.examined), Shown(team.tally.cases),
                    team.tablet ? team.tablet->last_sync.value_or("-") : "-"});
  }
  std::string households;
  for (const TeamProgress& team : status.teams) {
    if (team.households)
      absl::StrAppend(&households, team.team, ": ", HouseholdTallyText(*team.households), ".\n");
  }
  return absl::StrCat(Heading(status.survey, status.design),
                      status.complete ? ": finished" : ": under way", "\n\n",
                      AlignedText(rows, "llrrrrrl"), "\n", households,
                      Counted(status.events, "record"), " stored, ", Shown(status.quarantined),
                      " in quarantine.\n", status.waves ? WaveStatusText(*status.waves) : "",
                      status.spend.spent > 0 ? SpendText(status.spend) : "");
}

std::string SpendText(const Spend& spend) {
  return absl::StrCat("Spent so far: ", Grouped(spend.spent),
                      spend.rates.budget > 0 ? " of " + Grouped(spend.rates.budget) : "", ".\n");
}

std::string DevicesText(const DeviceList& list) {
  if (list.devices.empty()) return "No tablet has joined yet; see `caravan invite`.\n";
  TextRows rows = {{"Tablet", "Team", "Role", "State", "Records", "Joined", "Last sync"}};
  for (const DeviceStatus& device : list.devices) {
    rows.push_back({device.device, device.team, device.role.text(),
                    WithSpaces(device.access.text()), Shown(device.events), device.enrolled,
                    device.last_sync.value_or("-")});
  }
  return AlignedText(rows, "llllrll");
}

std::string QuarantineText(const QuarantineList& list) {
  if (list.records.empty()) return "Nothing is in quarantine.\n";
  TextRows rows = {{"Record", "Team", "Tablet", "No.", "Kind", "PSU", "It says", "The route has",
                    "State", "Why"}};
  for (const QuarantinedRecord& record : list.records) {
    const UncountedView& item = record.item;
    rows.push_back({item.record, record.team, item.device, Shown(item.sequence), item.kind,
                    item.psu, item.person ? "person " + *item.person : CountsText(item.counts),
                    record.counted ? CountsText(*record.counted) : "not closed",
                    WithSpaces(item.state.text()), item.detail});
  }
  return absl::StrCat(AlignedText(rows, "lllrllllll"), "\n", Shown(list.quarantined),
                      " waiting for a ruling; see `caravan rule --help`.\n");
}

std::string ForecastText(const SurveyForecast& forecast) {
  std::string text;
  for (const TeamForecast& team : forecast.teams) {
    if (!team.current) {
      absl::StrAppend(&text, team.team, " has finished.\n\n");
      continue;
    }
    std::string certain;
    for (const NamedPsu& psu : team.certain)
      absl::StrAppend(&certain, certain.empty() ? "" : ", ", PlaceText(psu));
    absl::StrAppend(
        &text, team.team, " is at ", PlaceText(team.current), ", with about ",
        Grouped(team.expected_left),
        " stops left, this one included.\n  Next if it is hot: ", PlaceText(team.if_hot),
        "\n  Next if it is not: ", PlaceText(team.if_not_hot),
        "\n  Certain whatever is found: ", certain.empty() ? "none yet" : certain, "\n\n");
  }
  return text + "Do not tell a team both of its next stops: it could then choose between them.\n";
}

std::string AuditText(const AuditList& list) {
  TextRows rows = {{"Time", "Who", "What", "Detail"}};
  for (const AuditEntry& entry : list.entries)
    rows.push_back({entry.time, entry.actor, entry.action, entry.detail});
  return AlignedText(rows, "llll");
}

}  // namespace caravan
