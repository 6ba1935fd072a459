#include "server/osm/read_osm.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/osm/messages.h"
#include "server/osm/road_rules.h"

namespace caravan {
namespace {

// About 4 GB of memory.
constexpr size_t kMaxRoadPoints = 30'000'000;
constexpr double kMaxRoadKm = 5'000'000;

// Null for a file of any other kind.
const char* OsmFormatOf(absl::string_view bytes) {
  const absl::string_view start = bytes.substr(0, 1024);
  if (absl::StrContains(start.substr(0, 32), "OSMHeader")) return "pbf";
  return absl::StrContains(start, "<osm") && start.find('<') < 16 ? "osm" : nullptr;
}

// Ways come after their nodes in the file, so it is read twice, and only roads' nodes are kept.
class OsmRoadReader {
 public:
  explicit OsmRoadReader(osmium::io::File file) : file_(std::move(file)) {}

  absl::StatusOr<RoadMap> Read() && {
    RETURN_IF_ERROR(ForEach<osmium::Way>(osmium::osm_entity_bits::way,
                                         [this](const osmium::Way& way) { AddWay(way); }));
    NumberPoints();
    RETURN_IF_ERROR(ForEach<osmium::Node>(osmium::osm_entity_bits::node,
                                          [this](const osmium::Node& node) { AddNode(node); }));
    CutAtMissingPoints();
    double km = 0;
    for (uint32_t road = 0, at = 0; road < map_.roads.size(); ++road, ++at) {
      for (; at + 1 < map_.roads[road].end; ++at) km += map_.KilometresOf(at);
    }
    if (km > kMaxRoadKm) return ExtractTooLarge();
    return std::move(map_);
  }

 private:
  template <typename Object, typename Visit>
  absl::Status ForEach(osmium::osm_entity_bits::type kind, Visit visit) {
    osmium::io::Reader reader(file_, kind, osmium::io::read_meta::no, pool_);
    if (reader.header().has_multiple_object_versions())
      return MakeError(messages::kExtractOfChanges);
    while (const osmium::memory::Buffer buffer = reader.read()) {
      for (const Object& object : buffer.select<Object>()) visit(object);
      if (uses_.size() > kMaxRoadPoints) return ExtractTooLarge();
    }
    reader.close();
    return absl::OkStatus();
  }

  void AddWay(const osmium::Way& way) {
    const std::optional<RoadRules> rules = RulesOfWay(
        [&way](const char* key) -> absl::string_view { return way.get_value_by_key(key, ""); });
    if (!rules || !way.visible()) return;
    for (const osmium::NodeRef& node : way.nodes())
      uses_.emplace_back(node.ref(), static_cast<uint32_t>(uses_.size()));
    map_.roads.push_back({static_cast<uint32_t>(uses_.size()), *rules});
  }

  void NumberPoints() {
    std::sort(uses_.begin(), uses_.end());
    map_.path.resize(uses_.size());
    for (const auto& [id, position] : std::exchange(uses_, {})) {
      if (ids_.empty() || ids_.back() != id) ids_.push_back(id);
      map_.path[position] = static_cast<uint32_t>(ids_.size() - 1);
    }
    map_.points.assign(ids_.size(), {NAN, NAN, NAN});
  }

  void AddNode(const osmium::Node& node) {
    // Ids mostly rise, and so need no search.
    if ((next_ > 0 && ids_[next_ - 1] >= node.id()) ||
        (next_ < ids_.size() && ids_[next_] < node.id()))
      next_ = std::lower_bound(ids_.begin(), ids_.end(), node.id()) - ids_.begin();
    if (next_ == ids_.size() || ids_[next_] != node.id() || !node.location().valid()) return;
    map_.points[next_++] = SpotAt(node.location().lon(), node.location().lat(), true);
  }

  void CutAtMissingPoints() {
    const std::vector<uint32_t> path = std::exchange(map_.path, {});
    uint32_t at = 0;
    for (const RoadMap::Road& road : std::exchange(map_.roads, {})) {
      const auto end_piece = [&] {
        const uint32_t begin = map_.roads.empty() ? 0 : map_.roads.back().end;
        if (map_.path.size() < begin + 2) return map_.path.resize(begin);
        map_.roads.push_back({static_cast<uint32_t>(map_.path.size()), road.rules});
      };
      for (; at < road.end; ++at) {
        if (std::isnan(map_.points[path[at]][0])) {
          end_piece();
        } else {
          map_.path.push_back(path[at]);
        }
      }
      end_piece();
    }
  }

  osmium::io::File file_;
  osmium::thread::Pool pool_{2};
  RoadMap map_;
  std::vector<std::pair<int64_t, uint32_t>> uses_;  // A node's id, and its position in the path.
  std::vector<int64_t> ids_;                        // By point. Sorted.
  size_t next_ = 0;                                 // The point that is likely to come next.
};

}  // namespace

absl::Status ExtractTooLarge() {
  return MakeError(
      messages::kExtractTooLarge,
      {{"megabytes", kMaxExtractBytes >> 20}, {"points", kMaxRoadPoints}, {"km", kMaxRoadKm}});
}

// From a buffer libosmium takes time by the square of its size, so the bytes become a file in
// memory.
absl::StatusOr<RoadMap> ReadOsmRoads(std::string bytes) {
  if (bytes.size() > kMaxExtractBytes) return ExtractTooLarge();
  const char* format = OsmFormatOf(bytes);
  if (format == nullptr) return MakeError(messages::kNotAnExtract);
  const int descriptor = memfd_create("extract", MFD_CLOEXEC);
  if (descriptor < 0) return MakeError(messages::kNoRoomForExtract);
  const absl::Cleanup closer = [descriptor] { close(descriptor); };
  for (absl::string_view rest = bytes; !rest.empty();) {
    const ssize_t written = write(descriptor, rest.data(), rest.size());
    if (written <= 0) return MakeError(messages::kNoRoomForExtract);
    rest.remove_prefix(static_cast<size_t>(written));
  }
  std::string().swap(bytes);
  try {
    return OsmRoadReader(osmium::io::File(absl::StrCat("/proc/self/fd/", descriptor), format))
        .Read();
  } catch (const std::bad_alloc&) {
    return MakeError(messages::kNoRoomForExtract);
  } catch (const std::exception& error) {
    const std::string detail = std::string(error.what()).substr(0, 200);
    return MakeError(messages::kDamagedExtract,
                     {{"detail", IsUtf8(detail) ? Printable(detail) : std::string("?")}});
  }
}

}  // namespace caravan
