#include "server/guide/saved_draft.h"

#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "engine/journal/sync/crypto.h"
#include "engine/support/status.h"
#include "server/guide/messages.h"
#include "server/store/messages.h"

namespace caravan {
namespace {

// All of the draft's settings start with "draft".
constexpr char kDraftTextSetting[] = "draft_text";
constexpr char kDraftReasonsPrefix[] = "draft_reasons_";
constexpr char kPlanReasonsSetting[] = "plan_reasons";

constexpr size_t kMostDraftBytes = 1 << 20;
constexpr int64_t kFreePagesKept = 256;

absl::Status WriteWhileUnplanned(Survey& survey, absl::FunctionRef<absl::Status()> work) {
  return survey.database().Write(
      [&] { return survey.NeedPlan().ok() ? MakeError(messages::kPlanFrozen) : work(); });
}

}  // namespace

absl::StatusOr<SavedDraft> ReadSavedDraft(Survey& survey) {
  ASSIGN_OR_RETURN(const auto text, GetSetting(survey.database(), kDraftTextSetting));
  return SavedDraft{text.value_or("")};
}

absl::Status SaveDraftText(Survey& survey, const std::string& text,
                           const std::vector<std::string>& file_ids) {
  if (text.size() > kMostDraftBytes) return MakeError(messages::kBadDraft);
  return WriteWhileUnplanned(survey, [&]() -> absl::Status {
    RETURN_IF_ERROR(PutSetting(survey.database(), kDraftTextSetting, text));
    return survey.database().Run("DELETE FROM draft_files WHERE instr(?, id) = 0",
                                 {absl::StrJoin(file_ids, " ")});
  });
}

absl::StatusOr<SavedFile> SaveDraftFile(Survey& survey, const NamedFile& file) {
  SavedFile saved = {absl::BytesToHexString(Hash({"draft file", file.bytes})), file.name};
  RETURN_IF_ERROR(WriteWhileUnplanned(survey, [&] {
    return survey.database().Run("INSERT OR IGNORE INTO draft_files VALUES (?, ?)",
                                 {saved.id, Blob{file.bytes}});
  }));
  return saved;
}

absl::StatusOr<NamedFile> ReadDraftFile(Survey& survey, const SavedFile& saved) {
  ASSIGN_OR_RETURN(auto bytes, survey.database().Bytes("SELECT bytes FROM draft_files WHERE id = ?",
                                                       {saved.id}));
  if (!bytes) return MakeError(messages::kSavedFileGone, {{"name", saved.name}});
  return NamedFile{saved.name, *std::move(bytes)};
}

std::string RecommendationBasis(const Frame& frame, const PlanOptions& options) {
  const Json basis = {
      options.design,
      options.size,
      options.teams,
      options.take,
      options.budget.value_or(0),
      absl::StrCat(options.expected_prevalence.value_or(0), " ", options.threshold.value_or(0)),
      options.fixed.balance,
      options.fixed.equal,
      options.fixed.allocation == "neyman",
      options.waves.count.value_or(0),
      options.waves.focus.value_or(-1),
      options.stratum_sizes,
      frame.population,
      frame.stratum,
      frame.ruled_out};
  return absl::BytesToHexString(Hash({JsonText(basis)}));
}

absl::Status KeepReasons(Survey& survey, const std::string& basis,
                         const std::vector<Notice>& reasons) {
  return WriteWhileUnplanned(survey, [&] {
    return PutSetting(survey.database(), kDraftReasonsPrefix + basis, JsonText(ToJson(reasons)));
  });
}

absl::Status CloseDraft(Survey& survey, const std::string& basis) {
  Database& database = survey.database();
  RETURN_IF_ERROR(database.Run("UPDATE settings SET name = ? WHERE name = ?",
                               {kPlanReasonsSetting, kDraftReasonsPrefix + basis}));
  RETURN_IF_ERROR(database.Run("DELETE FROM settings WHERE name GLOB 'draft_*'"));
  RETURN_IF_ERROR(database.Run("DELETE FROM draft_files"));
  // Or every backup would carry the room that a road map took. Without this nothing is lost.
  ASSIGN_OR_RETURN(const int64_t free_pages, database.Integer("PRAGMA freelist_count"));
  if (free_pages > kFreePagesKept) database.Script("VACUUM").IgnoreError();
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Notice>> ReasonsOfPlan(Survey& survey) {
  ASSIGN_OR_RETURN(const auto text, GetSetting(survey.database(), kPlanReasonsSetting));
  const Json stored = Json::parse(text.value_or("[]"), nullptr, false);
  std::vector<Notice> reasons;
  if (!stored.is_array()) return reasons;
  for (const Json& one : stored)
    reasons.push_back({one.value("code", ""), one.value("values", Json()), one.value("text", "")});
  return reasons;
}

}  // namespace caravan
