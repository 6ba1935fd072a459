#include "server/guide/rehearsal.h"

#include <filesystem>

#include "absl/strings/escaping.h"
#include "absl/strings/str_split.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/admin/server_address.h"
#include "server/field/survey_forms.h"
#include "server/guide/messages.h"
#include "server/guide/rehearsal_plan.h"
#include "server/maps/base_map.h"

namespace caravan {
namespace {

// In the real survey.
constexpr char kRehearsalIdSetting[] = "rehearsal_id";
constexpr char kRehearsalStartSetting[] = "rehearsal_started";
constexpr char kRehearsalKeysSetting[] = "rehearsal_keys";
// In the rehearsal: the name of the real survey's file, in the same folder.
constexpr char kRehearsalHostSetting[] = "rehearsal_of";

constexpr size_t kRehearsalKeysKept = 20;

// Each has a name of its own, since a server may still hold the one before it open.
std::string RehearsalPath(Survey& survey, absl::string_view id) {
  return std::filesystem::path(survey.database().path())
      .replace_extension(absl::StrCat(".rehearsal-", absl::BytesToHexString(id), ".db"));
}

void RemoveRehearsalFiles(const std::string& path) {
  std::error_code absent;
  for (const char* ending : {"", "-wal", "-shm"}) std::filesystem::remove(path + ending, absent);
  std::filesystem::remove(BaseMapPath(path), absent);
}

// The questionnaires that were added or revised after the plan was frozen.
absl::Status CopyLaterForms(Survey& real, Survey& rehearsal) {
  FormLibrary forms;
  RETURN_IF_ERROR(real.ReadTeams([&](const std::vector<TeamState>& teams) {
    forms = FormsOf(teams);
    return absl::OkStatus();
  }));
  return rehearsal.FoldThenWrite([&]() -> absl::Status {
    for (const std::string& team : rehearsal.plan().teams()) {
      ASSIGN_OR_RETURN(const TeamState state, rehearsal.Folded(team));
      ASSIGN_OR_RETURN(TeamJournal* const journal, rehearsal.Team(team));
      for (const FormVersion& version : forms.versions()) {
        if (state.results.forms.Find(version.hash) != nullptr) continue;
        RETURN_IF_ERROR(
            rehearsal.RecordAll(*journal, FormEvents(version.form.SerializeAsString())));
      }
    }
    return absl::OkStatus();
  });
}

absl::Status CheckNoRehearsal(Survey& survey) {
  ASSIGN_OR_RETURN(const RehearsalView view, ViewRehearsal(survey));
  return view.database ? MakeError(messages::kRehearsalUnderWay) : absl::OkStatus();
}

// Completes the new database, and then makes it the survey's rehearsal.
absl::Status AttachRehearsal(Survey& survey, absl::string_view actor, const std::string& id) {
  Database& database = survey.database();
  ASSIGN_OR_RETURN(const auto rehearsal,
                   Survey::Open({RehearsalPath(survey, id)}, &survey.environment()));
  RETURN_IF_ERROR(PutSetting(rehearsal->database(), kRehearsalHostSetting,
                             std::filesystem::path(database.path()).filename().string()));
  RETURN_IF_ERROR(CopyLaterForms(survey, *rehearsal));
  RETURN_IF_ERROR(CopyBoundaries(survey, *rehearsal));
  std::error_code no_links;  // On such a file system, the rehearsal has no base map.
  std::filesystem::create_symlink(std::filesystem::path(BaseMapPath(database.path())).filename(),
                                  BaseMapPath(RehearsalPath(survey, id)), no_links);
  return database.Write([&]() -> absl::Status {
    RETURN_IF_ERROR(CheckNoRehearsal(survey));
    ASSIGN_OR_RETURN(const auto earlier, GetSetting(database, kRehearsalKeysSetting));
    const std::string keys = rehearsal->key().public_key() + earlier.value_or("");
    RETURN_IF_ERROR(PutSetting(database, kRehearsalKeysSetting,
                               keys.substr(0, kRehearsalKeysKept * kKeyBytes)));
    RETURN_IF_ERROR(PutSetting(database, kRehearsalIdSetting, id));
    RETURN_IF_ERROR(
        PutSetting(database, kRehearsalStartSetting, UtcText(survey.environment().Now().unix_ms)));
    return survey.Audit(actor, "start rehearsal", absl::BytesToHexString(id));
  });
}

}  // namespace

absl::StatusOr<RehearsalView> ViewRehearsal(Survey& survey) {
  ASSIGN_OR_RETURN(const auto id, GetSetting(survey.database(), kRehearsalIdSetting));
  if (id.value_or("").empty()) return RehearsalView();
  // A backup has the setting without the file.
  const std::string path = RehearsalPath(survey, *id);
  std::error_code absent;
  if (!std::filesystem::exists(path, absent)) return RehearsalView();
  ASSIGN_OR_RETURN(const auto started, GetSetting(survey.database(), kRehearsalStartSetting));
  return RehearsalView{path, started};
}

absl::StatusOr<RehearsalView> StartRehearsal(Survey& survey, absl::string_view actor,
                                             absl::string_view mark) {
  RETURN_IF_ERROR(survey.NeedPlan());
  if (survey.plan().rehearsal()) return MakeError(messages::kRehearsalOfRehearsal);
  RETURN_IF_ERROR(CheckNoRehearsal(survey));
  ASSIGN_OR_RETURN(const FrozenPlan copy,
                   RehearsalPlan(survey, absl::StrCat(mark, " – ", survey.plan().name())));
  const std::string id = survey.environment().Secret(4);
  const std::string path = RehearsalPath(survey, id);
  RETURN_IF_ERROR(Survey::Create({path}, copy, survey.environment()));
  if (const absl::Status attached = AttachRehearsal(survey, actor, id); !attached.ok()) {
    RemoveRehearsalFiles(path);
    return attached;
  }
  return ViewRehearsal(survey);
}

absl::StatusOr<RehearsalView> EndRehearsal(Survey& survey, absl::string_view actor) {
  RehearsalView ended;
  RETURN_IF_ERROR(survey.database().Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(ended, ViewRehearsal(survey));
    if (!ended.database) return MakeError(messages::kNoRehearsal);
    RETURN_IF_ERROR(survey.database().Run("DELETE FROM settings WHERE name IN (?, ?)",
                                          {kRehearsalIdSetting, kRehearsalStartSetting}));
    return survey.Audit(actor, "end rehearsal", "");
  }));
  RemoveRehearsalFiles(*ended.database);
  return RehearsalView();
}

absl::StatusOr<std::vector<std::string>> RehearsalKeys(Survey& survey) {
  ASSIGN_OR_RETURN(const auto keys, GetSetting(survey.database(), kRehearsalKeysSetting));
  if (!keys) return std::vector<std::string>();
  return std::vector<std::string>(absl::StrSplit(*keys, absl::ByLength(kKeyBytes)));
}

absl::StatusOr<std::unique_ptr<Survey>> OpenRehearsalHost(Survey& survey) {
  ASSIGN_OR_RETURN(const auto name, GetSetting(survey.database(), kRehearsalHostSetting));
  ASSIGN_OR_RETURN(const auto served, LastServerAddress(survey));
  if (!name || served) return nullptr;
  return Survey::Open({std::filesystem::path(survey.database().path()).replace_filename(*name)},
                      &survey.environment());
}

}  // namespace caravan
