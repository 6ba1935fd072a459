// Every member of a fold's results as text, so that two folds can be compared.
#pragma once

#include <string>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/journal/fold/results.h"

namespace caravan {

inline std::string RecordedText(const Recorded& one) {
  const auto number = [](const std::optional<v1::Test>& test) { return test ? *test : -1; };
  std::string text = absl::StrCat(
      one.person.ShortDebugString(), " ", absl::BytesToHexString(absl::StrJoin(one.hashes, "")),
      " ", number(one.lab), " ", number(one.concluded), " ", one.invited ? "invited" : "");
  for (const FieldConflict& conflict : one.conflicts) {
    for (const FieldConflict::Entered& entered : conflict.values)
      absl::StrAppend(&text, " ", conflict.field, "=", entered.value, ShortName(entered.writer));
  }
  for (const PersonVersion& version : one.versions)
    absl::StrAppend(&text, version.person.ShortDebugString(), version.rest.ShortDebugString());
  for (const Clash& clash : one.clashes)
    absl::StrAppend(&text, " ", clash.field, clash.value, clash.other_psu, clash.other_id);
  for (const LabEntry& entry : one.history)
    absl::StrAppend(&text, " ", entry.result.ShortDebugString(), entry.unix_ms,
                    entry.withdrawn ? " withdrawn" : "");
  return text + "\n";
}

inline std::string HouseholdsText(const PsuHouseholds& households) {
  std::string text = absl::StrJoin(households.drawn_segments, " ", absl::PairFormatter(":"));
  for (const ListedHousehold& one : households.list) {
    absl::StrAppend(&text, one.household.ShortDebugString(), ShortName(one.lister),
                    absl::BytesToHexString(absl::StrJoin(one.hashes, "")), one.versions.size(),
                    "\n");
  }
  for (const auto& [segment, sample] : households.samples) text += sample.ShortDebugString();
  for (const auto& [household, draw] : households.members) text += draw.ShortDebugString();
  return text;
}

inline std::string ResultsText(const Results& results) {
  std::string text = results.case_definition.ShortDebugString();
  for (const StopResult& stop : results.stops) {
    absl::StrAppend(&text, ShortName(stop.in_force().id.hash()), " ", SourceName(stop.source), " ",
                    stop.derived ? stop.derived->ShortDebugString() : "-", " ", stop.corrections,
                    "\n");
  }
  for (const auto& [id, psu] : results.people) {
    absl::StrAppend(&text, "PSU ", id, " ", psu.records, " ",
                    psu.sample ? psu.sample->ShortDebugString() : "-", "\n");
    text += HouseholdsText(psu.households);
    for (const Recorded& one : psu.people) text += RecordedText(one);
    for (const Recorded& one : psu.misfiled) text += "misfiled " + RecordedText(one);
  }
  for (const auto& [key, filled] : results.answers.all()) {
    for (const FilledForm& one : filled)
      absl::StrAppend(&text, ShortName(one.hash), one.answers.ShortDebugString(), "\n");
  }
  for (const Uncounted& item : results.uncounted) {
    absl::StrAppend(&text, ShortName(item.record.id.hash()), " ", item.cause, " ", item.detail, " ",
                    FateName(item.fate), "\n");
  }
  return absl::StrCat(text, absl::StrJoin(WarningTexts(results.warnings), "\n"), "\n",
                      absl::StrJoin(results.conflicts, "\n"));
}

}  // namespace caravan
