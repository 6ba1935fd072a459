#include "server/records/naming.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "engine/support/text.h"
#include "server/intake/delimited.h"
#include "server/intake/text_folding.h"
#include "server/records/messages.h"

namespace caravan {
namespace {

constexpr int kMostNameCharacters = 40;

absl::Status CheckGivenName(absl::string_view name) {
  const auto characters =
      std::count_if(name.begin(), name.end(), [](char c) { return (c & 0xC0) != 0x80; });
  if (characters <= kMostNameCharacters && IsUtf8(name) && Printable(name) == name &&
      !absl::StrContains(name, '\n'))
    return absl::OkStatus();
  return MakeError(messages::kBadTeamName, {{"most", kMostNameCharacters}});
}

// A tablet's name is shown after its team's, so it need differ only within the team.
bool IsNameInUse(const SurveyNames& all, const std::string& team, const std::string& device,
                 absl::string_view name) {
  for (const TeamNames& names : all.teams) {
    if (device.empty() && names.team != team && FoldText(TeamName(names)) == FoldText(name))
      return true;
    for (const NamedTablet& tablet : names.tablets) {
      if (!device.empty() && names.team == team && tablet.device != device &&
          FoldText(tablet.name) == FoldText(name))
        return true;
    }
  }
  return false;
}

}  // namespace

absl::StatusOr<SurveyNames> ListNames(Survey& survey) {
  SurveyNames names;
  RETURN_IF_ERROR(survey.database().Read([&]() -> absl::Status {
    for (const std::string& team : survey.plan().teams()) {
      ASSIGN_OR_RETURN(const TeamJournal* const journal, survey.Team(team));
      names.teams.push_back(NamesOf(*journal));
    }
    return absl::OkStatus();
  }));
  return names;
}

absl::Status Rename(Survey& survey, absl::string_view actor, const std::string& team,
                    const std::string& device, absl::string_view name) {
  name = Trimmed(name);
  RETURN_IF_ERROR(CheckGivenName(name));
  return survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const SurveyNames all, ListNames(survey));
    if (!name.empty() && IsNameInUse(all, team, device, name))
      return MakeError(messages::kTeamNameTaken, {{"name", name}});
    ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(team));
    v1::Event event;
    v1::Naming& naming = *event.mutable_naming();
    naming.set_name(std::string(name));
    for (const Member& member : journal->membership().members) {
      if (ShortName(member.key()) == device) naming.set_device(member.key());
    }
    if (!device.empty() && naming.device().empty()) return MakeError(messages::kTabletNotInTeam);
    RETURN_IF_ERROR(survey.Record(*journal, std::move(event)));
    return survey.Audit(actor, "name",
                        absl::StrCat(team, device.empty() ? "" : ": tablet ", device, ": ", name));
  });
}

}  // namespace caravan
