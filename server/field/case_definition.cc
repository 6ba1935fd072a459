#include "server/field/case_definition.h"

#include <algorithm>
#include <map>
#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "engine/journal/people/test_history.h"
#include "engine/support/status.h"
#include "server/field/messages.h"
#include "server/intake/lab_file.h"

namespace caravan {
namespace {

constexpr WarningKind kTestWithoutResults = {"case_test_without_results",
                                             "the case definition names the test \"{test}\", and "
                                             "no result has that name; the results' tests "
                                             "are {tests}"};

std::map<std::string, TestResults> CountTests(const Results& results) {
  std::map<std::string, TestResults> by_name;
  results.ForEachLabEntry([&](const std::string&, const std::string&, const LabEntry& entry) {
    if (entry.withdrawn) return;
    TestResults& test = by_name[entry.result.test_name()];
    ++test.results;
    test.positive += entry.result.test() == v1::TEST_POSITIVE ? 1 : 0;
  });
  return by_name;
}

}  // namespace

CaseDefinitionView ViewCaseDefinition(const std::vector<TeamState>& teams) {
  CaseDefinitionView view;
  std::map<std::string, TestResults> by_name;
  for (const TeamState& team : teams) {
    const auto tests = team.Derived("tests", [&] { return CountTests(team.results); });
    for (const auto& [name, own] : *tests) {
      TestResults& test = by_name[name];
      test.test = name;
      test.results += own.results;
      test.positive += own.positive;
    }
  }
  std::set<std::string> named;
  for (const v1::CaseDefinition::Way& way : teams.front().results.case_definition.ways()) {
    view.ways.push_back(absl::StrJoin(way.tests(), "+"));
    named.insert(way.tests().begin(), way.tests().end());
  }
  std::vector<std::string> known;
  for (const auto& [name, test] : by_name) {
    view.tests.push_back(test);
    known.push_back(name.empty() ? "(no name)" : name);
  }
  for (const std::string& name : named) {
    if (name != kFieldTestName && !known.empty() &&
        std::none_of(view.tests.begin(), view.tests.end(),
                     [&](const TestResults& test) { return NamesTest(name, test.test); }))
      view.warnings.push_back({&kTestWithoutResults, {{"test", name}, {"tests", known}}});
  }
  return view;
}

absl::Status SetCaseDefinition(Survey& survey, absl::string_view actor,
                               const std::vector<std::string>& ways) {
  v1::Event event;
  v1::CaseDefinition& definition = *event.mutable_lab_results()->mutable_case_definition();
  for (const std::string& text : ways) {
    v1::CaseDefinition::Way& way = *definition.add_ways();
    for (const absl::string_view name : absl::StrSplit(text, '+')) {
      way.add_tests(TestName(name));
      if (way.tests().rbegin()->empty()) return MakeError(messages::kUnnamedTest, {{"way", text}});
    }
  }
  return survey.database().Write([&]() -> absl::Status {
    RETURN_IF_ERROR(survey.NeedPlan());
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
      RETURN_IF_ERROR(survey.Record(*journal, event));
    }
    return survey.Audit(actor, "cases",
                        ways.empty() ? "any positive" : absl::StrJoin(ways, " or "));
  });
}

}  // namespace caravan
