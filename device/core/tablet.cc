#include "device/core/tablet.h"

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "device/core/design_views.h"
#include "device/core/field_work.h"
#include "device/core/form_work.h"
#include "device/core/household_sampling.h"
#include "device/core/household_view.h"
#include "device/core/household_work.h"
#include "device/core/list_view.h"
#include "device/core/map_actions.h"
#include "device/core/next_ids.h"
#include "device/core/people_work.h"
#include "device/core/views.h"
#include "engine/journal/fold/plausibility.h"
#include "engine/journal/messages.h"
#include "engine/journal/sync/invitation.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

Intent IntentOf(Arguments& arguments) {
  return arguments.Flag("check_only") ? Intent::kCheckOnly : Intent::kSave;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Tablet>> Tablet::Open(const StoreLocation& location,
                                                     IfAbsent if_absent, Environment* environment) {
  std::unique_ptr<Tablet> tablet(new Tablet(location, environment));
  RETURN_IF_ERROR(tablet->Load(if_absent));
  return tablet;
}

template <typename View>
absl::StatusOr<Reply> Tablet::Show(const Request& request, View view) {
  RETURN_IF_ERROR(request.arguments.Finish());
  Reply reply;
  RETURN_IF_ERROR(store_->database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(auto result, view(*store_));
    reply = Reply::Of(std::move(result));
    return absl::OkStatus();
  }));
  return reply;
}

absl::StatusOr<Reply> Tablet::Do(absl::string_view action, const Json& arguments,
                                 absl::string_view data) {
  Request request = {Arguments(&arguments), data};
  if (!store_ && !lock_) RETURN_IF_ERROR(Load(IfAbsent::kCreate));  // A join failed to remake it.
  if (action == "lock_state" || action == "lock" || action == "unlock" || action == "hand_over")
    return LockAction(action, request);
  if (!store_) return MakeError(messages::kLocked);
  if (action == "join") return Join(request);
  if (action == "next") return Show(request, NextView);
  if (action == "close") return Close(request);
  if (action == "unreachable") return Unreachable(request);
  if (action == "correct") return CorrectCounts(request);
  if (action == "list") return List(request);
  if (action == "note") return Note(request);
  if (action == "person") return Person(request, ReadPersonChange(request.arguments));
  if (action == "settle") return Person(request, ReadSettlement(request.arguments));
  if (action == "sample") return Sample(request);
  if (action == "people") {
    const std::optional<std::string> psu = request.arguments.OptionalText("psu");
    return Show(request, [&psu](TabletStore& store) { return PeopleView(store, psu); });
  }
  if (action == "household") return Household(request);
  if (action == "segments") return Segments(request);
  if (action == "households") {
    const std::optional<std::string> psu = request.arguments.OptionalText("psu");
    return Households(request, psu, request.arguments.OptionalText("id"));
  }
  if (action == "next_ids") {
    const std::string psu = request.arguments.Text("psu");
    const std::string household = request.arguments.OptionalText("household").value_or("");
    return Show(request, [&](TabletStore& store) { return NextIdsView(store, psu, household); });
  }
  if (action == "forms") {
    const std::string psu = request.arguments.Text("psu");
    return Show(request, [&psu](TabletStore& store) { return FormsView(store, psu); });
  }
  if (action == "form") return Form(request);
  if (action == "answers") return Answers(request);
  if (action == "status") return Show(request, StatusView);
  if (action == "history") return Show(request, HistoryView);
  if (action == "row") {
    const uint64_t count = request.arguments.OptionalCount("count").value_or(20);
    return Show(request, [count](TabletStore& store) {
      return RowView(store, static_cast<size_t>(std::min<uint64_t>(count, SIZE_MAX)));
    });
  }
  if (action == "map") return Map(request);
  if (absl::StartsWith(action, "map_"))
    return DoMapAction(*store_, action, request.arguments, data);
  if (action == "bundle") return Bundle(request);
  if (action == "ingest") return Ingest(request);
  if (action == "draft") return Draft(request);
  if (action == "save_draft") return SaveDraft(request);
  if (action == "sync_start" || action == "sync_reply" || action == "sync_failure") {
    return SyncStep(action, request);
  }
  return Invalid("there is no action \"", action, "\"");
}

absl::StatusOr<Reply> Tablet::Join(Request& request) {
  const std::string code = request.arguments.Text("code");
  const std::optional<std::string> passphrase = request.arguments.OptionalText("passphrase");
  const Intent intent = IntentOf(request.arguments);
  RETURN_IF_ERROR(request.arguments.Finish());
  ASSIGN_OR_RETURN(const v1::Invitation invitation, DecodeInvitation(code));
  const absl::StatusOr<v1::Invitation> earlier = store_->Invitation();
  const bool known = earlier.ok() && earlier->secret() == invitation.secret() &&
                     (lock_ || invitation.lock_key().empty());
  if (intent == Intent::kSave) {
    RETURN_IF_ERROR(FitStoreTo(invitation, passphrase));
    RETURN_IF_ERROR(
        store_->database().Write([&] { return store_->Invite(invitation, *environment_); }));
  }
  return Reply::Of(JoinResult{
      invitation.server(), invitation.security() == v1::Invitation::SECURITY_PINNED,
      absl::BytesToHexString(invitation.authority_key()), known, !invitation.lock_key().empty()});
}

absl::StatusOr<Reply> Tablet::Close(Request& request) {
  Arguments& arguments = request.arguments;
  v1::Decision decision;
  v1::Close& close = *decision.mutable_close();
  for (std::string& id : arguments.TextList("contacts")) close.add_contacts(std::move(id));
  // With no count at all, the PSU's people are added up.
  if (!arguments.HasAny({"examined", "positive", "pending", "eligible", "trigger"})) {
    return EndStop(request, std::move(decision));
  }
  v1::Counts& counts = *close.mutable_counts();
  counts.set_examined(arguments.Count("examined"));
  counts.set_positive(arguments.Count("positive"));
  counts.set_pending(arguments.OptionalCount("pending").value_or(0));
  if (const auto eligible = arguments.OptionalCount("eligible")) counts.set_eligible(*eligible);
  close.set_trigger(arguments.OptionalCount("trigger").value_or(counts.positive()));
  return EndStop(request, std::move(decision));
}

absl::StatusOr<Reply> Tablet::Unreachable(Request& request) {
  v1::Decision decision;
  decision.mutable_unreachable()->set_why(request.arguments.Text("why"));
  decision.mutable_unreachable()->set_kind(
      request.arguments.OptionalWord<v1::Unreachable::Kind>("kind", kUnreachableKinds)
          .value_or(v1::Unreachable::KIND_OTHER));
  return EndStop(request, std::move(decision));
}

absl::StatusOr<Reply> Tablet::EndStop(Request& request, v1::Decision decision) {
  Arguments& arguments = request.arguments;
  decision.set_psu(arguments.Text("psu"));
  const absl::StatusOr<std::optional<v1::Position>> position = ReadPosition(arguments);
  const bool despite_people = decision.has_close() && arguments.Flag("despite_people");
  const Intent intent = IntentOf(arguments);
  RETURN_IF_ERROR(arguments.Finish());
  RETURN_IF_ERROR(position.status());
  if (*position) *decision.mutable_position() = **position;
  // The next stop is drawn inside the transaction, and returned only after the commit.
  CloseResult result;
  RETURN_IF_ERROR(store_->database().Write([&]() -> absl::Status {
    if (decision.has_close()) {
      ASSIGN_OR_RETURN(const TeamJournal* const before, JoinedJournal(*store_));
      if (before->plan().plan->screening_triggers() && decision.close().has_counts() &&
          !arguments.HasAny({"trigger"})) {
        return Because("no_trigger", Invalid("screening steers this survey; give the number who "
                                             "screened positive with --trigger"));
      }
      ASSIGN_OR_RETURN(result.check.warnings, CompleteClose(*store_, decision.psu(), despite_people,
                                                            *decision.mutable_close()));
    }
    RETURN_IF_ERROR(Decide(*store_, *environment_, intent, decision));
    if (const v1::Close& close = decision.close(); close.from_people()) {
      result.check.sum = SummedCounts::Of(close.counts());
      if (close.trigger() != close.counts().positive()) result.check.sum->trigger = close.trigger();
    }
    RETURN_IF_ERROR(AddOutsiders(decision.psu(), decision.close().contacts(), result.check));
    if (intent == Intent::kCheckOnly) return absl::OkStatus();
    RETURN_IF_ERROR(store_->PutPrivate("draft", ""));
    ASSIGN_OR_RETURN(const TeamJournal* const journal, store_->Journal());
    ASSIGN_OR_RETURN(NextStop next, NextView(*store_));
    result.saved =
        SavedStop{decision.psu(),
                  journal->route().visits().back().hot,
                  std::move(next),
                  {ViewCounts(decision.has_close() ? &decision.close().counts() : nullptr)}};
    return absl::OkStatus();
  }));
  return Reply::Of(std::move(result));
}

absl::StatusOr<Reply> Tablet::CorrectCounts(Request& request) {
  Arguments& arguments = request.arguments;
  v1::Correction correction;
  correction.set_psu(arguments.Text("psu"));
  correction.set_retest(arguments.Flag("retest"));
  correction.set_why(correction.retest() ? arguments.OptionalText("why").value_or("retest")
                                         : arguments.Text("why"));
  for (std::string& id : arguments.TextList("contacts")) correction.add_contacts(std::move(id));
  const uint64_t examined = arguments.Count("examined");
  const uint64_t positive = arguments.Count("positive");
  const std::optional<uint64_t> pending = arguments.OptionalCount("pending");
  const std::optional<uint64_t> eligible = arguments.OptionalCount("eligible");
  const Intent intent = IntentOf(arguments);
  RETURN_IF_ERROR(arguments.Finish());
  CorrectionResult result;
  result.corrected = correction.psu();
  RETURN_IF_ERROR(store_->database().Write([&]() -> absl::Status {
    v1::Counts entered;
    RETURN_IF_ERROR(Correct(*store_, *environment_, intent, correction, [&](v1::Counts& counts) {
      // Keep the pending count, except for a single person, whose new result replaces it.
      counts.set_pending(pending.value_or(examined == 1 ? 0 : counts.pending()));
      counts.set_examined(examined);
      counts.set_positive(positive);
      if (eligible) counts.set_eligible(*eligible);
      if (eligible == 0U) counts.clear_eligible();
      entered = counts;
    }));
    result.pending = entered.pending();
    ASSIGN_OR_RETURN(const TeamJournal* const journal, store_->Journal());
    const TeamPlan& plan = journal->plan();
    result.check.warnings = DoubtCounts(plan, *plan.Locate(correction.psu()), entered);
    return AddOutsiders(correction.psu(), correction.contacts(), result.check);
  }));
  return Reply::Of(std::move(result));
}

// Lists the contacts who are outside the domain, since a mistyped id looks the same.
absl::Status Tablet::AddOutsiders(const std::string& psu,
                                  const google::protobuf::RepeatedPtrField<std::string>& contacts,
                                  EntryCheck& check) {
  ASSIGN_OR_RETURN(const TeamJournal* const journal, store_->Journal());
  if (!journal->route().has_networks()) return absl::OkStatus();
  check.to_visit = journal->route().open_count();
  check.outside = ContactsOutside(journal->route(), psu, contacts);
  return absl::OkStatus();
}

absl::StatusOr<Reply> Tablet::List(Request& request) {
  const std::optional<double> latitude = request.arguments.OptionalNumber("lat");
  const std::optional<double> longitude = request.arguments.OptionalNumber("lon");
  const uint64_t count =
      std::min<uint64_t>(request.arguments.OptionalCount("count").value_or(200), INT32_MAX);
  const std::optional<Point> from =
      latitude && longitude ? std::optional(Point{*longitude, *latitude}) : std::nullopt;
  return Show(request, [&](TabletStore& store) {
    return ListView(store, environment_->Now().unix_ms, from, static_cast<size_t>(count));
  });
}

absl::StatusOr<Reply> Tablet::Note(Request& request) {
  const std::string unit = request.arguments.Text("psu");
  const std::optional<std::string> text = request.arguments.OptionalText("note");
  RETURN_IF_ERROR(request.arguments.Finish());
  if (text) RETURN_IF_ERROR(PutLocalNote(*store_, unit, *text));
  ASSIGN_OR_RETURN(const std::string note, LocalNote(*store_, unit));
  return Reply::Of(UnitNote{unit, note});
}

absl::StatusOr<Reply> Tablet::Person(Request& request, const absl::StatusOr<PersonChange>& change) {
  RETURN_IF_ERROR(change.status());
  const Intent intent = IntentOf(request.arguments);
  RETURN_IF_ERROR(request.arguments.Finish());
  ASSIGN_OR_RETURN(PersonResult result, RecordPerson(*store_, *environment_, intent, *change));
  return Reply::Of(std::move(result));
}

absl::StatusOr<Reply> Tablet::Sample(Request& request) {
  const std::string psu = request.arguments.Text("psu");
  const std::optional<uint64_t> segment = request.arguments.OptionalCount("segment");
  const std::optional<std::string> household = request.arguments.OptionalText("household");
  const Intent intent = IntentOf(request.arguments);
  RETURN_IF_ERROR(request.arguments.Finish());
  if (segment && household) return Invalid("give a segment or a household, not both");
  bool of_households = segment || household;
  RETURN_IF_ERROR(store_->database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(*store_));
    of_households |= journal->plan().plan->has_households();
    return absl::OkStatus();
  }));
  if (of_households) {
    RETURN_IF_ERROR(household ? SampleMember(*store_, *environment_, intent, psu, *household)
                              : SampleHouseholds(*store_, *environment_, intent, psu, segment));
    return Households(request, psu, household);
  }
  RETURN_IF_ERROR(DrawSecondStage(*store_, *environment_, intent, psu));
  return Show(request, [&psu](TabletStore& store) { return PeopleView(store, psu); });
}

absl::StatusOr<Reply> Tablet::Household(Request& request) {
  ASSIGN_OR_RETURN(HouseholdChange change, ReadHouseholdChange(request.arguments));
  const Intent intent = IntentOf(request.arguments);
  RETURN_IF_ERROR(request.arguments.Finish());
  ASSIGN_OR_RETURN(HouseholdResult result,
                   RecordHousehold(*store_, *environment_, intent, std::move(change)));
  return Reply::Of(std::move(result));
}

absl::StatusOr<Reply> Tablet::Segments(Request& request) {
  const std::string psu = request.arguments.Text("psu");
  const std::vector<uint64_t> sizes = request.arguments.CountList("sizes");
  const Intent intent = IntentOf(request.arguments);
  RETURN_IF_ERROR(request.arguments.Finish());
  RETURN_IF_ERROR(SampleSegments(*store_, *environment_, intent, psu, sizes));
  return Households(request, psu, std::nullopt);
}

absl::StatusOr<Reply> Tablet::Households(Request& request, const std::optional<std::string>& psu,
                                         const std::optional<std::string>& only) {
  return Show(request, [&](TabletStore& store) { return HouseholdsView(store, psu, only); });
}

absl::StatusOr<Reply> Tablet::Form(Request& request) {
  Arguments& arguments = request.arguments;
  const AnswerBook::Key key = {arguments.Text("psu"), arguments.Text("id"), arguments.Text("form")};
  const uint64_t record = arguments.OptionalCount("record").value_or(0);
  std::string xform;
  ASSIGN_OR_RETURN(Reply reply, Show(request, [&](TabletStore& store) {
                     return OpenForm(store, key, record, xform);
                   }));
  reply.data = std::move(xform);
  return reply;
}

absl::StatusOr<Reply> Tablet::Answers(Request& request) {
  const AnswersChange change = ReadAnswersChange(request.arguments);
  RETURN_IF_ERROR(request.arguments.Finish());
  ASSIGN_OR_RETURN(AnswersResult result, RecordAnswers(*store_, *environment_, change));
  return Reply::Of(std::move(result));
}

absl::StatusOr<Reply> Tablet::Map(Request& request) {
  const std::optional<std::string> chosen = request.arguments.OptionalText("psu");
  std::string points;
  ASSIGN_OR_RETURN(Reply reply, Show(request, [&](TabletStore& store) {
                     return MapView(store, chosen, points);
                   }));
  reply.data = std::move(points);
  return reply;
}

absl::StatusOr<Reply> Tablet::Bundle(Request& request) {
  const BundleContent content =
      request.arguments.Flag("unsynced") ? BundleContent::kUnsynced : BundleContent::kEverything;
  RETURN_IF_ERROR(request.arguments.Finish());
  ASSIGN_OR_RETURN(std::string file, MakeBundle(*store_, *environment_, content));
  return Reply{{{"bytes", file.size()}}, std::move(file)};
}

absl::StatusOr<Reply> Tablet::Ingest(Request& request) {
  RETURN_IF_ERROR(request.arguments.Finish());
  ASSIGN_OR_RETURN(const Ingested ingested, TakeBundle(*store_, request.data));
  return Reply::Of(ViewIngested(ingested));
}

absl::StatusOr<Reply> Tablet::Draft(Request& request) {
  return Show(request, [](TabletStore& store) -> absl::StatusOr<StoredDraft> {
    ASSIGN_OR_RETURN(std::string draft, store.GetPrivate("draft"));
    return StoredDraft{std::move(draft)};
  });
}

absl::StatusOr<Reply> Tablet::SaveDraft(Request& request) {
  const std::string draft = request.arguments.Text("draft");
  RETURN_IF_ERROR(request.arguments.Finish());
  if (draft.size() > kMaxEventBytes) return Invalid("a draft may take ", kMaxEventBytes, " bytes");
  RETURN_IF_ERROR(store_->PutPrivate("draft", draft));
  return Reply{};
}

absl::StatusOr<Reply> Tablet::SyncStep(absl::string_view action, Request& request) {
  absl::Status failure;
  if (action == "sync_failure") {
    const uint64_t code = request.arguments.Count("code");
    failure = {
        code == 0 || code > 16 ? absl::StatusCode::kUnknown : static_cast<absl::StatusCode>(code),
        request.arguments.Text("message")};
  }
  RETURN_IF_ERROR(request.arguments.Finish());
  if (action == "sync_start") {
    session_.emplace(store_.get(), environment_);
  } else if (!session_) {
    return Refused("no sync has been started");
  } else {
    RETURN_IF_ERROR(failure.ok() ? session_->OnReply(request.data) : session_->OnFailure(failure));
  }
  ASSIGN_OR_RETURN(std::optional<Call> call, session_->Next());
  const SyncTotals& totals = session_->totals();
  SyncProgress progress = {
      !call, totals.sent, totals.received, totals.downloaded_bytes, totals.plan_bytes, {}};
  if (!call) return Reply::Of(progress);
  progress.path = "/caravan.v1.FieldService/" + call->method;
  return Reply::Of(progress, std::move(call->request));
}

absl::StatusOr<SyncProgress> RunSync(Tablet& tablet, Carrier carry) {
  ASSIGN_OR_RETURN(Reply step, tablet.Do("sync_start"));
  while (!step.As<SyncProgress>()->done) {
    const absl::StatusOr<std::string> reply = carry(*step.As<SyncProgress>()->path, step.data);
    if (reply.ok()) {
      ASSIGN_OR_RETURN(step, tablet.Do("sync_reply", Json::object(), *reply));
    } else {
      ASSIGN_OR_RETURN(
          step, tablet.Do("sync_failure", {{"code", reply.status().raw_code()},
                                           {"message", std::string(reply.status().message())}}));
    }
  }
  return *step.As<SyncProgress>();
}

}  // namespace caravan
