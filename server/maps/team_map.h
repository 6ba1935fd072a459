// The part of the base map that one team gets: a PMTiles file that is put together as it is read.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "caravan/v1/maps.pb.h"
#include "server/maps/base_map.h"

namespace caravan {

class TeamMap {
 public:
  // Without the tiles beyond `max_zoom`. It is made once for each base map.
  static absl::StatusOr<std::shared_ptr<const TeamMap>> Of(Survey& survey, PmtilesFile& base,
                                                           const std::string& team, int max_zoom);

  // 0 if the base map has nothing of the territory.
  uint64_t size() const { return size_; }
  // The closest zoom level that it has tiles of, or -1.
  int max_zoom() const { return max_zoom_; }
  // It starts with max_zoom(), and differs whenever the bytes do.
  const std::string& version() const { return version_; }

  // Up to `length` bytes. `base` must be the map that it was made from.
  absl::StatusOr<std::string> Read(PmtilesFile& base, uint64_t offset, uint64_t length) const;

 private:
  // Bytes that follow each other in both files.
  struct Stretch {
    uint64_t end;       // Among its own tiles' bytes.
    uint64_t base_end;  // Among the base map's.
  };
  static absl::StatusOr<TeamMap> Make(Survey& survey, PmtilesFile& base, const std::string& team,
                                      int max_zoom);

  std::string index_;
  std::vector<Stretch> stretches_;
  uint64_t size_ = 0;
  int max_zoom_ = -1;
  std::string version_;
};

// The caller has checked that the tablet is one of that team's, and in service.
absl::StatusOr<v1::MapResponse> ServeMap(Survey& survey, const std::string& team,
                                         const v1::MapRequest& request);

}  // namespace caravan
