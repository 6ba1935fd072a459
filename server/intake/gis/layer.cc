#include "server/intake/gis/layer.h"

#include <cmath>

#include "engine/support/status.h"
#include "server/intake/gis/messages.h"
#include "server/intake/messages.h"
#include "server/intake/text_folding.h"

namespace caravan {

absl::StatusOr<size_t> ChooseLayer(const std::vector<std::string>& layers,
                                   const std::string& wanted) {
  std::vector<size_t> fitting;
  for (size_t i = 0; i < layers.size(); ++i) {
    if (wanted.empty() || FoldCase(layers[i]) == FoldCase(wanted)) fitting.push_back(i);
  }
  if (fitting.size() == 1) return fitting[0];
  constexpr size_t kMostNamed = 50;
  const std::vector<std::string> named(layers.begin(),
                                       layers.begin() + std::min(layers.size(), kMostNamed));
  if (!fitting.empty()) return MakeError(messages::kWhichLayer, {{"layers", named}});
  return MakeError(messages::kUnknownLayer, {{"layer", wanted}, {"layers", named}});
}

absl::StatusOr<Located> Layer::Locate(const StoredGeometry& stored) {
  if (stored.other_kind) return MakeError(messages::kUnknownGeometry);
  Geometry geometry;
  geometry.type = stored.rings.empty() ? "MultiPoint" : "MultiPolygon";
  const auto add = [&](const std::vector<Vertex>& vertices) -> absl::Status {
    for (const Vertex& vertex : vertices) {
      if (!std::isfinite(vertex[0] + vertex[1])) return MakeError(messages::kBadVertex);
      has_vertices_ = true;
      stored_beyond_degrees_ |= std::fabs(vertex[0]) > 360 || std::fabs(vertex[1]) > 90;
      const std::optional<Vertex> at = projection_.ToDegrees(vertex);
      if (!at) return MakeError(messages::kOutsideProjection);
      for (const double number : *at) geometry.AddNumber(number);
      geometry.EndList();
    }
    geometry.EndList();
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(add(stored.points));
  for (const Ring& ring : stored.rings) {
    if (!ring.hole) geometry.EndList();  // Of the polygon before.
    RETURN_IF_ERROR(add(ring.vertices));
  }
  return geometry.Finish();
}

absl::Status Layer::Finish() {
  const bool planar = !projection_.known() && features_.beyond_degrees();
  RETURN_IF_ERROR(features_.Finish(planar));
  if (!has_vertices_) return absl::OkStatus();
  if (!projection_.known()) {
    table_.notes.push_back(
        {&messages::kNoCoordinateSystem, {{"reading", planar ? "planar" : "degrees"}}});
  } else if (projection_.projected()) {
    // Taken as metres, they would put a whole country in one field.
    if (!stored_beyond_degrees_)
      return MakeError(messages::kDegreesCalledProjected, {{"system", projection_.name()}});
    table_.notes.push_back({&messages::kReprojected, {{"system", projection_.name()}}});
  }
  return absl::OkStatus();
}

}  // namespace caravan
