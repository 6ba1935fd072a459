#include "engine/journal/fold/waves.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/limits.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr size_t kWavePieceBytes = kMaxEventBytes / 4 * 3;

std::string TeamWaveHash(absl::string_view encoded) { return Hash({"team wave", encoded}); }

std::vector<const v1::TeamWave*> LongestLineAfter(const std::vector<v1::TeamWave>& waves,
                                                  const std::string& id, uint32_t number) {
  std::vector<const v1::TeamWave*> longest;
  for (const v1::TeamWave& wave : waves) {
    if (wave.head().previous() != id || wave.head().number() != number + 1) continue;
    std::vector<const v1::TeamWave*> line = LongestLineAfter(waves, wave.head().id(), number + 1);
    line.insert(line.begin(), &wave);
    if (line.size() > longest.size()) longest = std::move(line);
  }
  return longest;
}

}  // namespace

std::vector<v1::Event> WaveEvents(const v1::TeamWave& wave) {
  const std::string encoded = wave.SerializeAsString();
  const std::string hash = TeamWaveHash(encoded);
  std::vector<v1::Event> events;
  for (uint32_t index = 0; index * kWavePieceBytes < encoded.size(); ++index) {
    v1::WavePiece& piece = *events.emplace_back().mutable_wave_piece();
    piece.set_hash(hash);
    piece.set_index(index);
    piece.set_data(encoded.substr(index * kWavePieceBytes, kWavePieceBytes));
  }
  return events;
}

std::vector<v1::TeamWave> AssembleWaves(const std::vector<v1::WavePiece>& pieces) {
  std::map<std::string, std::map<uint32_t, absl::string_view>> by_hash;
  for (const v1::WavePiece& piece : pieces) by_hash[piece.hash()][piece.index()] = piece.data();
  std::vector<v1::TeamWave> waves;
  for (const auto& whole : by_hash) {
    std::string encoded;
    for (const auto& piece : whole.second) absl::StrAppend(&encoded, piece.second);
    v1::TeamWave wave;
    if (TeamWaveHash(encoded) == whole.first && wave.ParseFromString(encoded))
      waves.push_back(std::move(wave));
  }
  std::stable_sort(waves.begin(), waves.end(), [](const v1::TeamWave& a, const v1::TeamWave& b) {
    return std::make_pair(a.head().drawn_ms(), a.head().id()) <
           std::make_pair(b.head().drawn_ms(), b.head().id());
  });
  std::set<std::string> seen;
  std::erase_if(
      waves, [&seen](const v1::TeamWave& wave) { return !seen.insert(wave.head().id()).second; });
  return waves;
}

std::vector<const v1::TeamWave*> WavesInForce(const std::vector<v1::TeamWave>& waves) {
  return LongestLineAfter(waves, "", 1);
}

absl::StatusOr<TeamPlan> WithWaves(const TeamPlan& frozen, const std::vector<v1::TeamWave>& waves) {
  TeamPlan plan = {frozen.plan, frozen.legs};
  for (const v1::TeamWave* wave : WavesInForce(waves)) {
    const v1::WaveHead& head = wave->head();
    plan.waves.ended = head.ends_survey();
    plan.waves.drawn = head.number() - (head.ends_survey() ? 1 : 0);
    plan.waves.last_id = head.id();
    if (std::count_if(waves.begin(), waves.end(), [&head](const v1::TeamWave& other) {
          return other.head().previous() == head.previous();
        }) > 1)
      plan.waves.drawn_twice.push_back(head.number());
    for (const v1::WaveLeg& leg : wave->legs()) {
      const int size = leg.psus().drawn_size();
      if (leg.index() >= static_cast<uint32_t>(plan.plan->legs_size()) ||
          leg.key().size() != kLegKeyBytes || !LegFits(leg.psus(), *plan.plan, size))
        return Damaged("wave ", head.number(), " does not fit the plan; run `caravan verify`");
      plan.legs.push_back({leg.index(), leg.key(),
                           SequentialRuleOf(*plan.plan, static_cast<uint32_t>(size)), leg.psus(),
                           head.number() - 1});
    }
  }
  return plan;
}

}  // namespace caravan
