#include "server/field/lab_review.h"

#include <algorithm>
#include <set>

#include "engine/journal/fold/field_checks.h"
#include "engine/journal/fold/retests.h"
#include "engine/journal/people/test_history.h"
#include "engine/support/status.h"
#include "server/field/held_messages.h"
#include "server/field/messages.h"

namespace caravan {
namespace {

using RowKind = RowOutcome::Kind;

Notice LabCountsText(const v1::Counts* counts) {
  if (counts == nullptr) return NoticeOf(Warning{&messages::kHeldUnreachable});
  return NoticeOf(Warning{&messages::kHeldLabCounts,
                          {{"positive", counts->positive()},
                           {"examined", counts->examined()},
                           {"pending", counts->pending()},
                           {"missing", counts->not_collected() > 0}}});
}

Notice LabResultText(v1::Test test) {
  return NoticeOf(Warning{&messages::kHeldResult, {{"result", kTestNames[test]}}});
}

Json NamesOfTests(const std::set<std::string>& names) {
  Json list = Json::array();
  for (const std::string& name : names)
    list.push_back(name.empty() ? Warning{&messages::kTestWithoutName}.ToJson() : Json(name));
  return list;
}

bool IsNews(const v1::LabResult& result, const std::vector<LabEntry>& history, size_t specimens) {
  bool repeats = false;
  bool overturns = false;
  for (const LabEntry& entry : history) {
    if (!IsSameTest(result, entry.result, specimens)) continue;
    const bool stands = !entry.withdrawn && IsDefinite(entry.result.test());
    const bool same = entry.result.test() == result.test();
    repeats |=
        same && (IsDefinite(result.test()) ? stands : entry.result.words() == result.words());
    overturns |= stands && !same && (IsDefinite(result.test()) || result.withdraws());
  }
  return overturns || !repeats;
}

// The rows of one file that are about one subject.
class SubjectReview {
 public:
  SubjectReview(LabSubject subject, const std::vector<LabRow>& rows, std::vector<size_t> own,
                std::vector<RowOutcome>& outcomes)
      : subject_(subject), rows_(rows), own_(std::move(own)), outcomes_(outcomes) {}

  bool AwaitsRetest() const { return subject_.stop != nullptr && subject_.stop->tests.size() > 1; }

  void Review(const ReviewOptions& options) {
    const StopResult* stop = subject_.stop;
    if (stop != nullptr && stop->source == Source::kPeople)
      return RefuseAll(NoticeOf(Warning{&messages::kPsuHasPeople}));
    if (stop != nullptr && stop->source == Source::kRuling) {
      return RefuseAll(NoticeOf(Warning{&messages::kCountsRuled}));
    }
    if (stop != nullptr && stop->tests.empty()) return ReviewCounts();
    ReviewTests(options);
  }

 private:
  void Refuse(size_t row, const Notice& why) { outcomes_[row] = {RowKind::kConflicting, why}; }
  void RefuseAll(const Notice& why) {
    for (const size_t row : own_) Refuse(row, why);
  }

  void ReviewCounts() {
    if (own_.size() > 1) {
      return RefuseAll(
          NoticeOf(Warning{&messages::kPsuOnTwoLines,
                           {{"first", rows_[own_[0]].line}, {"second", rows_[own_[1]].line}}}));
    }
    const LabRow& row = rows_[own_[0]];
    const StopResult& stop = *subject_.stop;
    v1::Counts counts = stop.counts() == nullptr ? v1::Counts() : *stop.counts();
    counts.set_positive(*row.positive);
    counts.set_pending(row.pending.value_or(0));
    if (row.examined) counts.set_examined(*row.examined);
    if (const absl::Status status = CheckCounts(counts, subject_.team->plan()); !status.ok())
      return RefuseAll(NoticeOf(status));
    RowOutcome& outcome = outcomes_[own_[0]];
    outcome = {
        RowKind::kChange,      {}, subject_.team->journal->team(), {}, LabCountsText(stop.counts()),
        LabCountsText(&counts)};
    outcome.result.set_psu(stop.decision.psu());
    *outcome.result.mutable_counts() = counts;
    if (stop.source == Source::kLaboratory && outcome.before.text == outcome.after.text)
      outcome = {};
  }

  v1::LabResult ResultOf(const LabRow& row, const ReviewOptions& options) const {
    v1::LabResult result;
    const v1::Test by_count = row.positive > 0U ? v1::TEST_POSITIVE : v1::TEST_NEGATIVE;
    result.set_test(row.test.value_or(row.pending > 0U ? v1::TEST_PENDING : by_count));
    result.set_words(row.words.value_or(""));
    result.set_test_name(row.test_name);
    result.set_run(row.run);
    result.set_withdraws(options.withdraw && !IsDefinite(result.test()));
    if (subject_.stop != nullptr) {
      result.set_psu(subject_.stop->decision.psu());
      *result.mutable_counts() = CountsOfTest(result.test());
    } else if (!row.specimen.empty()) {
      result.set_specimen(row.specimen);
    } else {
      result.set_psu(subject_.person->person.psu());
      result.set_person(subject_.person->person.id());
    }
    return result;
  }

  // ACS over people: which of the person's tests the result is of. False if it says nothing new.
  absl::StatusOr<bool> ChooseRetest(const ReviewOptions& options, v1::LabResult& result) const {
    const std::vector<UnitTest>& tests = subject_.stop->tests;
    if (options.retest == true && tests.size() == 1) return MakeError(messages::kNoRetest);
    if (tests.size() == 1 || options.retest == false) return true;
    const auto open =
        std::find_if(tests.begin() + (options.retest ? 1 : 0), tests.end(),
                     [](const UnitTest& test) { return test.result == v1::TEST_PENDING; });
    result.set_retest(static_cast<uint32_t>(std::min(open, tests.end() - 1) - tests.begin()));
    const bool repeats = std::any_of(tests.begin(), tests.end(), [&](const UnitTest& test) {
      return !IsNews(result, test.history, 0);
    });
    if (options.retest || !repeats) return true;
    if (open == tests.end() || options.seen_before) return false;
    if (!options.may_repeat) return true;
    return MakeError(messages::kMaybeRetest);
  }

  // A result that names no test corrects the only one that there is.
  absl::StatusOr<bool> ChooseTestName(const std::vector<LabEntry>& history, v1::Test now,
                                      v1::LabResult& result) const {
    if (!result.test_name().empty() || !(IsDefinite(result.test()) || result.withdraws()))
      return true;
    std::set<std::string> names;
    for (const LabEntry& entry : history) {
      v1::LabResult named = result;
      named.set_test_name(entry.result.test_name());
      if (!entry.withdrawn && IsDefinite(entry.result.test()) &&
          IsSameTest(named, entry.result, specimens_.size()))
        names.insert(named.test_name());
    }
    if (names.size() == 1) result.set_test_name(*names.begin());
    if (names.size() < 2 || names.contains("")) return true;
    if (result.test() == now) return false;
    return MakeError(messages::kWhichTest, {{"tests", NamesOfTests(names)}});
  }

  // Two rows that give one run of one test different results are both left out.
  void RefuseRivals(std::vector<size_t>& rows) {
    const auto rivals = [&](size_t a, size_t b) {
      const v1::LabResult& one = outcomes_[a].result;
      const v1::LabResult& other = outcomes_[b].result;
      return IsDefinite(one.test()) && IsDefinite(other.test()) && one.test() != other.test() &&
             one.retest() == other.retest() &&
             (IsSameTest(one, other, specimens_.size()) ||
              IsSameTest(other, one, specimens_.size()));
    };
    std::vector<std::pair<size_t, Notice>> refused;
    for (const size_t row : rows) {
      const auto other =
          std::find_if(rows.begin(), rows.end(), [&](size_t b) { return rivals(row, b); });
      if (other == rows.end()) continue;
      refused.emplace_back(
          row, NoticeOf(Warning{&messages::kRivalResults,
                                {{"own", kTestNames[outcomes_[row].result.test()]},
                                 {"line", rows_[*other].line},
                                 {"other", kTestNames[outcomes_[*other].result.test()]}}}));
    }
    for (const auto& [row, why] : refused) Refuse(row, why);
    std::erase_if(rows, [&](size_t row) { return !outcomes_[row].used(); });
  }

  void ReviewTests(const ReviewOptions& options) {
    const Recorded* person = subject_.person;
    StopResult unit = person == nullptr ? *subject_.stop : StopResult();
    if (person != nullptr) {
      specimens_ = person->specimens();
      unit.tests = {{person->person.test(), person->history, person->test()}};
    }
    std::vector<size_t> open;
    for (const size_t row : own_) {
      v1::LabResult& result = outcomes_[row].result = ResultOf(rows_[row], options);
      if (result.test() == v1::TEST_PENDING) continue;  // It never undoes a result.
      absl::StatusOr<bool> news = person == nullptr ? ChooseRetest(options, result) : true;
      if (rows_[row].positive > 1U) news = MakeError(messages::kOneResultEach);
      const UnitTest& test = unit.tests[result.retest()];
      if (news.value_or(false)) news = ChooseTestName(test.history, test.result, result);
      if (!news.ok()) Refuse(row, NoticeOf(news.status()));
      if (news.value_or(false)) open.push_back(row);
    }
    RefuseRivals(open);
    std::erase_if(open, [&](size_t row) {
      const v1::LabResult& result = outcomes_[row].result;
      std::vector<LabEntry>& history = unit.tests[result.retest()].history;
      if (!IsNews(result, history, specimens_.size())) return true;
      AddToHistory({result, ""}, specimens_.size(), history);
      return false;
    });
    if (!open.empty()) Describe(open, unit);
  }

  void Describe(const std::vector<size_t>& changes, StopResult& unit) {
    const v1::CaseDefinition& definition = subject_.team->results.case_definition;
    const Recorded* person = subject_.person;
    v1::Test now = v1::TEST_PENDING;
    if (person != nullptr) {
      now = ConcludeTest(person->person.test(), specimens_, unit.tests[0].history, definition);
    } else {
      ConcludeTests(definition, unit);
      now = TestOfCounts(*unit.counts());
    }
    std::set<std::string> positives;
    for (const UnitTest& test : unit.tests) {
      for (const LabEntry& entry : test.history) {
        if (!entry.withdrawn && entry.result.test() == v1::TEST_POSITIVE)
          positives.insert(entry.result.test_name());
      }
    }
    for (const size_t row : changes) {
      RowOutcome& outcome = outcomes_[row];
      outcome.kind = RowKind::kChange;
      outcome.team = subject_.team->journal->team();
      outcome.before = person != nullptr ? LabResultText(person->test())
                                         : LabCountsText(subject_.stop->counts());
      outcome.after = person != nullptr ? LabResultText(now) : LabCountsText(unit.counts());
      if (now == v1::TEST_POSITIVE && outcome.result.test() != v1::TEST_POSITIVE) {
        outcome.why = NoticeOf(positives.empty() ? Warning{&messages::kCaseByTeamTest}
                                                 : Warning{&messages::kCaseByOtherTest,
                                                           {{"tests", NamesOfTests(positives)}}});
      }
    }
  }

  LabSubject subject_;
  const std::vector<LabRow>& rows_;
  std::vector<size_t> own_;
  std::vector<RowOutcome>& outcomes_;
  std::vector<std::string> specimens_;
};

}  // namespace

std::vector<RowOutcome> ReviewRows(const LabMatcher& matcher, const std::vector<LabRow>& rows,
                                   const ReviewOptions& options) {
  std::vector<RowOutcome> outcomes(rows.size());
  std::unordered_map<const void*, std::pair<LabSubject, std::vector<size_t>>> by_subject;
  for (size_t i = 0; i < rows.size(); ++i) {
    const LabRow& row = rows[i];
    if (!row.fault.text.empty()) {
      outcomes[i] = {RowKind::kUnreadable, row.fault};
    } else if (row.words && !row.test) {
      outcomes[i] = {RowKind::kUnreadable,
                     NoticeOf(Warning{&messages::kUnknownResult, {{"words", *row.words}}})};
    } else if (const absl::StatusOr<LabSubject> subject = matcher.Match(row); !subject.ok()) {
      outcomes[i] = {
          absl::IsNotFound(subject.status()) ? RowKind::kUnmatched : RowKind::kConflicting,
          NoticeOf(subject.status())};
    } else if (row.words && subject->stop != nullptr && subject->stop->tests.empty()) {
      outcomes[i] = {RowKind::kConflicting, NoticeOf(Warning{&messages::kPsuNeedsCount})};
    } else {
      auto& group = by_subject[subject->Identity()];
      group.first = *subject;
      group.second.push_back(i);
    }
  }
  // People with retests come last. If the file repeats others' old results, it may repeat theirs.
  ReviewOptions knowing = options;
  for (const bool retested : {false, true}) {
    for (const auto& entry : by_subject) {
      const auto& [subject, own] = entry.second;
      SubjectReview review(subject, rows, own, outcomes);
      if (review.AwaitsRetest() != retested) continue;
      review.Review(knowing);
      knowing.may_repeat |= !retested && std::all_of(own.begin(), own.end(), [&](size_t row) {
        return outcomes[row].kind == RowKind::kUnchanged && IsDefinite(outcomes[row].result.test());
      });
    }
  }
  return outcomes;
}

}  // namespace caravan
