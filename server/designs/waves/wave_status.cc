#include "server/designs/waves/wave_status.h"

#include <algorithm>

#include "server/analysis/known_results.h"
#include "server/designs/waves/wave_plan.h"

namespace caravan {
namespace {

constexpr WarningKind kWaveDrawnTwice = {
    "wave_drawn_twice",
    "wave {wave} was drawn twice, as after a restore from a backup. Only one draw counts, and "
    "stops that were made under the other are in quarantine. Every tablet must sync, or get a new "
    "file, before it goes on"};

}  // namespace

WaveStatus StatusOfWaves(const std::vector<TeamState>& teams) {
  const Route& first = teams.front().journal->route();
  WaveStatus status;
  status.sizes = WaveTotals(teams.front().plan());
  status.drawn = first.plan().waves.drawn;
  if (first.expects_wave()) status.next = status.drawn + 1;
  status.by_screening = teams.front().plan().screening_triggers();
  for (const TeamState& team : teams) {
    const Route& route = team.journal->route();
    status.to_visit += route.open_count();
    for (size_t i = 0; i < route.visits().size(); ++i) {
      status.started |= route.plan().legs[route.visits()[i].stop.leg].wave + 1 == status.drawn;
      if (KnownAt(team, i, status.by_screening)) {
        ++status.results;
      } else {
        ++(team.results.stops[i].counts() == nullptr ? status.unreachable : status.pending);
      }
    }
  }
  return status;
}

uint32_t FinishedWaves(const std::vector<TeamState>& teams) {
  uint32_t finished = teams.front().journal->plan().waves.drawn;
  for (const TeamState& team : teams) {
    if (const std::optional<Stop> open = team.journal->route().current())
      finished = std::min(finished, team.journal->plan().legs[open->leg].wave);
  }
  return finished;
}

void WarnOfWavesDrawnTwice(const std::vector<TeamState>& teams, Warnings& warnings) {
  for (const uint32_t wave : teams.front().journal->plan().waves.drawn_twice)
    warnings.push_back({&kWaveDrawnTwice, {{"wave", wave}}});
}

}  // namespace caravan
