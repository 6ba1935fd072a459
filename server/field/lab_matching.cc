#include "server/field/lab_matching.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/support/status.h"
#include "server/field/messages.h"

namespace caravan {
namespace {

const std::string& LabelOf(const LabRow& row) {
  if (!row.specimen.empty()) return row.specimen;
  return row.person.empty() ? row.psu : row.person;
}

// Such as 2.02601E+11.
bool IsScientificNumber(absl::string_view label) {
  const size_t exponent = std::min(label.find("E+"), label.find("e+"));
  return exponent != absl::string_view::npos && exponent > 0 &&
         label.find_first_not_of("0123456789.,Ee+") == absl::string_view::npos;
}

}  // namespace

std::string SubjectKey(const LabRow& row) {
  const std::string subject = row.Subject();
  return subject.substr(0, subject.find(' ') + 1) + LabelKey(LabelOf(row));
}

LabMatcher::LabMatcher(const std::vector<TeamState>& teams) {
  for (const TeamState& team : teams) {
    for (const StopResult& stop : team.results.stops) {
      Index("PSU ", stop.decision.psu(), {&team, nullptr, &stop});
      if (!stop.tests.empty()) Index("person ", stop.decision.psu(), {&team, nullptr, &stop});
    }
    for (const auto& [psu, people] : team.results.people) {
      for (const Recorded& recorded : people.people) {
        Index("person ", recorded.person.id(), {&team, &recorded, nullptr});
        for (const std::string& label : recorded.specimens())
          Index("specimen ", label, {&team, &recorded, nullptr});
      }
    }
  }
}

void LabMatcher::Index(const char* kind, const std::string& label, LabSubject subject) {
  std::vector<LabSubject>& named = subjects_[kind + label];
  named.push_back(subject);
  if (named.size() > 1) return;
  std::string key = LabelKey(label);
  alike_[kind + key].push_back(label);
  const absl::string_view of = kind;
  (of == "PSU " ? known_.psus : (of == "person " ? known_.people : known_.specimens))
      .insert(std::move(key));
}

std::string LabMatcher::Suggest(const LabRow& row) const {
  const auto alike = alike_.find(SubjectKey(row));
  const bool one = alike != alike_.end() && alike->second.size() == 1;
  return one && !subjects_.contains(row.Subject()) && !IsScientificNumber(LabelOf(row))
             ? alike->second[0]
             : "";
}

absl::StatusOr<LabSubject> LabMatcher::Match(const LabRow& row) const {
  const auto named = subjects_.find(row.Subject());
  if (named == subjects_.end()) {
    if (IsScientificNumber(LabelOf(row))) {
      return MakeError(messages::kLabelRounded);
    }
    const auto alike = alike_.find(SubjectKey(row));
    if (alike == alike_.end()) return MakeError(messages::kLabelUnknown);
    const bool zeros = WithoutLeadingZeros(alike->second[0]) == LabelOf(row);
    return MakeError(messages::kLabelAlike, {{"labels", alike->second}, {"zeros", zeros}});
  }
  std::vector<LabSubject> found = named->second;
  if (found[0].stop != nullptr) return found[0];
  if (row.specimen.empty() && !row.psu.empty() && found.size() > 1) {
    std::erase_if(found,
                  [&](const LabSubject& one) { return one.person->person.psu() != row.psu; });
  }
  if (found.size() != 1) {
    return MakeError(messages::kLabelAmbiguous);
  }
  const v1::Person& person = found[0].person->person;
  const auto differs = [](const std::string& given, const std::string& known) {
    return !given.empty() && LabelKey(given) != LabelKey(known);
  };
  if (differs(row.person, person.id()) || differs(row.psu, person.psu()))
    return MakeError(messages::kLabelOfAnother, {{"person", person.id()}, {"psu", person.psu()}});
  if (person.participation() != v1::PARTICIPATION_TOOK_PART)
    return MakeError(messages::kDidNotTakePart);
  return found[0];
}

}  // namespace caravan
