#include "server/store/survey.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/escaping.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/maps/boundaries.h"
#include "server/maps/schema.h"
#include "server/records/schema.h"
#include "server/store/audit_log.h"
#include "server/store/encrypted_backup.h"
#include "server/store/messages.h"

namespace caravan {
namespace {

constexpr char kSurveySchemaV1[] = R"sql(
-- The encoded Plan (part 0) and each encoded Leg (leg + 1).
CREATE TABLE plan_parts (part INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
CREATE TABLE invitations (
  secret_hash BLOB PRIMARY KEY, team TEXT NOT NULL, role INTEGER NOT NULL,
  epoch INTEGER NOT NULL,  -- the team's when the code was made; a lead's code dies when it moves
  expires_ms INTEGER NOT NULL,
  claims BLOB  -- NULL until the code is used
) WITHOUT ROWID;
-- The last sync of each tablet, and under a team's name its last bundle.
CREATE TABLE contacts (
  device BLOB PRIMARY KEY, unix_ms INTEGER NOT NULL, clock_skew_ms INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TABLE accounts (name TEXT PRIMARY KEY, rank INTEGER NOT NULL, password TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE sessions (
  token_hash BLOB PRIMARY KEY, account TEXT NOT NULL, expires_ms INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TABLE audit (
  id INTEGER PRIMARY KEY, unix_ms INTEGER NOT NULL, actor TEXT NOT NULL, action TEXT NOT NULL,
  detail TEXT NOT NULL
);
)sql";

constexpr char kSurveySchemaV2[] = R"sql(
-- What the coordinator has said that a laboratory's words mean: a v1::Test.
CREATE TABLE result_meanings (words TEXT PRIMARY KEY, meaning INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE result_files (hash BLOB PRIMARY KEY) WITHOUT ROWID;
-- Rows of laboratory files that could not be used.
CREATE TABLE unsettled_rows (
  id INTEGER PRIMARY KEY, state TEXT NOT NULL,  -- open, settled or dismissed
  content TEXT NOT NULL, source TEXT NOT NULL, line INTEGER NOT NULL,
  meaning INTEGER NOT NULL,  -- a v1::Test, or -1
  kind INTEGER NOT NULL, why TEXT NOT NULL
);
CREATE INDEX unsettled_by_content ON unsettled_rows (content);
CREATE INDEX unsettled_by_state ON unsettled_rows (state);
)sql";

constexpr char kSurveySchemaV3[] = R"sql(
ALTER TABLE audit ADD COLUMN hash BLOB NOT NULL DEFAULT x'';
)sql";

constexpr char kDraftSchemaV4[] = R"sql(
-- The files of the dashboard's unfinished plan, by their hashes. Empty once a plan is frozen.
CREATE TABLE draft_files (id TEXT PRIMARY KEY, bytes BLOB NOT NULL);
)sql";

absl::Status StorePlan(Database& database, Environment& environment, const FrozenPlan& frozen,
                       absl::string_view actor) {
  return database.Write([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto earlier, GetSetting(database, "plan_hash"));
    if (earlier) return MakeError(messages::kPlanFrozen);
    for (size_t part = 0; part < frozen.parts.size(); ++part) {
      RETURN_IF_ERROR(
          database.Run("INSERT INTO plan_parts VALUES (?, ?)", {part, Blob{frozen.parts[part]}}));
    }
    RETURN_IF_ERROR(StoreBoundaries(database, frozen.boundaries));
    const std::string hash = PlanHash(frozen.parts[0]);
    RETURN_IF_ERROR(PutSetting(database, "plan_hash", hash));
    RETURN_IF_ERROR(PutSetting(database, "seed", frozen.seed));
    return AppendAudit(database,
                       {environment.Now().unix_ms, actor, "plan", absl::BytesToHexString(hash)});
  });
}

absl::Status FillSurvey(const StoreLocation& location, const FrozenPlan* frozen,
                        Environment& environment) {
  ASSIGN_OR_RETURN(const auto database, OpenStore(location, SurveyFormat(), IfAbsent::kCreate));
  RETURN_IF_ERROR(PutSetting(*database, "secret", environment.Secret(kKeyBytes)));
  if (frozen != nullptr) RETURN_IF_ERROR(StorePlan(*database, environment, *frozen, "coordinator"));
  return database->Script("PRAGMA wal_checkpoint(TRUNCATE)");  // The file must stand alone.
}

absl::Status PublishSurvey(const std::string& path, const FrozenPlan* frozen,
                           Environment& environment) {
  RETURN_IF_ERROR(CheckNameIsFree(path));
  return PublishFile(path, IfPresent::kRefuse, [&](const std::string& temporary) {
    return FillSurvey({temporary}, frozen, environment);
  });
}

absl::StatusOr<std::unique_ptr<Database>> OpenSurveyFile(const StoreLocation& location) {
  auto opened = OpenStore(location, SurveyFormat(), IfAbsent::kRefuse);
  std::error_code absent;
  if (absl::IsInvalidArgument(opened.status()) &&
      std::filesystem::is_regular_file(location.path, absent) &&
      FileStartsWith(location.path, kEncryptedBackupMagic)) {
    return MakeError(messages::kEncryptedBackup, {{"path", location.path}});
  }
  return opened;
}

absl::StatusOr<std::string> NeedSetting(Database& database, absl::string_view name) {
  ASSIGN_OR_RETURN(std::optional<std::string> value, GetSetting(database, name));
  if (!value) return Damaged("the survey database has lost its ", name, "; go on from a backup");
  return *std::move(value);
}

}  // namespace

const StoreFormat& SurveyFormat() {
  static const StoreFormat kFormat = {
      kSurveyApplicationId,
      {absl::StrCat(kJournalSchemaV1, kSurveySchemaV1), kSurveySchemaV2, kSurveySchemaV3,
       absl::StrCat(kMapSchemaV4, kRecordsSchemaV4, kDraftSchemaV4)},
      StartAuditChain};
  return kFormat;
}

absl::Status Survey::Create(const StoreLocation& location, const FrozenPlan& frozen,
                            Environment& environment) {
  return location.vfs.empty() ? PublishSurvey(location.path, &frozen, environment)
                              : FillSurvey(location, &frozen, environment);
}

absl::Status Survey::CreateEmpty(const std::string& path, Environment& environment) {
  return PublishSurvey(path, nullptr, environment);
}

Survey::Survey(StoreLocation location, std::unique_ptr<Database> database, Environment* environment,
               std::string secret)
    : location_(std::move(location)),
      database_(std::move(database)),
      environment_(environment),
      secret_(std::move(secret)),
      key_(DeriveKey("signing")) {}

absl::StatusOr<std::unique_ptr<Survey>> Survey::Open(const StoreLocation& location,
                                                     Environment* environment) {
  ASSIGN_OR_RETURN(auto opened, OpenSurveyFile(location));
  ASSIGN_OR_RETURN(std::string secret, NeedSetting(*opened, "secret"));
  std::unique_ptr<Survey> survey(
      new Survey(location, std::move(opened), environment, std::move(secret)));
  const absl::Status planned = survey->NeedPlan();
  if (!planned.ok() && CauseOf(planned) != "no_plan") return planned;
  return survey;
}

absl::StatusOr<std::unique_ptr<Survey>> Survey::Connect() const {
  ASSIGN_OR_RETURN(std::unique_ptr<Survey> other, Open(location_, environment_));
  if (other->secret_ != secret_)
    return MakeError(messages::kSurveySwapped, {{"path", location_.path}});
  other->shared_ = shared_;
  return other;
}

absl::Status Survey::NeedPlan() {
  if (!plan_hash_.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto hash, GetSetting(*database_, "plan_hash"));
  if (!hash) return MakeError(messages::kNoPlan);
  ASSIGN_OR_RETURN(seed_, NeedSetting(*database_, "seed"));
  ASSIGN_OR_RETURN(const std::string encoded, ReadPlanPart(0));
  ASSIGN_OR_RETURN(v1::Plan plan, ParsePlan(encoded, *hash));
  if (plan.seed_hash() != SeedHash(seed_))
    return Damaged("the seed is not the one that was frozen with the plan; go on from a backup");
  plan_ = std::make_shared<v1::Plan>(std::move(plan));
  plan_hash_ = *hash;
  return absl::OkStatus();
}

absl::Status Survey::Freeze(const FrozenPlan& frozen, absl::string_view actor) {
  RETURN_IF_ERROR(StorePlan(*database_, *environment_, frozen, actor));
  return NeedPlan();
}

std::string Survey::DeriveKey(absl::string_view purpose, absl::string_view subject) const {
  return Hash({"survey key", secret_, purpose, subject});
}

std::vector<std::string> Survey::LegKeys(absl::string_view team) const {
  std::vector<std::string> keys;
  for (const uint32_t leg : LegsOfTeam(*plan_, team)) keys.push_back(LegKey(seed_, leg));
  return keys;
}

absl::Status Survey::CheckTeam(absl::string_view team) {
  RETURN_IF_ERROR(NeedPlan());
  const auto& teams = plan_->teams();
  if (std::find(teams.begin(), teams.end(), team) != teams.end()) return absl::OkStatus();
  return MakeError(messages::kUnknownTeam,
                   {{"team", team},
                    {"teams", teams.size() == 1 ? Json(teams[0])
                                                : Warning{&messages::kTeamRange,
                                                          {{"first", teams[0]},
                                                           {"last", teams[teams.size() - 1]}}}
                                                      .ToJson()}});
}

absl::StatusOr<std::string> Survey::ReadPlanPart(uint32_t part) {
  return database_->ReadBlob("plan_parts", "bytes", part);  // A missing part fails its hash.
}

// SQLite reads a blob from its start, whichever piece is asked for.
absl::StatusOr<std::string> Survey::PlanPiece(uint32_t part, uint64_t offset, size_t length) {
  std::string& whole = downloading_[part];
  if (whole.empty()) {
    ASSIGN_OR_RETURN(whole, ReadPlanPart(part));
  }
  offset = std::min<uint64_t>(offset, whole.size());
  std::string piece = whole.substr(offset, length);
  if (offset + piece.size() == whole.size()) downloading_.erase(part);
  return piece;
}

absl::Status Survey::Record(TeamJournal& journal, v1::Event event) {
  return RecordAll(journal, {std::move(event)});
}

absl::Status Survey::RecordAll(TeamJournal& journal, std::vector<v1::Event> events) {
  Place end = journal.membership().server_end;
  for (v1::Event& event : events) {
    ASSIGN_OR_RETURN(
        end, journal.store().Append(key_.public_key(), end, std::move(event), environment_->Now()));
  }
  return journal.Refresh();
}

absl::Status Survey::Audit(absl::string_view actor, absl::string_view action,
                           absl::string_view detail) {
  return AppendAudit(*database_, {environment_->Now().unix_ms, actor, action, detail});
}

absl::Status Survey::AuditRecurring(absl::string_view actor, absl::string_view action,
                                    absl::string_view detail) {
  const uint64_t times = repeats_.Note(Hash({actor, action, detail}), environment_->Now().unix_ms);
  if (times == 0) return absl::OkStatus();
  if (times == 1) return Audit(actor, action, detail);
  return Audit(actor, action, absl::StrCat(detail, " (", times, " times since last logged)"));
}

}  // namespace caravan
