#include "server/output/wave_text.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/support/text.h"

namespace caravan {

std::string WaveStatusText(const WaveStatus& status) {
  std::string text = absl::StrCat("Waves drawn: ", status.drawn, " of ", status.sizes.size(), ". ");
  if (!status.next) return text + "No more will come.\n";
  return absl::StrCat(
      text, "Wave ", *status.next, " will have ", Counted(status.sizes[status.drawn], "PSU"), ".\n",
      status.by_screening ? "Screening results" : "Results",
      " in hand: ", Counted(status.results, "PSU"),
      ". Still out: ", status.to_visit + status.pending, " (", status.to_visit,
      " not back from the teams, and ", status.pending, " waiting for the laboratory).\n");
}

std::string DrawnWaveText(const DrawnWave& drawn) {
  const char* delivery =
      "Tablets learn of it at their next sync. For a team with no link, `caravan bundle` makes a "
      "file.\n";
  if (drawn.psus == 0)
    return absl::StrCat("The survey ends with wave ", drawn.wave, ".\n", delivery);
  std::string text = absl::StrCat("Drew wave ", drawn.wave, drawn.last ? ", the last" : "", ": ",
                                  Counted(drawn.psus, "PSU"), ".\n");
  for (const TeamStops& team : drawn.teams) {
    absl::StrAppend(&text, "  ", team.team, ": ",
                    team.psus.empty() ? "none" : absl::StrJoin(team.psus, ", "), "\n");
  }
  return text + delivery;
}

}  // namespace caravan
