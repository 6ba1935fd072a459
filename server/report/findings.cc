#include "server/report/findings.h"

#include <cmath>

#include "engine/journal/fold/names.h"
#include "server/report/suppression.h"

namespace caravan {

std::string Findings::TeamLabel(const std::string& id) const {
  for (const TeamState& team : teams) {
    if (team.journal->team() == id) return TeamName(*team.journal, Say("Team"));
  }
  return id;
}

std::optional<double> Findings::Disclosed(double count) const {
  if (IsSmallCount(count, hiding.below)) return std::nullopt;
  return hiding.rounds ? std::round(count / hiding.below) * hiding.below : count;
}

std::string Findings::People(uint64_t count) const {
  const std::optional<double> shown = Disclosed(static_cast<double>(count));
  if (!shown) return Say("fewer than {count} people", {{"count", Whole(hiding.below)}});
  return language.Plural(std::llround(*shown), "{count} person", "{count} people");
}

std::string Findings::Share(double part, double whole) const {
  const std::optional<double> above = Disclosed(part);
  const std::optional<double> under = Disclosed(whole);
  if (!above || !under) return kHiddenMark;
  return *under == 0 ? kNoFigure : language.Percent(*above / *under, 1);
}

std::string Findings::Rate(std::optional<double> share) const {
  if (!share) return kNoFigure;
  const double rate = 1e5 * (hiding.active() ? TwoDigits(*share) : *share);
  if (rate != 0 && std::abs(rate) < 1) return language.Number(rate, 3);
  return language.Number(rate, hiding.active() && std::abs(rate) > 9.95 ? 0 : 1);
}

std::string Findings::Total(std::optional<double> cases) const {
  if (!cases) return kNoFigure;
  return Whole(hiding.active() ? TwoDigits(*cases) : *cases);
}

std::string Findings::Range(const std::string& lower, const std::string& upper) const {
  if (lower == kNoFigure) return kNoFigure;
  return Say("{lower} to {upper}", {{"lower", lower}, {"upper", upper}});
}

}  // namespace caravan
