// The errors of answers. The app words each in its own languages.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kBadAnswerText = {"bad_answer_text",
                                             "give each answer as NAME=VALUE, in UTF-8"};
inline constexpr ErrorKind kNoSuchQuestion = {
    "no_such_question",
    "version {version} of form {form} has no question \"{question}\"; check its name"};
inline constexpr ErrorKind kBadRepeatPosition = {
    "bad_repeat_position",
    "{question} is in {repeats|repeat}; give its position in each, from [1] to [{most}]"};
inline constexpr ErrorKind kLongAnswer = {"long_answer",
                                          "shorten the answer to {question} to {most|,} bytes"};
inline constexpr ErrorKind kLongAnswers = {
    "long_answers", "the answers take over {most|,} bytes together; shorten the longest"};
inline constexpr ErrorKind kBadAnswer = {
    "bad_answer",
    "the answer to {question} must be {expected|integer=a whole number|number=a number|date=a "
    "date, as 2026-01-31|choice=the name of one of its choices}"};
inline constexpr ErrorKind kBadFeed = {"bad_feed",
                                       "the form gives \"{given}\" as the person's {field}, which "
                                       "cannot be; check the answer, or have the form revised"};
inline constexpr ErrorKind kOtherPsu = {"other_psu",
                                        "person {person} is in PSU {psu}; fill the form there",
                                        absl::StatusCode::kFailedPrecondition};
inline constexpr ErrorKind kNotFilled = {
    "not_filled", "form {form} is not filled for {id}; check the id", absl::StatusCode::kNotFound};
inline constexpr ErrorKind kAlreadyFilled = {"already_filled",
                                             "form {form} is already filled for {id}; check the id",
                                             absl::StatusCode::kAlreadyExists};
inline constexpr ErrorKind kNoSuchForm = {
    "no_such_form", "there is no form \"{form}\"; check its id", absl::StatusCode::kNotFound};
inline constexpr ErrorKind kNewerForm = {
    "newer_form",
    "this tablet lacks that version of form {form}; sync, or read a file from a tablet that has it",
    absl::StatusCode::kFailedPrecondition};

}  // namespace caravan::messages
