// The steps of the fold that concern one person or one PSU. KeptFold repeats them after a record.
#pragma once

#include <string>

#include "engine/journal/fold/results.h"

namespace caravan {

bool IsInvited(const v1::Plan& plan, const PsuPeople& psu, const v1::Person& person);

// Tells of those whom the PSU's draws leave out of the estimate.
void CheckSample(const v1::Plan& plan, const std::string& id, const PsuPeople& psu,
                 Warnings& warnings);

// Sets the person's result from `field_test` and their laboratory history.
void ConcludePerson(v1::Test field_test, const std::vector<std::string>& specimens,
                    const v1::CaseDefinition& definition, Recorded& recorded, Warnings& warnings);

// Gives a stop that was closed from its people their present counts, unless the laboratory has
// given it others.
void FollowPeople(const PsuPeople& people, StopResult& stop, Warnings& warnings);

// How a laboratory's result names whom it is for.
std::string SpecimenSubject(const std::string& label);
std::string PersonSubject(const std::string& psu, const std::string& id);

}  // namespace caravan
