#include "server/monitor/attention.h"

#include "engine/journal/fold/plausibility.h"
#include "engine/journal/forms/answer_edits.h"
#include "engine/journal/sync/segments.h"
#include "engine/sampling/places.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/monitor/field_rates.h"

namespace caravan {
namespace {

constexpr int64_t kDay = 86'400'000;
constexpr int64_t kSilentMs = 3 * kDay;
constexpr int64_t kLongPendingMs = 56 * kDay;  // A culture takes six to eight weeks.
constexpr double kLowParticipation = 0.8;
constexpr double kFarMetres = 5'000;

constexpr WarningKind kQuarantined = {
    "quarantined", "{count|record} in quarantine, not counted; see `caravan quarantine`"};
constexpr WarningKind kMissingRecord = {"missing_record",
                                        "missing record {last} of {device}; later ones wait. Have "
                                        "the tablet sync, or save a whole bundle"};
constexpr WarningKind kMissingRecords = {
    "missing_records",
    "missing records {first} to {last} of {device}; later ones wait. Have the tablet sync, or save "
    "a whole bundle"};
constexpr WarningKind kCountedRecordsMissing = {
    "counted_records_missing",
    "records of tablet {device} that once counted are missing; have the team sync"};
constexpr WarningKind kSilentTeam = {"silent_team",
                                     "silent for {ms|duration}; ask it to sync or send a file"};
constexpr WarningKind kFewTookPart = {"low_participation",
                                      "participation is under 80% in PSU {units|%}"};
constexpr WarningKind kClosedFarAway = {"closed_far_away",
                                        "the tablet was far away when it closed PSU {units|km}"};
constexpr WarningKind kLongPending = {
    "long_pending", "results have been pending for over 8 weeks in PSU {units|,}"};

void AddForTeam(const TeamJournal& journal, Warning warning, Warnings& warnings) {
  warning.values["team"] = journal.team();
  warnings.push_back(std::move(warning));
}

void AddUnit(const std::string& psu, Json figure, Warning& warning) {
  warning.values["units"].push_back(psu);
  warning.values["figures"].push_back(std::move(figure));
}

// Nothing where the number invited is not known.
std::optional<double> Participation(const TeamState& team, const StopResult& stop) {
  auto invited = static_cast<double>(InvitedByCounts(team.plan(), *stop.counts()));
  if (stop.source == Source::kPeople) {
    const auto by_psu = team.Derived("invited", [&] {
      std::map<std::string, uint64_t> counts;
      for (const StopResult& one : team.results.stops)
        counts[one.decision.psu()] = AddUp(team.results.PeopleAt(one.decision.psu())).invited;
      return counts;
    });
    invited = static_cast<double>(by_psu->at(stop.decision.psu()));
  }
  return invited > 0 ? std::optional(static_cast<double>(stop.counts()->examined()) / invited)
                     : std::nullopt;
}

absl::Status AddSilence(Survey& survey, const TeamJournal& journal, Warnings& warnings) {
  if (journal.route().done() || journal.membership().members.empty()) return absl::OkStatus();
  const auto heard = [&](absl::string_view who) {
    return survey.database().Integer("SELECT unix_ms FROM contacts WHERE device = ?", {Blob{who}});
  };
  ASSIGN_OR_RETURN(int64_t last, heard(journal.team()));  // Its latest bundle.
  for (const Member& member : journal.membership().members) {
    ASSIGN_OR_RETURN(const int64_t synced, heard(member.key()));
    if (member.access == v1::ACCESS_IN_SERVICE) last = std::max(last, synced);
    last = std::max(last, member.enrolled_ms);
  }
  const int64_t silence = survey.environment().Now().unix_ms - last;
  if (silence >= kSilentMs)
    AddForTeam(journal, {&kSilentTeam, {{"ms", silence}, {"since", UtcText(last)}}}, warnings);
  return absl::OkStatus();
}

}  // namespace

absl::Status AddJournalWarnings(const TeamState& team, Warnings& warnings) {
  const TeamJournal& journal = *team.journal;
  if (const uint64_t count = team.results.quarantined(); count > 0) {
    std::string records;  // So that as many other records make another warning.
    for (const Uncounted& item : team.results.uncounted) {
      if (item.fate == Fate::kWaiting) records += item.record.id.hash();
    }
    AddForTeam(journal, {&kQuarantined, {{"count", count}, {"digest", ShortName(Hash({records}))}}},
               warnings);
  }
  ASSIGN_OR_RETURN(const std::vector<Gap> gaps, FindGaps(journal.store()));
  for (const Gap& gap : gaps) {
    AddForTeam(journal,
               {gap.first == gap.last ? &kMissingRecord : &kMissingRecords,
                {{"first", gap.first}, {"last", gap.last}, {"device", ShortName(gap.writer)}}},
               warnings);
  }
  for (const Member& member : journal.membership().members) {
    if (member.incomplete)
      AddForTeam(journal, {&kCountedRecordsMissing, {{"device", ShortName(member.key())}}},
                 warnings);
  }
  for (const Warning& conflict : team.results.warnings) AddForTeam(journal, conflict, warnings);
  const auto doubts = team.Derived("answers", [&] { return DoubtAnswers(team.results, ""); });
  for (const Warning& doubt : *doubts) AddForTeam(journal, doubt, warnings);
  return absl::OkStatus();
}

absl::Status AddFieldWarnings(Survey& survey, const TeamState& team, Warnings& warnings) {
  RETURN_IF_ERROR(AddSilence(survey, *team.journal, warnings));
  const auto doubts =
      team.Derived("doubts", [&] { return DoubtResults(*team.journal, team.results); });
  for (const Warning& doubt : *doubts) AddForTeam(*team.journal, doubt, warnings);
  const int64_t now = survey.environment().Now().unix_ms;
  Warning low = {&kFewTookPart};
  Warning far = {&kClosedFarAway};
  Warning late = {&kLongPending};
  for (size_t i = 0; i < team.results.stops.size(); ++i) {
    const StopResult& stop = team.results.stops[i];
    if (stop.counts() == nullptr) continue;
    const v1::Event& event = stop.decision.event;
    const std::string& psu = stop.decision.psu();
    if (const auto share = Participation(team, stop); share && *share < kLowParticipation) {
      AddUnit(psu, *share, low);
    }
    if (stop.counts()->pending() > 0 && event.unix_ms() < now - kLongPendingMs)
      AddUnit(psu, stop.counts()->pending(), late);
    if (!event.decision().has_position() || !event.decision().has_close() ||
        team.plan().coordinates() != v1::COORDINATES_DEGREES)
      continue;
    const Stop& at = team.journal->route().visits()[i].stop;
    const TeamLeg& leg = team.journal->plan().legs[at.leg];
    const v1::Position& gps = event.decision().position();
    const double metres = 1000 * GroundDistance(SpotAt(gps.longitude(), gps.latitude(), true),
                                                SpotAt(leg.x(at.psu), leg.y(at.psu), true), true);
    if (metres > kFarMetres + gps.accuracy_m()) AddUnit(psu, metres / 1000, far);
  }
  for (const Warning& warning : {low, far, late}) {
    if (!warning.values.empty()) AddForTeam(*team.journal, warning, warnings);
  }
  return absl::OkStatus();
}

}  // namespace caravan
