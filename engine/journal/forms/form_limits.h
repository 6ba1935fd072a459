// Bounds on questionnaires and their answers. docs/forms.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace caravan {

constexpr size_t kMaxFormFileBytes = 8 << 20;
constexpr size_t kMaxXFormBytes = 2 << 20;  // As tablets get it.
constexpr size_t kMaxFormRows = 20'000;     // In one sheet.
constexpr size_t kMaxFormCells = 500'000;
constexpr size_t kMaxQuestions = 2'000;
constexpr size_t kMaxGroupDepth = 10;
constexpr size_t kMaxLanguages = 30;
constexpr size_t kMaxFormNameBytes = 100;  // Of a form's id, a question or a group.
constexpr size_t kMaxExpressionBytes = 20'000;
constexpr size_t kMaxExpressionDepth = 100;

constexpr size_t kMaxForms = 20;           // In a survey.
constexpr size_t kMaxFormVersions = 100;   // Of all its forms together.
constexpr size_t kFormPartBytes = 48'000;  // So that a part fits in one event.

constexpr size_t kMaxAnswerBytes = 2'000;
constexpr size_t kMaxAnswersBytes = 60'000;  // Of one filled form, so that it fits in one event.
constexpr uint32_t kMaxRepeats = 500;

}  // namespace caravan
