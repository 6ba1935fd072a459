#include "device/core/list_view.h"

#include <algorithm>

#include "device/core/approach_view.h"
#include "device/core/design_views.h"
#include "device/core/field_work.h"
#include "engine/journal/fold/field_checks.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

constexpr int64_t kMsInDay = 86'400'000;

std::string NoteSetting(absl::string_view unit) { return absl::StrCat("note ", unit); }

absl::StatusOr<ListedUnit> ListUnit(TabletStore& store, const Route& route, const Stop& stop) {
  ListedUnit unit;
  unit.at = ViewStop(route.plan(), stop);
  ASSIGN_OR_RETURN(unit.note, LocalNote(store, route.IdOf(stop)));
  if (const std::optional<size_t> by = route.BroughtInBy(stop))
    unit.added_by = std::string(route.plan().legs[stop.leg].id(*by));
  return unit;
}

// Everyone who was tested, is not positive and has had no retest, the first due first.
absl::StatusOr<std::vector<DueRetest>> Retests(TabletStore& store, const TeamJournal& journal,
                                               int64_t now_ms) {
  ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
  const Results& results = fold->results();
  const int64_t wait_ms = kMsInDay * journal.plan().plan->clusters().retest_days();
  std::multimap<int64_t, Stop> waiting;
  for (size_t i = 0; wait_ms > 0 && i < results.stops.size(); ++i) {
    const StopResult& stop = results.stops[i];
    const Visit& visit = journal.route().visits()[i];
    if (visit.hot || stop.retested || stop.counts() == nullptr) continue;
    const Record& tested = stop.decision.counts() == nullptr ? stop.in_force() : stop.decision;
    waiting.emplace(std::min(tested.event.unix_ms(), INT64_MAX - wait_ms) + wait_ms, visit.stop);
  }
  std::vector<DueRetest> list;
  for (const auto& entry : waiting) {
    ASSIGN_OR_RETURN(ListedUnit unit, ListUnit(store, journal.route(), entry.second));
    list.push_back({{std::move(unit)}, UtcText(entry.first), entry.first <= now_ms});
  }
  return list;
}

}  // namespace

absl::StatusOr<VisitList> ListView(TabletStore& store, int64_t now_ms, std::optional<Point> from,
                                   size_t count) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  const Route& route = journal->route();
  if (!route.any_order())
    return Refused("this design has one stop at a time, and no list; see `next`");
  VisitList view = {route.open_count(), {}, ViewNetworks(route), {}};
  if (journal->plan().plan->coordinates() != v1::COORDINATES_DEGREES) from.reset();
  for (const Stop& stop : route.ToVisit(count, from)) {
    ASSIGN_OR_RETURN(view.to_visit.emplace_back(), ListUnit(store, route, stop));
    view.to_visit.back().approach = ViewApproach(route, stop);
  }
  if (journal->plan().plan->clusters().people()) {
    ASSIGN_OR_RETURN(view.retests, Retests(store, *journal, now_ms));
  }
  return view;
}

absl::StatusOr<std::string> LocalNote(TabletStore& store, absl::string_view unit) {
  return store.GetPrivate(NoteSetting(unit));
}

absl::Status PutLocalNote(TabletStore& store, const std::string& unit, const std::string& note) {
  if (!note.empty()) RETURN_IF_ERROR(CheckNote(note));
  return store.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
    if (!journal->plan().Locate(unit))
      return Invalid("the team has no unit ", unit, "; check its id");
    return store.PutPrivate(NoteSetting(unit), note);
  });
}

}  // namespace caravan
