#include "server/field/rulings.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/support/status.h"
#include "server/field/branch_choices.h"
#include "server/field/messages.h"

namespace caravan {
namespace {

constexpr int kEventsPerRuling = 500;

// The records must be on one branch of a chain, which is then kept up to the last of them.
absl::Status KeepBranch(Survey& survey, TeamJournal& journal, const std::vector<Uncounted>& items,
                        const std::string& why) {
  const Uncounted& last = *std::max_element(
      items.begin(), items.end(),
      [](const Uncounted& a, const Uncounted& b) { return a.place.sequence < b.place.sequence; });
  const std::string& device = last.record.id.writer();
  const Member* member = journal.membership().Find(device);
  const Path path = PathTo(journal.store().branches(), last.place);
  if (!std::all_of(items.begin(), items.end(),
                   [&](const Uncounted& item) { return Contains(path, item.place); })) {
    return MakeError(messages::kDifferentBranches);
  }
  if (member == nullptr || Contains(member->path, last.place)) {
    return MakeError(messages::kCannotBeRoute, {{"record", ShortName(last.record.id.hash())},
                                                {"fault", last.detail},
                                                {"cause", last.cause}});
  }
  ASSIGN_OR_RETURN(const TeamState state, survey.Folded(journal.team()));
  for (const Uncounted& other : state.results.uncounted) {
    const auto same = [&](const Uncounted& item) { return item.place == other.place; };
    if (other.fate != Fate::kWeightZero || !other.record.event.has_decision() ||
        !Contains(path, other.place) || std::any_of(items.begin(), items.end(), same))
      continue;
    return MakeError(messages::kBranchSetAside, {{"record", ShortName(other.record.id.hash())}});
  }
  RETURN_IF_ERROR(
      ChooseBranch(survey, journal, device, last.place, v1::BranchChoice::CAUSE_RULING, why));
  return Settle(survey, journal);
}

absl::Status RuleOnResults(Survey& survey, TeamJournal& journal,
                           const std::vector<Uncounted>& items, bool adopt,
                           const std::string& why) {
  v1::Event event;
  std::vector<v1::Event> events;
  for (const Uncounted& item : items) {
    v1::Ruling& ruling = *event.mutable_ruling();
    *ruling.add_events() = item.record.id;
    if (ruling.events_size() < kEventsPerRuling && &item != &items.back()) continue;
    ruling.set_adopt(adopt);
    ruling.set_why(why);
    events.push_back(std::exchange(event, {}));
  }
  return survey.RecordAll(journal, std::move(events));
}

absl::Status CutBack(Survey& survey, TeamJournal& journal, const Member& member, uint64_t after,
                     const std::string& why) {
  if (after > EndOf(member.path).sequence) {
    return MakeError(messages::kAfterTooLarge, {{"most", EndOf(member.path).sequence}});
  }
  Place last;
  for (const Run& run : member.path) {
    if (run.first <= after) last = {run.branch, after};
  }
  return ChooseBranch(survey, journal, member.key(), last, v1::BranchChoice::CAUSE_RULING, why);
}

// Rules on the team's share of the request, and removes those records from `unfound`.
absl::StatusOr<size_t> RuleForTeam(Survey& survey, absl::string_view actor, const std::string& team,
                                   const RulingRequest& request, std::set<std::string>& unfound) {
  ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
  ASSIGN_OR_RETURN(const TeamState state, survey.Folded(team));
  std::vector<Uncounted> items;
  std::vector<std::string> names;
  for (const Uncounted& item : state.results.uncounted) {
    const std::string name = ShortName(item.record.id.hash());
    if (request.records.empty() ? item.fate != Fate::kWaiting : unfound.erase(name) == 0) continue;
    names.push_back(name);
    items.push_back(item);
  }
  if (items.empty()) return 0;
  // Oldest first, so that the later of two records on one PSU is the one in force.
  std::stable_sort(items.begin(), items.end(), [&](const Uncounted& a, const Uncounted& b) {
    const auto order = [&](const Uncounted& item) {
      const Member* member = journal->membership().Find(item.record.id.writer());
      return std::pair(member == nullptr ? 0 : member->enrolment.epoch(), item.place.sequence);
    };
    return order(a) < order(b);
  });
  const char* verdict = request.verdict == Verdict::kAdopt ? "adopt" : "set aside";
  if (request.verdict == Verdict::kKeep) {
    verdict = "keep";
    RETURN_IF_ERROR(KeepBranch(survey, *journal, items, request.why));
  } else {
    // Counts adopted for a PSU that is still open would override the team's own once it closed.
    std::vector<Uncounted> adopted;
    std::vector<Uncounted> set_aside;
    for (const Uncounted& item : items) {
      const bool usable =
          item.record.counts() == nullptr || journal->route().FindVisit(item.record.psu());
      (request.verdict == Verdict::kAdopt && usable ? adopted : set_aside).push_back(item);
    }
    RETURN_IF_ERROR(RuleOnResults(survey, *journal, adopted, true, request.why));
    RETURN_IF_ERROR(RuleOnResults(survey, *journal, set_aside, false, request.why));
  }
  RETURN_IF_ERROR(survey.Audit(
      actor, "rule",
      absl::StrCat(team, ": ", verdict, " ", absl::StrJoin(names, " "), ": ", request.why)));
  return items.size();
}

}  // namespace

absl::StatusOr<std::string> Revoke(Survey& survey, absl::string_view actor,
                                   const std::string& device, const std::string& why,
                                   std::optional<uint64_t> after) {
  if (!why.empty()) RETURN_IF_ERROR(CheckNote(why));
  std::string owner;
  RETURN_IF_ERROR(survey.database().Write([&]() -> absl::Status {
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
      for (const Member& member : std::vector(journal->membership().members)) {
        if (ShortName(member.key()) != device) continue;
        owner = team;
        if (member.access == v1::ACCESS_REVOKED && !after) return absl::OkStatus();
        RETURN_IF_ERROR(ChooseBranch(survey, *journal, member.key(), EndOf(member.path),
                                     v1::BranchChoice::CAUSE_REVOKED, why));
        if (after) RETURN_IF_ERROR(CutBack(survey, *journal, member, *after, why));
        return survey.Audit(
            actor, "revoke",
            absl::StrCat(team, ": tablet ", device,
                         after ? absl::StrCat(", after its record ", *after) : "", ": ", why));
      }
    }
    return MakeError(messages::kUnknownTablet, {{"device", device}});
  }));
  return owner;
}

absl::StatusOr<size_t> Rule(Survey& survey, absl::string_view actor, const RulingRequest& request) {
  RETURN_IF_ERROR(CheckNote(request.why));
  if (request.records.empty() && request.team.empty()) {
    return MakeError(messages::kNoRecords);
  }
  if (!request.team.empty()) RETURN_IF_ERROR(survey.CheckTeam(request.team));
  size_t ruled = 0;
  RETURN_IF_ERROR(survey.FoldThenWrite([&]() -> absl::Status {
    std::set<std::string> unfound(request.records.begin(), request.records.end());
    for (const std::string& team : survey.plan().teams()) {
      if (!request.team.empty() && team != request.team) continue;
      ASSIGN_OR_RETURN(const size_t count, RuleForTeam(survey, actor, team, request, unfound));
      ruled += count;
    }
    if (unfound.empty() && ruled > 0) return absl::OkStatus();
    return MakeError(
        messages::kNotInQuarantine,
        {{"records", unfound},
         {"subject", unfound.empty()
                         ? Warning{&messages::kNothingOfTeamIs, {{"team_name", request.team}}}
                         : Warning{&messages::kRecordIsNot, {{"record", *unfound.begin()}}}}});
  }));
  return ruled;
}

}  // namespace caravan
