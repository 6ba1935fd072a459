#include "server/admin/server_address.h"
#include "server/cli/commands.h"
#include "server/guide/rehearsal.h"

namespace caravan {
namespace {

absl::Status RunRehearsal(Program& program, Survey& survey, bool end) {
  if (end) {
    ASSIGN_OR_RETURN(const RehearsalView none, EndRehearsal(survey, TerminalUser()));
    return program.Print(ToJson(none), "The rehearsal has ended, and its records are deleted.\n");
  }
  ASSIGN_OR_RETURN(RehearsalView view, ViewRehearsal(survey));
  const bool fresh = !view.database;
  if (fresh) {
    ASSIGN_OR_RETURN(view, StartRehearsal(survey, TerminalUser(), "REHEARSAL"));
  }
  ASSIGN_OR_RETURN(const std::optional<ServerAddress> served, LastServerAddress(survey));
  const std::string path = view.database.value_or("");
  return program.Print(
      ToJson(view),
      absl::StrCat(fresh ? "The rehearsal is in " : "A rehearsal is under way already, in ", path,
                   ".\nThe survey's own server serves it too, with its dashboard at ",
                   served ? served->url : "", "/rehearsal/\nNext: `caravan invite ", path,
                   " --team team-1`.\n"));
}

}  // namespace

void AddRehearsalCommand(Program& program) {
  auto end = std::make_shared<bool>();
  AddSurveyCommand(program, "rehearsal",
                   "Copy the plan, with a seed and keys of its own, to train teams on", "",
                   [&program, end](Survey& survey) { return RunRehearsal(program, survey, *end); })
      .add_flag("--end", *end, "End the rehearsal, and delete its records");
}

}  // namespace caravan
