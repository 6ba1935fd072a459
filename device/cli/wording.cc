#include "device/cli/wording.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/journal/people/person_text.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

std::string PsuLabel(const std::string& psu, const std::string& name) {
  return absl::StrCat("PSU ", psu, name.empty() ? "" : " (" + name + ")");
}
std::string PsuLabel(const StopView& stop) { return PsuLabel(stop.place.psu, stop.place.name); }

std::string WhyText(const CurrentStop& next) {
  const auto& reason = next.at.reason;
  if (reason == Reason::kForced)
    return absl::StrCat("it follows ", PsuLabel(next.previous->at), ", which had many cases");
  if (reason == Reason::kInitial) return "it is in the initial sample";
  if (reason == Reason::kNeighbour) return "it is the neighbour or contact of a hot unit";
  if (reason == Reason::kMinimum) return "every remaining PSU is needed to reach the minimum size";
  return absl::StrFormat("it was drawn at random, with probability %.4g", next.at.probability);
}

std::string OutsideText(const EntryCheck& check) {
  if (!check.outside || check.outside->empty()) return "";
  return absl::StrCat("Not on this domain's list, and so recorded as outside it: ",
                      absl::StrJoin(*check.outside, ", "),
                      ". If that is a slip, add the right id with `correct --contacts`.\n");
}

std::string PersonLine(const PersonView& view) {
  const v1::Person& person = view.entered.person;
  std::string text = absl::StrCat(person.id(), ": ", kSexNames[person.sex()], ", ",
                                  person.has_age() ? absl::StrCat(person.age()) : "age unknown");
  if (!view.invited)
    return text + (person.ineligible() ? ", not eligible\n" : ", not in the sample\n");
  if (person.participation() != v1::PARTICIPATION_TOOK_PART)
    return absl::StrCat(text, ", took part: ", kParticipationNames[person.participation()], "\n");
  absl::StrAppend(&text, ", screening ", kScreeningNames[person.screening()], ", test ",
                  view.test.text(), " ", person.specimen());
  for (const std::string& label : person.more_specimens()) absl::StrAppend(&text, ", ", label);
  return text + "\n";
}

std::string HelpersText(const std::vector<HelperRecords>& helpers) {
  std::string text;
  for (const HelperRecords& helper : helpers) {
    absl::StrAppend(&text, "Helper ", helper.device, " (", helper.letter, "): ",
                    helper.last_record
                        ? Counted(helper.records, "record") + ", the last at " + *helper.last_record
                        : "NOT HEARD FROM for this PSU; ingest its bundle, or sync",
                    ".\n");
  }
  return text;
}

std::string EntryText(const HouseholdEntry& entry) {
  std::string text = entry.removed ? ", removed" : "";
  if (entry.segment > 0) absl::StrAppend(&text, ", segment ", entry.segment);
  if (entry.lat) absl::StrAppendFormat(&text, ", at %.5f %.5f", *entry.lat, *entry.lon);
  if (entry.visits > 0) absl::StrAppend(&text, ", ", Counted(entry.visits, "visit"));
  return entry.landmark.empty() ? text : absl::StrCat(text, " [", Printable(entry.landmark), "]");
}

std::string HouseholdLines(const HouseholdView& household) {
  std::string text =
      absl::StrCat(household.id, ": ", absl::StrReplaceAll(household.state.text(), {{"_", " "}}),
                   EntryText(household.entered));
  if (household.invited > 0)
    absl::StrAppend(&text, ", ", household.took_part, " of ", household.invited, " took part");
  if (household.near) absl::StrAppend(&text, "; is it the same as ", *household.near, "?");
  int number = 0;
  for (const HouseholdEntry& version : household.versions)
    absl::StrAppend(&text, "\n  CONFLICT: version ", ++number, ", by tablet ", version.device,
                    EntryText(version));
  return text + "\n";
}

// What the plan asks of the team, where it says.
std::string DutiesText(const JoinedStatus& status) {
  std::string text = status.role == v1::ROLE_HELPER
                         ? "This tablet is a helper: it records, and the lead decides.\n"
                         : "";
  if (status.recording != v1::RECORDING_ANY)
    absl::StrAppend(&text, "Record ", status.recording.text(), ".\n");
  if (status.eligibility)
    absl::StrAppend(&text, "Eligible: ", EligibilityText(*status.eligibility), ".\n");
  return text;
}

}  // namespace

std::string NextText(const NextStop& next) {
  const auto* stop = std::get_if<CurrentStop>(&next);
  if (stop == nullptr) {
    return std::get<RouteEnded>(next).waiting
               ? "Waiting for the next wave. Sync, or `ingest` a file from the coordinator.\n"
               : "The route has ended. Sync when there is a link.\n";
  }
  const PsuView& place = stop->at.place;
  std::string text = absl::StrCat("Stop ", stop->stop, ": go to ", PsuLabel(stop->at), ", about ",
                                  Grouped(place.population), " people.\n");
  if (place.take) absl::StrAppend(&text, "Examine a random sample of ", *place.take, ".\n");
  if (place.lat) {
    absl::StrAppendFormat(&text, "Where: latitude %.5f, longitude %.5f.\n", *place.lat, *place.lon);
  } else if (place.x) {
    absl::StrAppendFormat(&text, "Where: x %.10g, y %.10g.\n", *place.x, *place.y);
  }
  if (const auto& road = stop->approach.road) {
    absl::StrAppendFormat(&text, "By road from the last stop: %.1f km, about %.0f min%s.\n",
                          road->km, road->minutes,
                          road->rough ? "; the map may have no road for part of the way" : "");
  }
  absl::StrAppend(&text, "Why: ", WhyText(*stop), ".\n");
  if (stop->open.value_or(0) > 1)
    absl::StrAppend(&text, "It is the first of ", *stop->open,
                    " to visit, in any order; see `list`.\n");
  return text;
}

std::string ClosedText(const CloseResult& result) {
  const SavedStop& saved = *result.saved;
  return absl::StrCat(
      "Saved PSU ", saved.closed,
      saved.counts.examined
          ? absl::StrCat(": ", *saved.counts.positive, " positive of ", *saved.counts.examined)
          : " as unreachable",
      saved.hot ? ". It is hot.\n" : ".\n", OutsideText(result.check), NextText(saved.next));
}

std::string CorrectedText(const CorrectionResult& result) {
  return absl::StrCat(
      "Corrected PSU ", result.corrected,
      result.check.to_visit ? absl::StrCat(". Units to visit: ", *result.check.to_visit, ".\n")
                            : ". The route stays as it is.\n",
      OutsideText(result.check),
      result.pending == 0
          ? ""
          : Counted(result.pending, "result") + " still pending; --pending changes that.\n");
}

std::string IngestedText(const IngestedView& ingested) {
  return absl::StrCat("Read ", Counted(ingested.records, "record"), "; ", ingested.added,
                      " new.\n");
}

std::string PersonText(const PersonResult& saved) {
  return absl::StrCat("Saved person ", saved.person, " in PSU ", saved.psu,
                      saved.eligible ? ".\n" : ", as not eligible.\n");
}

std::string NoteText(const UnitNote& kept) { return kept.note + "\n"; }

std::string PeopleText(const PeopleList& list) {
  std::string text;
  for (const PersonView& person : list.people)
    text += PersonLine(person) + PersonDetailsText(person);
  absl::StrAppend(&text, PsuLabel(list.psu, list.name), ": ", list.enumerated, " enumerated, ",
                  list.sum.eligible, " eligible, ",
                  list.drawn ? absl::StrCat(list.invited, " in the sample, ") : "",
                  list.sum.examined, " examined, ", list.screened_positive, " screened positive, ",
                  list.sum.positive, " confirmed, ", list.sum.pending, " pending.\n");
  return text + HelpersText(list.helpers);
}

std::string HouseholdText(const HouseholdResult& saved) {
  return absl::StrCat("Saved household ", saved.household, " in PSU ", saved.psu, ".\n");
}

std::string HouseholdsText(const HouseholdList& list) {
  std::string text;
  for (const HouseholdView& household : list.households) text += HouseholdLines(household);
  if (list.people) {
    for (const PersonView& person : *list.people) text += "  " + PersonLine(person);
    return text;
  }
  for (const SegmentView& segment : list.segments) {
    if (segment.segment == 0) continue;
    absl::StrAppendFormat(&text,
                          "Segment %d of %d was drawn, with probability %.4g: %d listed%s.\n",
                          segment.segment, list.segment_sizes.size(), segment.probability,
                          segment.listed, segment.to_draw ? ", still to be drawn from" : "");
  }
  absl::StrAppend(&text, PsuLabel(list.psu, list.name), ": ", HouseholdTallyText(list.tally),
                  ".\n");
  return text + HelpersText(list.helpers);
}

std::string ListText(const VisitList& list) {
  const auto noted = [](const ListedUnit& unit) {
    return unit.note.empty() ? "\n" : " [" + unit.note + "]\n";
  };
  std::string text = absl::StrCat(Counted(list.open, "unit"), " to visit, in any order.\n");
  for (const ListedUnit& unit : list.to_visit) {
    absl::StrAppend(&text, "  ", PsuLabel(unit.at),
                    unit.added_by ? ", added by " + *unit.added_by : "",
                    unit.at.reason == Reason::kInitial ? ", initial sample" : "", noted(unit));
  }
  for (const NetworkView& network : list.networks) {
    absl::StrAppend(
        &text, "Network of ", *network.first, ": ", Counted(network.size, "hot unit"), ", ",
        network.state == NetworkState::kCutShort ? "cut short by the budget" : network.state.text(),
        ".\n");
  }
  for (const DueRetest& retest : list.retests) {
    absl::StrAppend(&text, retest.is_due ? "DUE for a retest since " : "Due for a retest on ",
                    retest.due.substr(0, 10), ": ", retest.unit.at.place.psu, noted(retest.unit));
  }
  return text;
}

std::string StatusText(const TabletStatus& status) {
  const auto* joined = std::get_if<JoinedStatus>(&status);
  if (joined == nullptr) return "This tablet has not finished joining; run `join`.\n";
  const Tally& tally = joined->tally;
  return absl::StrCat(
      joined->survey, ", ", TabletName(joined->names, joined->device), "\n",
      joined->rehearsal ? "This is a REHEARSAL: its records count for nothing.\n" : "",
      DutiesText(*joined), Counted(tally.visited, "PSU"), " visited and ", tally.unreachable,
      " unreachable, for a planned size of ", joined->size, ". The route ",
      joined->waiting ? "waits for the next wave"
      : joined->done  ? "has ended"
                      : "goes on",
      ".\n", Counted(tally.cases, "case"), " among ", Grouped(static_cast<double>(tally.examined)),
      " examined.\n", Counted(joined->unsynced, "record"),
      " not yet synced. Last sync: ", joined->last_sync, ".\n");
}

std::vector<std::string> StatusWarnings(const JoinedStatus& status) {
  std::vector<std::string> warnings;
  if (status.access != v1::ACCESS_IN_SERVICE) {
    warnings.push_back(absl::StrCat("the coordinator has ", status.access.text(),
                                    " this tablet. What it had not synced by then is kept in "
                                    "quarantine on the server"));
  }
  if (status.quarantined > 0) {
    warnings.push_back(absl::StrCat(Counted(status.quarantined, "record"),
                                    " in quarantine, kept but not counted until the coordinator "
                                    "rules; see `history`, and check `next` before going on"));
  }
  if (status.clock_is_wrong) {
    warnings.push_back(absl::StrCat("this tablet's clock is ", DurationText(status.clock_skew_ms),
                                    status.clock_skew_ms > 0 ? " ahead of" : " behind",
                                    " the server's. The survey is not affected, but set it"));
  }
  warnings.insert(warnings.end(), status.conflicts.begin(), status.conflicts.end());
  for (const Warning& doubt : status.warnings) warnings.push_back(doubt.Text());
  for (const std::string& gap : status.missing) warnings.push_back("still missing: " + gap);
  for (const QueryView& query : status.queries) warnings.push_back(QueryText(query));
  return warnings;
}

std::string HistoryText(const TeamHistory& history) {
  std::string text = history.stops.empty() ? "No stop has ended yet.\n" : "";
  for (const PastStop& stop : history.stops) {
    absl::StrAppend(&text, stop.stop, ". ", PsuLabel(stop.at), ": ",
                    stop.counts.examined ? absl::StrCat(*stop.counts.positive, " positive of ",
                                                        *stop.counts.examined)
                                         : "unreachable",
                    stop.hot ? ", hot" : "", stop.corrections > 0 ? ", corrected" : "",
                    stop.why.empty() ? "" : " (" + stop.why + ")", "\n");
  }
  for (const UncountedView& item : history.uncounted) {
    if (item.state == Fate::kAdopted) continue;
    absl::StrAppend(&text, "Not counted: record ", item.record, " on PSU ", item.psu, ": ",
                    item.detail, "\n");
  }
  return text;
}

std::string FormsText(const FormList& list) {
  std::string text = list.forms.empty() ? "This survey has no questionnaire.\n" : "";
  for (const FormProgress& form : list.forms) {
    absl::StrAppend(&text, form.heading.form, " (", form.heading.title, ", version ",
                    form.heading.version, "): ", form.filled, " filled, ", form.waiting.size(),
                    " waiting\n");
    if (!form.doubtful.empty())
      absl::StrAppend(&text, "  To check: ", absl::StrJoin(form.doubtful, ", "), "\n");
  }
  return text;
}

std::string FormText(const OpenedForm& form) {
  if (!form.values) return "It is not filled yet.\n";
  return absl::StrCat(form.heading.title, ", version ", form.heading.version,
                      form.drafted ? " (a draft)" : "", "\n", absl::StrJoin(*form.values, "\n"),
                      "\n");
}

std::string AnswersText(const AnswersResult& result) {
  return absl::StrCat("Saved form ", result.form, " for ", result.saved, ".\n");
}

}  // namespace caravan
