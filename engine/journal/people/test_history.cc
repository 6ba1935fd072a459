#include "engine/journal/people/test_history.h"

#include <algorithm>
#include <map>

namespace caravan {
namespace {

using ResultCounts = std::array<int, kTestNames.size()>;  // By v1::Test.
using CountsByTest = std::map<std::string, ResultCounts>;

// Positive if the way is met, pending if results still to come could meet it, not collected if
// only failed tests stand in its way, and else negative.
v1::Test JudgeWay(const v1::CaseDefinition::Way& way, const CountsByTest& found) {
  bool met = true;
  bool open = true;
  bool unknown = true;
  for (const std::string& name : way.tests()) {
    const auto needed = static_cast<int>(std::count(way.tests().begin(), way.tests().end(), name));
    ResultCounts counts = {};
    for (const auto& test : found) {
      for (size_t i = 0; i < counts.size() && NamesTest(name, test.first); ++i)
        counts[i] += test.second[i];
    }
    const int positive = counts[v1::TEST_POSITIVE];
    const int failed = counts[v1::TEST_NOT_COLLECTED];
    const int reported = positive + counts[v1::TEST_NEGATIVE] + failed;
    const int to_come = name == kFieldTestName ? 0 : std::max(0, needed - reported);
    met &= positive >= needed;
    open &= positive + to_come >= needed;
    unknown &= positive + to_come + failed >= needed;
  }
  if (met) return v1::TEST_POSITIVE;
  if (open) return v1::TEST_PENDING;
  return unknown ? v1::TEST_NOT_COLLECTED : v1::TEST_NEGATIVE;
}

bool AnySpecimenIsOut(const std::vector<std::string>& specimens,
                      const std::vector<LabEntry>& history) {
  return std::any_of(specimens.begin(), specimens.end(),
                     [&](const std::string& label) { return IsUnreported(label, history); });
}

}  // namespace

bool IsUnreported(const std::string& specimen, const std::vector<LabEntry>& history) {
  return std::none_of(history.begin(), history.end(), [&](const LabEntry& entry) {
    return entry.result.specimen().empty() || entry.result.specimen() == specimen;
  });
}

bool NamesTest(const std::string& name, const std::string& test_name) {
  return (" " + test_name + " ").find(" " + name + " ") != std::string::npos;
}

v1::Test TestOfCounts(const v1::Counts& counts) {
  if (counts.positive() > 0) return v1::TEST_POSITIVE;
  if (counts.pending() > 0) return v1::TEST_PENDING;
  return counts.not_collected() > 0 ? v1::TEST_NOT_COLLECTED : v1::TEST_NEGATIVE;
}

v1::Counts CountsOfTest(v1::Test test) {
  v1::Counts counts;
  counts.set_examined(1);
  counts.set_positive(test == v1::TEST_POSITIVE ? 1 : 0);
  counts.set_pending(test == v1::TEST_PENDING ? 1 : 0);
  counts.set_not_collected(test == v1::TEST_NOT_COLLECTED ? 1 : 0);
  return counts;
}

bool IsSameTest(const v1::LabResult& later, const v1::LabResult& earlier, size_t specimens) {
  const bool same_specimen = later.specimen() == earlier.specimen() || later.specimen().empty() ||
                             (earlier.specimen().empty() && specimens <= 1);
  // Format version 1 kept one final result for each person, which any later one replaced.
  const bool same_name = later.test_name() == earlier.test_name() || !earlier.has_words();
  const bool same_run =
      later.run() == earlier.run() || later.run().empty() || earlier.run().empty();
  return same_specimen && same_name && same_run;
}

void AddToHistory(LabEntry entry, size_t specimens, std::vector<LabEntry>& history) {
  if (IsDefinite(entry.result.test()) || entry.result.withdraws()) {
    for (LabEntry& earlier : history)
      earlier.withdrawn |= IsSameTest(entry.result, earlier.result, specimens);
  }
  history.push_back(std::move(entry));
}

bool HasDefiniteResult(const std::vector<LabEntry>& history) {
  return std::any_of(history.begin(), history.end(), [](const LabEntry& entry) {
    return !entry.withdrawn && IsDefinite(entry.result.test());
  });
}

v1::Test ConcludeTest(v1::Test field_test, const std::vector<std::string>& specimens,
                      const std::vector<LabEntry>& history, const v1::CaseDefinition& definition) {
  if (history.empty() && (field_test != v1::TEST_POSITIVE || definition.ways().empty()))
    return field_test;
  CountsByTest found;
  ResultCounts all = {};
  for (const LabEntry& entry : history) {
    if (entry.withdrawn) continue;
    ++found[entry.result.test_name()][entry.result.test()];
    ++all[entry.result.test()];
  }
  if (IsDefinite(field_test)) {
    ++found[kFieldTestName][field_test];
    if (!HasDefiniteResult(history)) ++all[field_test];
  }
  ResultCounts ways = {};
  for (const v1::CaseDefinition::Way& way : definition.ways()) ++ways[JudgeWay(way, found)];
  const bool any_positive = all[v1::TEST_POSITIVE] > 0;
  if (definition.ways().empty() ? any_positive : ways[v1::TEST_POSITIVE] > 0)
    return v1::TEST_POSITIVE;
  if ((any_positive && ways[v1::TEST_PENDING] > 0) ||
      (!history.empty() && AnySpecimenIsOut(specimens, history)))
    return v1::TEST_PENDING;
  const bool unknown =
      any_positive ? ways[v1::TEST_NOT_COLLECTED] > 0 : all[v1::TEST_NEGATIVE] == 0;
  return unknown ? v1::TEST_NOT_COLLECTED : v1::TEST_NEGATIVE;
}

}  // namespace caravan
