// Importing PSUs' counts.
#include "absl/strings/numbers.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/support/status.h"
#include "server/field/import.h"
#include "server/intake/import_messages.h"

namespace caravan {
namespace {

// What the row leaves out stays as in `held`, which may be null.
absl::StatusOr<v1::Decision> DecisionOfRow(const ImportRow& row, const v1::Counts* held,
                                           const v1::Plan& plan) {
  v1::Decision decision;
  decision.set_psu(row.Get("psu"));
  const auto count = [&](const char* key) {
    uint64_t value = 0;
    return absl::SimpleAtoi(row.Get(key), &value) ? std::optional(value) : std::nullopt;
  };
  if (row.Get("state") == "unreachable") {
    if (count("examined").value_or(0) > 0) return MakeError(messages::kUnreachableWithCounts);
    decision.mutable_unreachable()->set_why(row.values.contains("note") ? row.Get("note")
                                                                        : "imported");
    RETURN_IF_ERROR(CheckNote(decision.unreachable().why()));
    return decision;
  }
  if (!count("examined") || !count("positive")) return MakeError(messages::kCountMissing);
  if (held == nullptr && plan.has_waves() && plan.screening_triggers() && !count("trigger"))
    return MakeError(messages::kTriggerMissing);
  v1::Counts& counts = *decision.mutable_close()->mutable_counts();
  if (held != nullptr && held->has_eligible()) counts.set_eligible(held->eligible());
  if (count("eligible").value_or(0) > 0) counts.set_eligible(*count("eligible"));
  counts.set_examined(*count("examined"));
  counts.set_positive(*count("positive"));
  counts.set_pending(count("pending").value_or(0));
  decision.mutable_close()->set_trigger(count("trigger").value_or(counts.positive()));
  RETURN_IF_ERROR(CheckCounts(counts, plan));
  return decision;
}

std::string HeldText(const v1::Counts* counts) {
  if (counts == nullptr) return "unreachable";
  return absl::StrCat(
      counts->positive(), " positive and ", counts->pending(), " pending of ", counts->examined(),
      " examined",
      counts->has_eligible() ? absl::StrCat(" and ", counts->eligible(), " eligible") : "");
}

// Adds the row's event, if it brings anything.
absl::Status ImportCountsRow(const TeamImport& team, const Results& results, const ImportRow& row,
                             std::vector<v1::Event>& events) {
  const Route& route = team.journal.route();
  const std::string psu = row.Get("psu");
  const std::optional<size_t> visit = route.FindVisit(psu);
  const StopResult* stop = visit ? &results.stops[*visit] : nullptr;
  ASSIGN_OR_RETURN(
      v1::Decision decision,
      DecisionOfRow(row, stop == nullptr ? nullptr : stop->counts(), team.survey.plan()));
  std::string held;
  if (stop != nullptr) {
    held = HeldText(stop->counts());
    if (held == HeldText(decision.has_close() ? &decision.close().counts() : nullptr)) {
      ++team.report.unchanged;
      return absl::OkStatus();
    }
    if (stop->source == Source::kLaboratory || stop->source == Source::kRuling ||
        stop->source == Source::kCoordinator) {
      team.report.differing.push_back(
          RowNote::Of(row, MakeError(messages::kCountsNotReplaceable,
                                     {{"held", held}, {"source", SourceName(stop->source)}})));
      return absl::OkStatus();
    }
    decision.set_replaces(stop->in_force().id.hash());
  } else if (route.adapts()) {
    return MakeError(messages::kStopNeedsTablet);
  } else {
    route.Complete(decision);
    RETURN_IF_ERROR(route.Check(decision));
    if (!results.PeopleAt(psu).people.empty()) held = "people recorded there";
  }
  if (!held.empty() && !team.request.replace) {
    team.report.differing.push_back(
        RowNote::Of(row, MakeError(messages::kSurveyDiffers, {{"held", held}})));
    return absl::OkStatus();
  }
  ++(stop == nullptr ? team.report.added : team.report.updated);
  *events.emplace_back().mutable_decision() = std::move(decision);
  return absl::OkStatus();
}

}  // namespace

absl::Status ImportCounts(const TeamImport& team) {
  ASSIGN_OR_RETURN(const Results results, FoldResults(team.journal));
  std::vector<v1::Event> events;
  for (const ImportRow* row : team.rows) {
    if (const absl::Status status = ImportCountsRow(team, results, *row, events); !status.ok())
      team.report.faulty.push_back(RowNote::Of(*row, status));
  }
  return team.survey.RecordAll(team.journal, std::move(events));
}

}  // namespace caravan
