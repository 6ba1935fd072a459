#include "engine/journal/fold/field_checks.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "engine/journal/messages.h"
#include "engine/journal/people/person_fields.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

bool IsLabel(const std::string& text) {
  if (text.size() > kMaxPersonIdBytes) return false;
  if (std::all_of(text.begin(), text.end(), absl::ascii_isgraph)) return true;  // Nearly all are.
  return IsUtf8(text) && Printable(text) == text && absl::StripAsciiWhitespace(text) == text &&
         text.find('\n') == std::string::npos;
}

}  // namespace

bool LuhnHolds(const std::string& id) {
  int sum = 0;
  int digits = 0;
  // NOLINTNEXTLINE(modernize-loop-convert): Emscripten 3.1.6 has no ranges.
  for (auto c = id.rbegin(); c != id.rend(); ++c) {
    if (*c < '0' || *c > '9') continue;
    const int value = (*c - '0') * (digits++ % 2 == 0 ? 1 : 2);
    sum += value / 10 + value % 10;
  }
  return digits >= 2 && sum % 10 == 0;
}

absl::Status CheckCounts(const v1::Counts& counts, const v1::Plan& plan) {
  const uint64_t examined = counts.examined();
  if (std::max({examined, counts.positive(), counts.pending(), counts.not_collected(),
                counts.eligible()}) > kMaxPeople) {
    return MakeError(messages::kTooLarge, {{"most", kMaxPeople}});
  }
  if (examined == 0) {
    return MakeError(messages::kNobodyExamined);
  }
  if (plan.clusters().people() && examined > 1) return MakeError(messages::kOnePersonEach);
  if (counts.positive() > examined) {
    return MakeError(messages::kPositiveOverExamined,
                     {{"positive", counts.positive()}, {"examined", examined}});
  }
  if (counts.positive() + counts.pending() + counts.not_collected() > examined) {
    return MakeError(
        messages::kPendingOverExamined,
        {{"positive", counts.positive()}, {"pending", counts.pending()}, {"examined", examined}});
  }
  if (counts.has_eligible() && counts.eligible() < examined) {
    return MakeError(messages::kExaminedOverEligible,
                     {{"examined", examined}, {"eligible", counts.eligible()}});
  }
  return absl::OkStatus();
}

absl::Status CheckContacts(const google::protobuf::RepeatedPtrField<std::string>& contacts,
                           const v1::Plan& plan) {
  if (!contacts.empty() && !plan.clusters().reported()) {
    return Invalid("this survey's plan does not take contacts from the team; leave out --contacts");
  }
  for (const std::string& id : contacts) {
    if (id.empty() || id.size() > kMaxNameBytes || !IsUtf8(id))
      return Invalid("a contact's id is empty or too long; check the list");
  }
  return absl::OkStatus();
}

absl::Status CheckCorrection(const v1::Correction& correction, const v1::Plan& plan) {
  if (correction.retest() && !plan.clusters().people())
    return Invalid("only a survey of people has retests; use `correct`");
  RETURN_IF_ERROR(CheckCounts(correction.counts(), plan));
  RETURN_IF_ERROR(CheckContacts(correction.contacts(), plan));
  return CheckNote(correction.why());
}

absl::Status CheckNote(absl::string_view why) {
  if (absl::StripAsciiWhitespace(why).empty()) {
    return MakeError(messages::kNoReason);
  }
  if (why.size() > kMaxNoteBytes) {
    return MakeError(messages::kLongReason, {{"bytes", why.size()}, {"most", kMaxNoteBytes}});
  }
  if (!IsUtf8(why)) return Invalid("the reason is not UTF-8 text; check the terminal's encoding");
  return absl::OkStatus();
}

absl::Status CheckPerson(const v1::Person& person, bool check_digit) {
  const auto& more = person.more_specimens();
  if (more.size() > kMaxMoreSpecimens)
    return MakeError(messages::kTooManySpecimens, {{"most", kMaxMoreSpecimens}});
  if (person.id().empty() || !IsLabel(person.id()) || !IsLabel(person.specimen()) ||
      !IsLabel(person.household()) || !std::all_of(more.begin(), more.end(), IsLabel)) {
    return MakeError(messages::kBadId, {{"most", kMaxPersonIdBytes}});
  }
  if (check_digit && !LuhnHolds(person.id())) {
    return MakeError(messages::kCheckDigit, {{"person", person.id()}});
  }
  if (person.age() > kMaxAge) return MakeError(messages::kBadAge, {{"most", kMaxAge}});
  if (!v1::Sex_IsValid(person.sex()) || !v1::Participation_IsValid(person.participation()) ||
      !v1::Screening_IsValid(person.screening()) || !v1::Test_IsValid(person.test())) {
    return Invalid("the record has a value that this version of Caravan lacks");
  }
  const bool took_part = person.participation() == v1::PARTICIPATION_TOOK_PART;
  if (took_part && person.ineligible()) {
    return MakeError(messages::kIneligibleTookPart, {{"person", person.id()}});
  }
  if (!took_part && HasResult(person)) {
    return MakeError(messages::kResultWithoutPart, {{"person", person.id()}});
  }
  return absl::OkStatus();
}

absl::Status NeedHouseholds(const v1::Plan& plan) {
  if (plan.has_households()) return absl::OkStatus();
  return MakeError(messages::kNoHouseholds);
}

absl::Status CheckHousehold(const v1::Household& household, const v1::Plan& plan) {
  RETURN_IF_ERROR(NeedHouseholds(plan));
  if (household.id().empty() || !IsLabel(household.id())) {
    return MakeError(messages::kBadHousehold, {{"most", kMaxPersonIdBytes}});
  }
  if (household.segment() > kMaxAreaSegments)
    return MakeError(messages::kBadSegment, {{"most", kMaxAreaSegments}});
  if (household.landmark().size() > kMaxLandmarkBytes || !IsUtf8(household.landmark())) {
    return MakeError(messages::kLongLandmark, {{"most", kMaxLandmarkBytes}});
  }
  if (!v1::Outcome_IsValid(household.outcome()))
    return Invalid("the record has a value that this version of Caravan lacks");
  return household.has_position() ? CheckPosition(household.position()) : absl::OkStatus();
}

absl::Status CheckListing(const v1::Event& event, const v1::Plan& plan) {
  return event.has_household() ? CheckHousehold(event.household(), plan)
                               : CheckPerson(event.person(), plan.check_digit());
}

absl::Status CheckPosition(const v1::Position& position) {
  if (std::fabs(position.latitude()) <= 90 && std::fabs(position.longitude()) <= 180 &&
      position.accuracy_m() >= 0 && std::isfinite(position.accuracy_m())) {
    return absl::OkStatus();
  }
  return MakeError(messages::kBadPosition);
}

}  // namespace caravan
