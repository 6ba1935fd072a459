// The ways in which people are divided for the table of groups.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "caravan/v1/plan.pb.h"
#include "engine/journal/fold/results.h"
#include "engine/journal/people/person_fields.h"
#include "server/forms/merged_questions.h"

namespace caravan {

// A value of one field. Values sort as a table should list them.
struct GroupValue {
  uint64_t rank = 0;
  std::string name;

  auto operator<=>(const GroupValue&) const =
      default;  // NOLINT(modernize-use-nullptr): a false alarm.
};

struct GroupMember {
  const std::string& team;
  const std::string& stratum;
  uint32_t stratum_number;
  const std::string& psu;
  const v1::Person* person;  // Null where only counts were kept.
  const Results& results;
};

struct Grouping {
  // Cells are divided by covariates and outcomes as they are by groups, but those make no table.
  enum class Use { kTable, kCovariate, kOutcome };

  std::string by;                   // Such as "sex" or "sex:age_band".
  bool asked = false;               // By --by.
  std::vector<std::string> fields;  // Its parts.
  std::vector<uint32_t> age_bands;  // The first age of each.
  Use use = Use::kTable;
  std::map<std::string, AnswerVariable> answers = {};  // The fields that are questions.

  GroupValue Of(const GroupMember& member) const;
};

// Sex, age band and, unless there are very many, stratum; then those of --by, --impute-from and
// --outcome. Requires that `forms` has their questions.
std::vector<Grouping> GroupingsOf(const v1::Analysis& choices, const FormLibrary& forms,
                                  size_t strata);

}  // namespace caravan
