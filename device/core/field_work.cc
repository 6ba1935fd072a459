#include "device/core/field_work.h"

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/fold/results.h"
#include "engine/journal/fold/retests.h"
#include "engine/journal/people/test_history.h"
#include "engine/support/error_result.h"
#include "engine/support/status.h"

namespace caravan {

absl::Status WriteEvents(
    TabletStore& store, Environment& environment, Intent intent,
    absl::FunctionRef<absl::Status(const TeamJournal&, const Member& self, std::vector<v1::Event>&)>
        compose) {
  return store.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(TeamJournal* const journal, JoinedJournal(store));
    ASSIGN_OR_RETURN(const Member* const self, Writer(store, *journal));
    std::vector<v1::Event> events;
    RETURN_IF_ERROR(compose(*journal, *self, events));
    if (intent == Intent::kCheckOnly) return absl::OkStatus();
    Place end = EndOf(self->path);
    for (v1::Event& event : events) {
      ASSIGN_OR_RETURN(
          end, journal->store().Append(self->key(), end, std::move(event), environment.Now()));
    }
    return absl::OkStatus();
  });
}

absl::Status WriteEvent(TabletStore& store, Environment& environment, Intent intent,
                        Composer compose) {
  return WriteEvents(store, environment, intent,
                     [&](const TeamJournal& journal, const Member& self, auto& events) {
                       return compose(journal, self, events.emplace_back());
                     });
}

absl::Status NeedLead(const Member& self) {
  if (self.enrolment.role() == v1::ROLE_LEAD) return absl::OkStatus();
  return Because(
      "helper",
      Refused("this tablet is a helper, and records only people; use the team's lead tablet"));
}

absl::StatusOr<TeamJournal*> JoinedJournal(TabletStore& store) {
  RETURN_IF_ERROR(store.Invitation().status());
  ASSIGN_OR_RETURN(const LastContact contact, store.Contact());
  if (!contact.synced_ms) {
    return Because("not_joined",
                   Refused("joining has not finished; run `join` or `sync` again with a link"));
  }
  return store.Journal();
}

absl::StatusOr<v1::Access> AccessOf(TabletStore& store, const TeamJournal& journal) {
  ASSIGN_OR_RETURN(const LastContact contact, store.Contact());
  ASSIGN_OR_RETURN(const SigningKey key, store.Key());
  const Member* self = journal.membership().Find(key.public_key());
  return std::max(contact.access, self == nullptr ? v1::ACCESS_IN_SERVICE : self->access);
}

absl::StatusOr<const Member*> Writer(TabletStore& store, const TeamJournal& journal) {
  ASSIGN_OR_RETURN(const v1::Access access, AccessOf(store, journal));
  if (access != v1::ACCESS_IN_SERVICE) {
    const char* what = AccessName(access);
    return Because(what,
                   absl::PermissionDeniedError(absl::StrCat(
                       "the coordinator has ", what, " this tablet, so it no longer works for ",
                       journal.team(), ". Its records are kept; ask the coordinator")));
  }
  ASSIGN_OR_RETURN(const SigningKey key, store.Key());
  const Member* self = journal.membership().Find(key.public_key());
  bool unsettled = self == nullptr || self->first_side.branch != 0;
  for (const Member& member : journal.membership().members) unsettled |= member.incomplete;
  if (unsettled) {
    return Because("sync_needed", Refused("the team's journal is incomplete or has forked, so the "
                                          "next stop is not certain; sync first"));
  }
  return self;
}

absl::StatusOr<std::optional<v1::Position>> ReadPosition(Arguments& arguments) {
  const std::optional<double> latitude = arguments.OptionalNumber("lat");
  const std::optional<double> longitude = arguments.OptionalNumber("lon");
  v1::Position position;
  position.set_accuracy_m(arguments.OptionalNumber("accuracy_m").value_or(0));
  if (latitude.has_value() != longitude.has_value()) return Invalid("give both lat and lon");
  if (!latitude) return std::nullopt;
  position.set_latitude(*latitude);
  position.set_longitude(*longitude);
  return position;
}

absl::Status Decide(TabletStore& store, Environment& environment, Intent intent,
                    v1::Decision decision) {
  return WriteEvent(store, environment, intent,
                    [&](const TeamJournal& journal, const Member& self, v1::Event& event) {
                      RETURN_IF_ERROR(NeedLead(self));
                      journal.route().Complete(decision);
                      *event.mutable_decision() = decision;
                      return journal.route().Check(decision);
                    });
}

absl::Status Correct(TabletStore& store, Environment& environment, Intent intent,
                     v1::Correction correction, absl::FunctionRef<void(v1::Counts&)> change) {
  return WriteEvent(
      store, environment, intent,
      [&](const TeamJournal& journal, const Member& self, v1::Event& event) -> absl::Status {
        RETURN_IF_ERROR(NeedLead(self));
        const std::string& psu = correction.psu();
        const std::optional<size_t> visit = journal.route().FindVisit(psu);
        if (!visit) {
          return Because("not_closed", {{"psu", psu}},
                         Refused("PSU ", psu,
                                 " has not been closed by this team, so "
                                 "there is nothing to correct; see `history`"));
        }
        ASSIGN_OR_RETURN(const KeptFold* const fold, store.Fold());
        const Results& results = fold->results();
        const StopResult& stop = results.stops[*visit];
        if (stop.source == Source::kPeople) {
          return Because(
              "by_people", {{"psu", psu}},
              Refused("PSU ", psu, " is the sum of its people; edit the person instead"));
        }
        if (stop.source == Source::kImport) {
          return Because("imported", {{"psu", psu}},
                         Refused("the coordinator has imported the counts of PSU ", psu,
                                 ", and can change them"));
        }
        const v1::Plan& plan = *journal.plan().plan;
        *correction.mutable_supersedes() = stop.in_force().id;
        v1::Counts& counts = *correction.mutable_counts();
        if (stop.counts() != nullptr) counts = *stop.counts();
        if (correction.retest() && counts.positive() > 0)
          return Because("already_positive", {{"person", psu}},
                         Refused(psu, " is positive already, and needs no retest"));
        const std::string before = counts.SerializeAsString();
        if (!stop.tests.empty()) counts.clear_not_collected();
        change(counts);
        if (stop.source == Source::kLaboratory && !correction.retest() &&
            counts.SerializeAsString() != before) {
          return Because("ruled", {{"psu", psu}},
                         Refused("the laboratory has sent the counts of PSU ", psu,
                                 "; ask the coordinator to change them"));
        }
        if (!stop.tests.empty() && !correction.retest()) {
          const size_t mended = DecidingTest(stop);
          correction.set_mends_test(static_cast<uint32_t>(mended));
          // Start from what the team entered, not from the laboratory's result.
          if (stop.source == Source::kLaboratory) counts = CountsOfTest(stop.tests[mended].field);
        }
        correction.set_reopens(!correction.contacts().empty() ||
                               (plan.clusters().people() && counts.positive() > 0));
        *event.mutable_correction() = correction;
        return CheckCorrection(correction, plan);
      });
}

uint64_t CountUnsynced(const EventStore& events) {
  uint64_t count = 0;
  for (const auto& entry : events.branches()) {
    const Branch& branch = entry.second;
    if (branch.writer == events.identity().server_key) continue;
    count += branch.last - std::max(branch.shared, branch.first - 1);
  }
  return count;
}

absl::StatusOr<std::string> MakeBundle(TabletStore& store, Environment& environment,
                                       BundleContent content) {
  std::string file;
  RETURN_IF_ERROR(store.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(TeamJournal* const journal, JoinedJournal(store));
    ASSIGN_OR_RETURN(const SigningKey key, store.Key());
    ASSIGN_OR_RETURN(const auto enrolment, store.Enrolment());
    const EventStore& events = journal->store();
    const Held held =
        content == BundleContent::kUnsynced ? SharedWithServer(events.branches()) : Held();
    ASSIGN_OR_RETURN(file, WriteBundle(events, held, key, enrolment->team_key(), environment));
    return absl::OkStatus();
  }));
  return file;
}

absl::StatusOr<Ingested> TakeBundle(TabletStore& store, absl::string_view file) {
  Ingested ingested;
  RETURN_IF_ERROR(store.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(TeamJournal* const journal, JoinedJournal(store));
    ASSIGN_OR_RETURN(const auto enrolment, store.Enrolment());
    ASSIGN_OR_RETURN(ingested, IngestBundle(journal->store(), file, enrolment->team_key()));
    return absl::OkStatus();
  }));
  return ingested;
}

}  // namespace caravan
