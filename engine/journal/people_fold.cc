#include "engine/journal/people_fold.h"

#include <algorithm>

#include "engine/journal/field_checks.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

bool SayTheSame(v1::Person a, v1::Person b) {
  a.clear_supersedes();
  b.clear_supersedes();
  return a.SerializeAsString() == b.SerializeAsString();
}

// Marks who is invited, and tells of those whom the sample leaves out of the estimate.
void ApplySample(const std::string& id, PsuPeople& psu, std::vector<std::string>& conflicts) {
  uint64_t eligible = 0;
  uint64_t uninvited = 0;
  for (Recorded& recorded : psu.people) {
    if (recorded.person.ineligible()) continue;
    ++eligible;
    recorded.invited =
        !psu.sample || std::binary_search(psu.sample->selected().begin(),
                                          psu.sample->selected().end(), recorded.person.id());
    uninvited +=
        !recorded.invited && recorded.person.participation() == v1::PARTICIPATION_TOOK_PART ? 1 : 0;
  }
  if (psu.sample && eligible > psu.sample->listed()) {
    conflicts.push_back(
        absl::StrCat("PSU ", id, ": ", eligible - psu.sample->listed(),
                     " people were listed after its sample was drawn, and had no chance in it"));
  }
  if (uninvited > 0) {
    conflicts.push_back(
        absl::StrCat("PSU ", id, ": ", uninvited,
                     " people outside its sample took part; they have weight zero"));
  }
}

}  // namespace

void PeopleFold::Add(v1::EventId id, Place place, v1::Event event, bool adopted) {
  const Entry& entry =
      entries_.emplace_back(Entry{std::move(id), place, std::move(event), adopted});
  if (entry.event.has_second_stage()) {
    samples_[entry.event.second_stage().psu()].push_back(&entry);
    people_[entry.event.second_stage().psu()];
    return;
  }
  const v1::Person& person = entry.event.person();
  people_[person.psu()].push_back(&entry);
  if (!person.supersedes().empty() &&
      CheckPerson(person, journal_->plan().plan->check_digit()).ok()) {
    for (const std::string& hash : person.supersedes()) edits_.emplace(hash, &entry);
  }
}

std::map<absl::string_view, PeopleFold::Entries> PeopleFold::Heads(const Entries& records,
                                                                   Visible visible) const {
  std::map<absl::string_view, Entries> heads;
  for (const Entry* entry : records) {
    const auto edits = edits_.equal_range(entry->id.hash());
    const bool edited = std::any_of(edits.first, edits.second,
                                    [&](const auto& edit) { return visible(*edit.second); });
    if (visible(*entry) && !edited) heads[entry->event.person().id()].push_back(entry);
  }
  return heads;
}

absl::Status PeopleFold::ReplaySample(const Entry& sample, const Entries& records) const {
  const v1::SecondStage& drawn = sample.event.second_stage();
  const TeamPlan& plan = journal_->plan();
  const PsuIndex at = *plan.Locate(drawn.psu());
  if (plan.TakeAt(at) == 0 || !std::is_sorted(drawn.selected().begin(), drawn.selected().end())) {
    return Refused("the plan has no such second stage");
  }
  // Where some of what its tablet saw no longer counts, the draw cannot be repeated, and it stands.
  if (sample.adopted ||
      std::any_of(records.begin(), records.end(), [](const Entry* e) { return e->adopted; })) {
    return absl::OkStatus();
  }
  std::map<std::string, uint64_t> seen = {{sample.id.writer(), sample.id.sequence()}};
  for (const v1::EventId& head : drawn.heads()) {
    ASSIGN_OR_RETURN(const std::optional<Place> place, journal_->store().Find(head));
    const Member* member = journal_->standing().Find(head.writer());
    if (!place || member == nullptr || !Contains(member->path, *place)) return absl::OkStatus();
    seen[head.writer()] = head.sequence();
  }
  std::vector<std::string> listed;
  for (const auto& head : Heads(records, [&](const Entry& entry) {
         return entry.id.sequence() <= seen[entry.id.writer()];
       })) {
    const v1::Person& person = head.second.back()->event.person();
    if (!person.withdrawn() && !person.ineligible()) listed.push_back(person.id());
  }
  const std::vector<std::string> expected =
      DrawPeople(plan.legs[at.leg].key, drawn.psu(), listed, plan.TakeAt(at));
  if (listed.size() == drawn.listed() &&
      std::equal(expected.begin(), expected.end(), drawn.selected().begin(),
                 drawn.selected().end())) {
    return absl::OkStatus();
  }
  return Refused("the sample of PSU ", drawn.psu(), " is not the one that its list gives");
}

absl::Status PeopleFold::ResolvePsu(const std::string& id, const Entries& records, PsuPeople& psu,
                                    std::vector<std::string>& conflicts, Reject reject) const {
  const bool never = journal_->route().ProspectOf(id) == Prospect::kNever;
  const std::string off_route = absl::StrCat("PSU ", id, " is not a stop of this team");
  psu.records = records.size();
  for (const auto& head : Heads(records, [](const Entry&) { return true; })) {
    const Entry& holds = *head.second.back();
    const v1::Person& person = holds.event.person();
    if (person.withdrawn() && head.second.size() == 1) continue;
    std::vector<std::string> hashes;
    for (const Entry* other : head.second) {
      hashes.push_back(other->id.hash());
      if (never) {
        reject(*other, "not_selected", off_route);
        --psu.records;
      } else if (other != &holds && !SayTheSame(other->event.person(), person)) {
        conflicts.push_back(absl::StrCat("PSU ", id, ": two tablets differ on person ", person.id(),
                                         "; that of ", ShortName(holds.id.writer()),
                                         " holds until the person is edited"));
      }
    }
    if (!never && !person.withdrawn())
      psu.people.push_back({person, std::move(hashes), std::nullopt, false});
  }
  const auto samples = samples_.find(id);
  for (const Entry* sample : samples == samples_.end() ? Entries() : samples->second) {
    absl::Status status = never ? Refused(off_route) : ReplaySample(*sample, records);
    if (status.ok() && psu.sample)
      status = Refused("the sample of PSU ", id, " had been drawn already");
    if (!status.ok() && !absl::IsFailedPrecondition(status)) return status;
    if (status.ok()) psu.sample = sample->event.second_stage();
    if (status.ok() || sample->adopted) {
      ++psu.records;
    } else {
      reject(*sample, "does_not_replay", status.message());
    }
  }
  ApplySample(id, psu, conflicts);
  return absl::OkStatus();
}

absl::StatusOr<std::map<std::string, PsuPeople>> PeopleFold::Resolve(
    std::vector<std::string>& conflicts, Reject reject) {
  std::map<std::string, PsuPeople> result;
  for (auto& psu : people_) {
    Entries sound;
    for (const Entry* entry : psu.second) {
      const absl::Status status =
          CheckPerson(entry->event.person(), journal_->plan().plan->check_digit());
      if (status.ok()) {
        sound.push_back(entry);
      } else {
        reject(*entry, "does_not_replay", status.message());
      }
    }
    RETURN_IF_ERROR(ResolvePsu(psu.first, sound, result[psu.first], conflicts, reject));
  }
  return result;
}

void PeopleFold::AddLab(const v1::LabResult& result) {
  if (!v1::Test_IsValid(result.test())) return;
  (result.specimen().empty() ? by_person_[{result.psu(), result.person()}]
                             : by_specimen_[result.specimen()]) = {++lab_words_, result.test()};
}

void PeopleFold::ApplyLab(std::map<std::string, PsuPeople>& people,
                          std::vector<std::string>& conflicts) const {
  if (lab_words_ == 0) return;
  std::unordered_map<std::string, int> owners;
  for (const auto& psu : people) {
    for (const Recorded& recorded : psu.second.people) {
      if (by_specimen_.contains(recorded.person.specimen())) ++owners[recorded.person.specimen()];
    }
  }
  size_t unused = by_specimen_.size() + by_person_.size();
  for (auto& psu : people) {
    for (Recorded& recorded : psu.second.people) {
      LabWord latest;
      const auto hear = [&](const LabWord& word) {
        --unused;
        if (word.order > latest.order) latest = word;
      };
      const auto specimen = by_specimen_.find(recorded.person.specimen());
      if (specimen != by_specimen_.end() && owners[specimen->first] == 1) hear(specimen->second);
      const auto named = by_person_.find({psu.first, recorded.person.id()});
      if (named != by_person_.end()) hear(named->second);
      if (latest.order > 0) recorded.lab = latest.test;
    }
  }
  if (unused > 0) {
    conflicts.push_back(
        absl::StrCat(unused,
                     " laboratory results no longer match exactly one person, and are not "
                     "used; `caravan results --preview` on their file names them"));
  }
}

}  // namespace caravan
