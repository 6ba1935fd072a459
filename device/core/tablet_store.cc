#include "device/core/tablet_store.h"

#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kTabletSchemaV1[] = R"sql(
-- The plan (part 0) and the team's legs (leg + 1), in the pieces that they came in.
CREATE TABLE pieces (
  part INTEGER NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (part, start)
);
CREATE TABLE contact (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  synced INTEGER NOT NULL, synced_ms INTEGER NOT NULL, clock_skew_ms INTEGER NOT NULL,
  access INTEGER NOT NULL
);
)sql";

}  // namespace

const StoreFormat& TabletFormat() {
  static const StoreFormat kFormat = {kTabletApplicationId,
                                      {absl::StrCat(kJournalSchemaV1, kTabletSchemaV1)}};
  return kFormat;
}

absl::StatusOr<std::unique_ptr<TabletStore>> TabletStore::Open(StoreLocation location,
                                                               IfAbsent if_absent,
                                                               const StoreKeys* keys) {
  std::unique_ptr<TabletStore> store(new TabletStore());
  if (keys != nullptr) {
    store->keys_.emplace(*keys);
    location.cipher = store->cipher_.emplace(location.vfs, keys->page_key).name();
  }
  ASSIGN_OR_RETURN(store->database_, OpenStore(location, TabletFormat(), if_absent));
  return store;
}

absl::StatusOr<std::string> TabletStore::GetPrivate(absl::string_view name) {
  ASSIGN_OR_RETURN(const std::optional<std::string> stored, GetSetting(*database_, name));
  if (!keys_ || !stored || stored->empty()) return stored.value_or("");
  const absl::string_view bytes = *stored;
  std::optional<std::string> text;
  if (bytes.size() > kNonceBytes)
    text =
        Decrypt(keys_->private_key, bytes.substr(0, kNonceBytes), name, bytes.substr(kNonceBytes));
  if (!text) return Damaged("the tablet's ", name, " is damaged");
  return *std::move(text);
}

absl::Status TabletStore::PutPrivate(absl::string_view name, absl::string_view text) {
  if (!keys_ || text.empty()) return PutSetting(*database_, name, text);
  const std::string nonce = RandomBytes(kNonceBytes);
  return PutSetting(*database_, name, nonce + Encrypt(keys_->private_key, nonce, name, text));
}

absl::Status TabletStore::Invite(const v1::Invitation& invitation, Environment& environment) {
  ASSIGN_OR_RETURN(const auto earlier, StoredCode(*database_));
  if (earlier && earlier->secret() == invitation.secret()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto enrolment, Enrolment());
  if (enrolment) {
    return Because("already_joined", Refused("this store already belongs to ", TeamOf(*enrolment),
                                             " and is kept as it is; join with a new file name"));
  }
  ASSIGN_OR_RETURN(const auto secret, GetSetting(*database_, "secret"));
  if (!secret) RETURN_IF_ERROR(PutSetting(*database_, "secret", environment.Secret(kKeyBytes)));
  return PutSetting(*database_, "invitation", invitation.SerializeAsString());
}

absl::StatusOr<v1::Invitation> TabletStore::Invitation() {
  ASSIGN_OR_RETURN(auto invitation, StoredCode(*database_));
  if (!invitation) return NotInvited();
  return *std::move(invitation);
}

absl::Status TabletStore::MoveServer(absl::string_view server) {
  ASSIGN_OR_RETURN(v1::Invitation invitation, Invitation());
  invitation.set_server(std::string(server));
  return PutSetting(*database_, "invitation", invitation.SerializeAsString());
}

absl::StatusOr<SigningKey> TabletStore::Key() { return StoredTabletKey(*database_); }

absl::Status TabletStore::PutEnrolment(const v1::EnrolResponse& enrolment) {
  return PutSetting(*database_, "enrolment", enrolment.SerializeAsString());
}

absl::StatusOr<std::optional<v1::EnrolResponse>> TabletStore::Enrolment() {
  return StoredEnrolment(*database_);
}

absl::StatusOr<uint64_t> TabletStore::PartLength(uint32_t part) {
  return database_->Integer(
      "SELECT start + length(bytes) FROM pieces WHERE part = ? ORDER BY start DESC LIMIT 1",
      {part});
}

absl::StatusOr<std::string> TabletStore::ReadPart(uint32_t part) {
  ASSIGN_OR_RETURN(const uint64_t length, PartLength(part));
  std::string bytes;
  bytes.reserve(static_cast<size_t>(length));
  RETURN_IF_ERROR(database_->ForEach("SELECT bytes FROM pieces WHERE part = ? ORDER BY start",
                                     {part}, [&](const SqlRow& row) {
                                       absl::StrAppend(&bytes, row.Bytes(0));
                                       return absl::OkStatus();
                                     }));
  return bytes;
}

absl::Status TabletStore::StartDownload(const v1::EnrolResponse& enrolment) {
  ASSIGN_OR_RETURN(const std::string encoded, ReadPart(0));
  ASSIGN_OR_RETURN(v1::Plan plan, ParsePlan(encoded, enrolment.plan_hash()));
  std::vector<uint32_t> legs = LegsOfTeam(plan, TeamOf(enrolment));
  uint64_t total = encoded.size();
  for (const uint32_t leg : legs) total += plan.legs(static_cast<int>(leg)).length();
  download_ =
      Download{std::move(plan), std::move(legs), database_->rollbacks(), 0, encoded.size(), total};
  return absl::OkStatus();
}

absl::StatusOr<std::optional<TabletStore::Wanted>> TabletStore::NextPiece() {
  if (journal_) return std::nullopt;
  if (!download_ || download_->rollbacks != database_->rollbacks()) {
    ASSIGN_OR_RETURN(const auto enrolment, Enrolment());
    if (!enrolment) return NotInvited();
    ASSIGN_OR_RETURN(const uint64_t done, PartLength(0));
    const uint64_t total = enrolment->plan_length();
    if (done < total) return Wanted{0, done, total, enrolment->plan_hash(), done, total};
    RETURN_IF_ERROR(StartDownload(*enrolment));
  }
  for (Download& at = *download_; at.whole_legs < at.legs.size(); ++at.whole_legs) {
    const uint32_t leg = at.legs[at.whole_legs];
    const v1::LegSummary& summary = at.plan.legs(static_cast<int>(leg));
    ASSIGN_OR_RETURN(const uint64_t have, PartLength(leg + 1));
    if (have < summary.length()) {
      return Wanted{leg + 1,       have, summary.length(), summary.hash(), at.whole_bytes + have,
                    at.total_bytes};
    }
    at.whole_bytes += have;
  }
  return std::nullopt;
}

absl::StatusOr<bool> TabletStore::PutPiece(uint32_t part, uint64_t offset,
                                           absl::string_view bytes) {
  ASSIGN_OR_RETURN(const std::optional<Wanted> wanted, NextPiece());
  if (!wanted || wanted->part != part || wanted->offset != offset) return true;
  if (bytes.empty()) return false;
  RETURN_IF_ERROR(
      database_->Run("INSERT INTO pieces VALUES (?, ?, ?)", {part, offset, Blob{bytes}}));
  if (offset + bytes.size() < wanted->length) return true;
  ASSIGN_OR_RETURN(const std::string whole, ReadPart(part));
  if ((part == 0 ? PlanHash(whole) : LegHash(whole)) == wanted->hash) return true;
  RETURN_IF_ERROR(database_->Run("DELETE FROM pieces WHERE part = ?", {part}));
  return false;
}

absl::StatusOr<TeamJournal*> TabletStore::Journal() {
  if (!journal_) {
    ASSIGN_OR_RETURN(const auto enrolment, Enrolment());
    if (!enrolment) return NotInvited();
    const std::string team = TeamOf(*enrolment);
    ASSIGN_OR_RETURN(const std::string encoded, ReadPart(0));
    ASSIGN_OR_RETURN(v1::Plan plan, ParsePlan(encoded, enrolment->plan_hash()));
    ASSIGN_OR_RETURN(TeamPlan legs,
                     LoadTeamPlan(std::make_shared<v1::Plan>(std::move(plan)), team,
                                  {enrolment->leg_keys().begin(), enrolment->leg_keys().end()},
                                  [this](uint32_t leg) { return ReadPart(leg + 1); }));
    journal_ = std::make_unique<TeamJournal>(
        database_.get(), JournalIdentity{team, enrolment->server_key(), enrolment->plan_hash()},
        std::move(legs));
    download_.reset();
  }
  RETURN_IF_ERROR(journal_->Refresh());
  return journal_.get();
}

absl::StatusOr<const KeptFold*> TabletStore::Fold() {
  if (!journal_) RETURN_IF_ERROR(Journal().status());
  RETURN_IF_ERROR(fold_.Update(*journal_));
  return &fold_;
}

absl::StatusOr<LastContact> TabletStore::Contact() {
  LastContact contact;
  RETURN_IF_ERROR(database_->ForEach("SELECT synced, synced_ms, clock_skew_ms, access FROM contact",
                                     {}, [&](const SqlRow& row) {
                                       if (row.Integer(0) != 0) contact.synced_ms = row.Integer(1);
                                       contact.clock_skew_ms = row.Integer(2);
                                       contact.access = static_cast<v1::Access>(row.Integer(3));
                                       return absl::OkStatus();
                                     }));
  return contact;
}

absl::Status TabletStore::PutContact(const LastContact& contact) {
  return database_->Run("INSERT OR REPLACE INTO contact VALUES (1, ?, ?, ?, ?)",
                        {contact.synced_ms.has_value(), contact.synced_ms.value_or(0),
                         contact.clock_skew_ms, static_cast<int>(contact.access)});
}

}  // namespace caravan
