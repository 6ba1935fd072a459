#include "server/maps/team_map.h"

#include <algorithm>
#include <unordered_map>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "engine/journal/sync/crypto.h"
#include "engine/journal/sync/limits.h"
#include "server/maps/territory.h"

namespace caravan {
namespace {

constexpr size_t kMapPieceBytes = kMaxBatchBytes / 2;  // A poor link must carry it in 30 seconds.

std::string MapVersion(std::initializer_list<absl::string_view> parts) {
  return absl::BytesToHexString(Hash(parts).substr(0, 8));
}

absl::StatusOr<v1::MapResponse> ServeBoundaries(Survey& survey, const std::string& team,
                                                const v1::MapRequest& request) {
  ASSIGN_OR_RETURN(const auto lines, survey.snapshot().Find("boundaries " + team, "")->Get([&] {
    return TerritoryBoundaries(survey, team);
  }));
  v1::MapResponse response;
  if (lines->empty()) return response;
  response.set_version(MapVersion({survey.plan_hash(), team}));
  response.set_length(lines->size());
  if (request.version() == response.version() && request.offset() < lines->size())
    response.set_data(lines->substr(request.offset(), kMapPieceBytes));
  return response;
}

absl::StatusOr<v1::MapResponse> ServeTiles(Survey& survey, const std::string& team,
                                           const v1::MapRequest& request) {
  v1::MapResponse response;
  ASSIGN_OR_RETURN(std::optional<PmtilesFile> base, OpenBaseMap(survey));
  if (!base) return response;
  ASSIGN_OR_RETURN(const auto whole, TeamMap::Of(survey, *base, team, base->max_zoom()));
  std::shared_ptr<const TeamMap> map = whole;
  int wanted = 0;
  const bool begun =
      absl::SimpleAtoi(request.version().substr(0, request.version().find('_')), &wanted);
  while (map->max_zoom() > 0 && (begun ? map->max_zoom() > wanted : map->size() > request.room())) {
    ASSIGN_OR_RETURN(auto smaller, TeamMap::Of(survey, *base, team, map->max_zoom() - 1));
    if (smaller->size() == 0) break;
    map = std::move(smaller);
  }
  response.set_version(map->version());
  response.set_length(map->size());
  response.set_reduced(map != whole);
  if (request.version() == map->version()) {
    ASSIGN_OR_RETURN(*response.mutable_data(), map->Read(*base, request.offset(), kMapPieceBytes));
  }
  return response;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const TeamMap>> TeamMap::Of(Survey& survey, PmtilesFile& base,
                                                           const std::string& team, int max_zoom) {
  RETURN_IF_ERROR(survey.CheckTeam(team));
  return survey.snapshot()
      .Find(absl::StrCat("tiles ", max_zoom, " ", team), base.notes().id)
      ->Get([&] { return Make(survey, base, team, max_zoom); });
}

absl::StatusOr<TeamMap> TeamMap::Make(Survey& survey, PmtilesFile& base, const std::string& team,
                                      int max_zoom) {
  ASSIGN_OR_RETURN(const TileRanges ranges, TerritoryTiles(survey, team, max_zoom));
  TeamMap map;
  std::vector<TileEntry> entries;
  std::unordered_map<uint64_t, uint64_t> offsets;  // Its own, by the base map's.
  uint64_t bytes = 0;
  const auto offset_of = [&](const TileEntry& entry) {
    const auto [known, added] = offsets.emplace(entry.offset, bytes);
    if (!added) return known->second;
    if (map.stretches_.empty() || map.stretches_.back().base_end != entry.offset)
      map.stretches_.emplace_back();
    bytes += entry.length;
    map.stretches_.back() = {bytes, entry.offset + entry.length};
    return known->second;
  };
  auto next = ranges.begin();
  RETURN_IF_ERROR(base.ForEachEntry([&](const TileEntry& entry) {
    while (next != ranges.end() && next->second <= entry.id) ++next;
    const uint64_t end = entry.id + entry.run;
    for (auto range = next; range != ranges.end() && range->first < end; ++range) {
      const uint64_t first = std::max(entry.id, range->first);
      entries.push_back({first, offset_of(entry), entry.length,
                         static_cast<uint32_t>(std::min(end, range->second) - first)});
    }
    return absl::OkStatus();
  }));
  if (entries.empty()) return map;
  map.index_ = EncodePmtilesIndex(base.kind(), base.notes(), entries, bytes);
  map.size_ = map.index_.size() + bytes;
  map.max_zoom_ = ZoomOfTile(entries.back().id + entries.back().run - 1);
  map.version_ = absl::StrCat(map.max_zoom_, "_", MapVersion({map.index_}));
  return map;
}

absl::StatusOr<std::string> TeamMap::Read(PmtilesFile& base, uint64_t offset,
                                          uint64_t length) const {
  if (offset >= size_) return std::string();
  length = std::min(length, size_ - offset);
  std::string bytes = offset < index_.size() ? index_.substr(offset, length) : "";
  while (bytes.size() < length) {
    const uint64_t at = offset + bytes.size() - index_.size();
    const Stretch& stretch = *std::partition_point(
        stretches_.begin(), stretches_.end(), [at](const Stretch& each) { return each.end <= at; });
    const uint64_t left = stretch.end - at;
    ASSIGN_OR_RETURN(
        const std::string more,
        base.ReadTileBytes(stretch.base_end - left, std::min(left, length - bytes.size())));
    bytes += more;
  }
  return bytes;
}

absl::StatusOr<v1::MapResponse> ServeMap(Survey& survey, const std::string& team,
                                         const v1::MapRequest& request) {
  RETURN_IF_ERROR(survey.CheckTeam(team));
  return request.part() == v1::MapRequest::PART_TILES ? ServeTiles(survey, team, request)
                                                      : ServeBoundaries(survey, team, request);
}

}  // namespace caravan
