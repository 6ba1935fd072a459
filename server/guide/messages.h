// The errors of guided planning, of its draft, and of rehearsals.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kGuideNeedsPrevalence = {
    "guide_needs_prevalence",
    "give the expected prevalence as cases per 100,000 people, above 0 and below 100,000"};
inline constexpr ErrorKind kGuideBadPrecision = {
    "guide_bad_precision", "give the precision as a percentage from 1 to 100"};
inline constexpr ErrorKind kGuideBadParticipation = {
    "guide_bad_participation", "give the share who take part as a percentage from 1 to 100"};
inline constexpr ErrorKind kGuideBadInvited = {
    "guide_bad_invited",
    "give the people to invite in each PSU as 1 or more, or leave it empty to invite everyone"};
inline constexpr ErrorKind kGuideNeedsFunds = {"guide_needs_funds",
                                               "give the budget of the whole survey"};
inline constexpr ErrorKind kGuideFundsTooSmall = {
    "guide_funds_too_small",
    "the budget is too small: the fixed cost and the smallest possible survey, of {psus|PSU}, come "
    "to {least|,}. Raise the budget, or check the costs"};
inline constexpr ErrorKind kGuideNeedsCosts = {
    "guide_needs_costs", "to plan from a budget, give a cost for each PSU or for each person"};
inline constexpr ErrorKind kGuideTooManyPsus = {
    "guide_too_many_psus",
    "this would take {psus|,} PSUs, and guided planning goes up to {most|,}. Invite more people in "
    "each PSU, ask for less precision, or choose the design yourself under the advanced options"};
inline constexpr ErrorKind kGuideTooManyTeams = {
    "guide_too_many_teams", "the frame has only {psus|PSU}; use no more teams than that"};
inline constexpr ErrorKind kSavedFileGone = {
    "saved_file_gone",
    "{name} is no longer in the draft, perhaps because someone else changed it; choose the file "
    "again"};
inline constexpr ErrorKind kBadDraft = {"bad_draft", "the draft cannot be read; reload the page"};

inline constexpr ErrorKind kNoRehearsal = {"no_rehearsal", "this survey has no rehearsal under way",
                                           absl::StatusCode::kNotFound};
inline constexpr ErrorKind kRehearsalUnderWay = {
    "rehearsal_under_way", "a rehearsal is under way already; end it before you start another",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kRehearsalOfRehearsal = {
    "rehearsal_of_rehearsal", "this is itself a rehearsal; go to the real survey",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kRehearsalWouldReveal = {
    "rehearsal_would_reveal",
    "this plan's map holds the positions that were drawn, so a copy would show them. To train "
    "teams, plan a separate survey from the same frame",
    absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kImportOfRehearsal = {
    "import_of_rehearsal",
    "this file was exported from a rehearsal, whose records cannot enter the real survey"};
inline constexpr ErrorKind kRehearsalEnded = {
    "rehearsal_ended",
    "this tablet's rehearsal has ended; ask the coordinator for an invitation to the real survey",
    absl::StatusCode::kPermissionDenied};

}  // namespace caravan::messages
