#include "engine/sampling/legs.h"

#include <algorithm>
#include <numeric>

#include "engine/sampling/allocation.h"
#include "engine/sampling/messages.h"
#include "engine/sampling/proportional.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

// How many of the PSUs in `rest` come nearest to a sample of `take`, leaving enough for `left`.
size_t LengthFor(std::span<const double> rest, uint32_t take, uint32_t left) {
  if (left == 0) return rest.size();
  size_t length = 0;
  for (double sum = 0; length < rest.size() && sum + rest[length] / 2 < take; ++length) {
    sum += rest[length];
  }
  return std::clamp<size_t>(length, take, rest.size() - left);
}

}  // namespace

absl::StatusOr<std::vector<uint32_t>> Workloads(uint32_t size, uint32_t teams) {
  if (teams == 0 || teams > size) {
    return MakeError(messages::kTooManyTeams, {{"size", size}, {"teams", teams}});
  }
  std::vector<uint32_t> workloads(teams, size / teams);
  for (uint32_t team = 0; team < size % teams; ++team) ++workloads[team];
  return workloads;
}

absl::StatusOr<std::vector<LegCut>> CutIntoLegs(std::span<const double> populations,
                                                std::span<const uint32_t> stratum_lengths,
                                                uint32_t size, uint32_t teams) {
  ASSIGN_OR_RETURN(const std::vector<uint32_t> sizes,
                   AllocateInProportion(populations, stratum_lengths, size));
  return CutStrataIntoLegs(populations, stratum_lengths, sizes, teams);
}

absl::StatusOr<std::vector<LegCut>> CutStrataIntoLegs(std::span<const double> populations,
                                                      std::span<const uint32_t> stratum_lengths,
                                                      std::span<const uint32_t> sizes,
                                                      uint32_t teams) {
  const uint32_t size = std::accumulate(sizes.begin(), sizes.end(), 0U);
  ASSIGN_OR_RETURN(const std::vector<uint32_t> workloads, Workloads(size, teams));

  std::vector<LegCut> legs;
  uint32_t team = 0;
  uint32_t room = workloads[0];
  size_t begin = 0;
  for (uint32_t stratum = 0; stratum < sizes.size(); ++stratum) {
    ASSIGN_OR_RETURN(
        const std::vector<double> whole,
        ProportionalToSize(populations.subspan(begin, stratum_lengths[stratum]), sizes[stratum]));
    std::span<const double> rest = whole;
    for (uint32_t left = sizes[stratum]; left > 0;) {
      if (room == 0) room = workloads[++team];
      const uint32_t take = std::min(left, room);
      left -= take;
      room -= take;
      const size_t length = LengthFor(rest, take, left);
      ASSIGN_OR_RETURN(std::vector<double> probabilities,
                       ProportionalToSize(populations.subspan(begin, length), take));
      legs.push_back({team, stratum, take, begin, std::move(probabilities)});
      begin += length;
      rest = rest.subspan(length);
    }
  }
  return legs;
}

}  // namespace caravan
