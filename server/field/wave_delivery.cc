#include "server/field/wave_delivery.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "engine/journal/fold/waves.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr char kWaveKeyPurpose[] = "waves";

// Returns the teams that lacked it.
absl::StatusOr<std::vector<std::string>> DeliverToTeams(Survey& survey,
                                                        const v1::WaveRecord& record) {
  const std::string nonce = survey.environment().Secret(kNonceBytes);
  v1::TeamWave wave;
  *wave.mutable_head() = record.head();
  wave.set_sealed_record(nonce + Encrypt(survey.DeriveKey(kWaveKeyPurpose), nonce,
                                         record.head().id(), record.SerializeAsString()));
  std::vector<std::string> lacked;
  for (int team = 0; team < record.teams_size(); ++team) {
    ASSIGN_OR_RETURN(TeamJournal* const journal, survey.Team(survey.plan().teams(team)));
    const std::vector<v1::TeamWave> held = AssembleWaves(journal->membership().wave_pieces);
    if (std::any_of(held.begin(), held.end(), [&](const v1::TeamWave& other) {
          return other.head().id() == record.head().id() &&
                 other.head().drawn_ms() <= record.head().drawn_ms();
        }))
      continue;
    *wave.mutable_legs() = record.teams(team).legs();
    RETURN_IF_ERROR(survey.RecordAll(*journal, WaveEvents(wave)));
    lacked.push_back(journal->team());
  }
  return lacked;
}

}  // namespace

absl::Status DeliverWave(Survey& survey, const v1::WaveRecord& record) {
  return DeliverToTeams(survey, record).status();
}

absl::Status DeliverReturnedWaves(Survey& survey, const TeamJournal& journal) {
  for (const v1::TeamWave& wave : AssembleWaves(journal.membership().wave_pieces)) {
    ASSIGN_OR_RETURN(const v1::WaveRecord record, UnsealWave(survey, wave));
    ASSIGN_OR_RETURN(const std::vector<std::string> lacked, DeliverToTeams(survey, record));
    if (lacked.empty()) continue;
    RETURN_IF_ERROR(survey.Audit(
        "server", "wave",
        absl::StrCat("wave ", record.head().number(), " came back from ", journal.team(),
                     ", and was passed on to ", absl::StrJoin(lacked, ", "))));
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::WaveRecord> UnsealWave(const Survey& survey, const v1::TeamWave& wave) {
  const absl::string_view sealed = wave.sealed_record();
  const std::optional<std::string> plain =
      sealed.size() < kNonceBytes
          ? std::nullopt
          : Decrypt(survey.DeriveKey(kWaveKeyPurpose), sealed.substr(0, kNonceBytes),
                    wave.head().id(), sealed.substr(kNonceBytes));
  v1::WaveRecord record;
  if (!plain || !record.ParseFromString(*plain) ||
      record.teams_size() != survey.plan().teams_size())
    return Damaged("the record of wave ", wave.head().number(), " cannot be read");
  return record;
}

}  // namespace caravan
