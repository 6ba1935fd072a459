// From all of a person's test results to one.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/people/people.h"

namespace caravan {

// In a case definition, the result that the team entered.
constexpr char kFieldTestName[] = "field";

// Positive or negative, and not pending or without a result.
inline bool IsDefinite(v1::Test test) { return test >= v1::TEST_NEGATIVE; }

// In a case definition "xpert" names the tests "xpert" and "xpert ultra".
bool NamesTest(const std::string& name, const std::string& test_name);

// The result of a unit that is one person, and back.
v1::Test TestOfCounts(const v1::Counts& counts);
v1::Counts CountsOfTest(v1::Test test);

// Whether both speak of one run of one test of a person who has that many specimens, so that
// `later` would correct `earlier`.
bool IsSameTest(const v1::LabResult& later, const v1::LabResult& earlier, size_t specimens);

// Appends `entry`, and marks what it withdraws. One with no result withdraws nothing unasked.
void AddToHistory(LabEntry entry, size_t specimens, std::vector<LabEntry>& history);

// Whether a positive or negative result of the laboratory's stands. It then beats the team's.
bool HasDefiniteResult(const std::vector<LabEntry>& history);

// Positive if the results make a case. Otherwise pending while a specimen, or a test that could
// still make one, is out.
v1::Test ConcludeTest(v1::Test field_test, const std::vector<std::string>& specimens,
                      const std::vector<LabEntry>& history, const v1::CaseDefinition& definition);

// Whether the laboratory has said nothing yet of one of the person's specimens.
bool IsUnreported(const std::string& specimen, const std::vector<LabEntry>& history);

}  // namespace caravan
