// From a filled form to the events that record it, and what it feeds into its person.
#pragma once

#include <string>
#include <vector>

#include "engine/journal/people/people_index.h"
#include "engine/journal/people/person_fields.h"

namespace caravan {

// The field that a question may feed under that key; null if there is none.
const PersonField* FindFedField(const std::string& key);

// The answers, which replace any that are known; then the person, if they feed a change or the
// person is not known yet. `texts` are as ParseAnswers() takes them.
absl::StatusOr<std::vector<v1::Event>> ComposeAnswerEvents(
    const v1::Plan& plan, const Results& results, const PeopleIndex& index,
    const FormVersion& version, const std::string& psu, const std::string& subject,
    const std::vector<std::string>& texts);

// Withdraws the answers to one form. What they fed stays in the person's record.
absl::StatusOr<v1::Event> ComposeWithdrawal(const Results& results, const AnswerBook::Key& key);

// Appends the events by which a person's answers follow them to another id or PSU, or go with them
// when they are removed.
void FollowPerson(const Results& results, const v1::Person& before, const v1::Person& after,
                  std::vector<v1::Event>& events);

// Null unless that person is in that PSU.
const Recorded* PersonIn(const Results& results, const std::string& psu, const std::string& id);
// Whether the PSU has the person or the household that `form` would be filled for.
bool HasSubject(const Results& results, const v1::Form& form, const std::string& psu,
                const std::string& id);
// The ids of those for whom it is expected.
std::vector<std::string> InvitedSubjects(const v1::Plan& plan, const Results& results,
                                         const v1::Form& form, const std::string& psu);

// Of answers that disagree, or that belong to nobody. Only those of `psu`, unless it is empty.
Warnings DoubtAnswers(const Results& results, const std::string& psu);

}  // namespace caravan
