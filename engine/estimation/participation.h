// Weights within a PSU, which make up for those who did not take part.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace caravan {

constexpr size_t kSexes = 3;  // Unknown, female, male.
constexpr std::array<const char*, 8> kAgeBands = {"0-14",  "15-24", "25-34", "35-44",
                                                  "45-54", "55-64", "65+",   "unknown"};
constexpr size_t kUnknownAge = kAgeBands.size() - 1;

size_t AgeBandOf(std::optional<uint32_t> age);

using BySexAndAge = std::array<std::array<double, kAgeBands.size()>, kSexes>;

// How many of the invited each participant stands for: invited / participants in their sex and age
// band. A band with no participant is shared among the others of its sex, and a sex with none among
// all, so the weights always add up to the invited. Requires a participant.
BySexAndAge ParticipationWeights(const BySexAndAge& invited, const BySexAndAge& participants);

}  // namespace caravan
