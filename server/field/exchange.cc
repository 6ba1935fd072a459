#include "server/field/exchange.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "engine/journal/lock/hand_over.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "server/field/branch_choices.h"
#include "server/field/enrolment.h"
#include "server/field/messages.h"
#include "server/field/wave_delivery.h"

namespace caravan {
namespace {

size_t ReplyBudget(uint32_t asked) {
  return asked == 0 ? kMaxBatchBytes : std::min<size_t>(asked, kMaxBatchBytes);
}

// How many of a stored segment's events are off the counted path or did not replay.
uint64_t CountQuarantined(const TeamJournal& journal, const SealedSegment& sealed, Place end) {
  const std::string& writer = sealed.segment->after().writer();
  if (writer == journal.store().identity().server_key) return 0;
  const Member* member = journal.membership().Find(writer);
  const uint64_t before = sealed.segment->after().sequence();
  uint64_t count = 0;
  for (const Run& run : PathTo(journal.store().branches(), end)) {
    for (uint64_t sequence = std::max(run.first, before + 1); sequence <= run.last; ++sequence) {
      const bool counted = member != nullptr && Contains(member->path, {run.branch, sequence}) &&
                           !journal.unreplayed().contains(sealed.hashes[sequence - before - 1]);
      count += counted ? 0 : 1;
    }
  }
  return count;
}

// Notes which events the tablet has, and tells it which of those the server lacks.
absl::Status CompareHeads(const EventStore& events, const v1::SyncRequest& request, Held& held,
                          v1::SyncResponse& response) {
  std::set<std::string> behind;
  for (const v1::EventId& id : request.shared()) {
    ASSIGN_OR_RETURN(const std::optional<Place> place, events.Find(id));
    if (place) {
      NoteHeld(events.branches(), *place, held);
    } else {
      *response.add_missing() = id;
      behind.insert(id.writer());
    }
  }
  for (const auto& [id, branch] : events.branches()) {
    if (!behind.contains(branch.writer)) continue;
    ASSIGN_OR_RETURN(*response.add_heads(), events.IdAt(branch.writer, {id, branch.last}));
  }
  return absl::OkStatus();
}

// Notes the open queries that the tablet holds. Returns whether it lacks any.
absl::StatusOr<bool> NoteDeliveries(Survey& survey, const Membership& membership,
                                    const std::string& device, const Held& held, bool shown) {
  bool lacks = false;
  for (const TeamQuery& query : membership.queries) {
    if (query.closed) continue;
    const auto end = held.find(query.asked.place.branch);
    if (end == held.end() || end->second < query.asked.place.sequence) {
      lacks = true;
      continue;
    }
    RETURN_IF_ERROR(survey.database().Run(
        "INSERT INTO deliveries VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE "
        "SET unix_ms = excluded.unix_ms, shown = 1 WHERE excluded.shown > shown",
        {Blob{query.asked.id.hash()}, Blob{device}, survey.environment().Now().unix_ms, shown}));
  }
  return lacks;
}

absl::Status ExchangeEvents(Survey& survey, const v1::Claims& claims,
                            const v1::SyncRequest& request,
                            const std::vector<SealedSegment>& sealed, v1::SyncResponse& response) {
  ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(claims.team()));
  EventStore& events = journal->store();
  const std::string& device = claims.enrolment().device();
  const size_t wave_pieces = journal->membership().wave_pieces.size();
  Held held;
  std::vector<std::pair<const SealedSegment*, Place>> stored;
  for (const SealedSegment& segment : sealed) {
    ASSIGN_OR_RETURN(const std::optional<Place> end, StoreSegment(events, segment));
    if (!end) continue;
    *response.add_stored() = segment.LastId();
    NoteHeld(events.branches(), *end, held);
    stored.emplace_back(&segment, *end);
  }
  if (!stored.empty()) RETURN_IF_ERROR(Settle(survey, *journal));
  if (journal->membership().wave_pieces.size() != wave_pieces)
    RETURN_IF_ERROR(DeliverReturnedWaves(survey, *journal));
  RETURN_IF_ERROR(CompareHeads(events, request, held, response));

  // A restored server learns of a later tablet from the chain that the tablet returns. Only when
  // the tablet has nothing more to return is its credential the sole record of it.
  const bool known = journal->membership().Find(device) != nullptr;
  if (!known && sealed.empty() && response.missing().empty()) {
    RETURN_IF_ERROR(Admit(survey, *journal, claims.enrolment()));
    RETURN_IF_ERROR(Settle(survey, *journal));
  }

  response.set_access(AccessOf(journal->membership(), claims.enrolment()));
  for (const auto& [segment, end] : stored) {
    response.set_quarantined(response.quarantined() + CountQuarantined(*journal, *segment, end));
  }
  if (response.quarantined() > 0) {
    RETURN_IF_ERROR(survey.Audit("tablet " + ShortName(device), "quarantine",
                                 absl::StrCat(claims.team(), ": ", response.quarantined(),
                                              " of its uploaded records do not count")));
  }
  if (!response.missing().empty() || journal->membership().Find(device) == nullptr) {
    response.set_more(true);
  } else if (response.access() == v1::ACCESS_IN_SERVICE) {
    ASSIGN_OR_RETURN(const bool more,
                     PackSegments(events, held, survey.key(), ReplyBudget(request.max_bytes()),
                                  response.mutable_segments()));
    // A tablet that is sent a query calls once more, and so confirms that it has stored it.
    ASSIGN_OR_RETURN(const bool unconfirmed, NoteDeliveries(survey, journal->membership(), device,
                                                            held, request.shows_queries()));
    response.set_more(more || unconfirmed);
  } else if (sealed.empty()) {
    RETURN_IF_ERROR(
        survey.AuditRecurring("tablet " + ShortName(device), "refuse",
                              claims.team() + ": it is out of service, and was sent nothing"));
  }
  const int64_t now = survey.environment().Now().unix_ms;
  response.set_unix_ms(now);
  return survey.database().Run("INSERT OR REPLACE INTO contacts VALUES (?, ?, ?)",
                               {Blob{device}, now, ClockSkew(request.unix_ms(), now)});
}

}  // namespace

absl::StatusOr<v1::DownloadResponse> ServePiece(Survey& survey, const v1::Claims& claims,
                                                const v1::DownloadRequest& request) {
  RETURN_IF_ERROR(survey.NeedPlan());
  const v1::Plan& plan = survey.plan();
  const uint32_t part = request.part();
  if (part > static_cast<uint32_t>(plan.legs_size()) ||
      (part > 0 && plan.legs(static_cast<int>(part - 1)).team() != claims.team())) {
    return absl::PermissionDeniedError(
        absl::StrCat("leg ", part, " is not one of ", claims.team(), "'s"));
  }
  v1::DownloadResponse response;
  RETURN_IF_ERROR(survey.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(claims.team()));
    if (AccessOf(journal->membership(), claims.enrolment()) != v1::ACCESS_IN_SERVICE) {
      return MakeError(messages::kTabletRetired);
    }
    ASSIGN_OR_RETURN(*response.mutable_data(),
                     survey.PlanPiece(part, request.offset(), ReplyBudget(request.max_bytes())));
    return absl::OkStatus();
  }));
  return response;
}

absl::StatusOr<v1::SyncResponse> Exchange(Survey& survey, const v1::Claims& claims,
                                          const v1::SyncRequest& request,
                                          const std::vector<SealedSegment>& sealed) {
  v1::SyncResponse response;
  RETURN_IF_ERROR(survey.database().Write(
      [&] { return ExchangeEvents(survey, claims, request, sealed, response); }));
  return response;
}

absl::StatusOr<IngestReport> IngestFile(Survey& survey, absl::string_view actor,
                                        absl::string_view file) {
  RETURN_IF_ERROR(survey.NeedPlan());
  std::string bundle;
  const bool handed_over = absl::StartsWith(file, kHandOverMagic);
  if (handed_over) {
    ASSIGN_OR_RETURN(bundle, BundleOfHandOver(file, HandOverKey(survey), survey.environment()));
    file = bundle;
  }
  IngestReport report;
  for (const std::string& team : survey.plan().teams()) {
    ASSIGN_OR_RETURN(const bool theirs, BundleIsFor(file, survey.TeamKey(team)));
    if (theirs) report.team = team;
  }
  if (report.team.empty()) return MakeError(messages::kBundleOfOtherSurvey);
  RETURN_IF_ERROR(survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(report.team));
    ASSIGN_OR_RETURN(report.ingested,
                     IngestBundle(journal->store(), file, survey.TeamKey(report.team)));
    RETURN_IF_ERROR(Settle(survey, *journal));
    RETURN_IF_ERROR(DeliverReturnedWaves(survey, *journal));
    if (report.ingested.added > 0) {
      RETURN_IF_ERROR(
          survey.database().Run("INSERT OR REPLACE INTO contacts VALUES (?, ?, 0)",
                                {Blob{report.team}, survey.environment().Now().unix_ms}));
    }
    return survey.Audit(
        actor, "ingest",
        absl::StrCat(report.team, ": ", report.ingested.added, " new of ", report.ingested.records,
                     " records", handed_over ? ", from a locked tablet" : ""));
  }));
  RETURN_IF_ERROR(survey.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamState team, survey.Folded(report.team));
    report.quarantined = team.results.quarantined();
    return absl::OkStatus();
  }));
  return report;
}

absl::StatusOr<std::string> BundleForTeam(Survey& survey, absl::string_view actor,
                                          const std::string& team) {
  std::string file;
  RETURN_IF_ERROR(survey.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(team));
    ASSIGN_OR_RETURN(file, WriteBundle(journal->store(), {}, survey.key(), survey.TeamKey(team),
                                       survey.environment()));
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(survey.Audit(actor, "bundle", team));
  return file;
}

}  // namespace caravan
