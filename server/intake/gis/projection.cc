#include "server/intake/gis/projection.h"

#include <dlfcn.h>
#include <proj.h>

#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/support/text.h"
#include "server/intake/gis/messages.h"

namespace caravan {
namespace {

// PROJ is loaded on first use. It brings forty libraries, which add a third to every command's
// start.
void* ProjLibrary() {
  static void* const kLibrary = dlopen(CARAVAN_PROJ_LIBRARY, RTLD_LAZY);
  return kLibrary;
}

#define CARAVAN_PROJ(name)                                      \
  [] {                                                          \
    static void* const kFunction = dlsym(ProjLibrary(), #name); \
    return reinterpret_cast<decltype(&(name))>(kFunction);      \
  }()

using ProjObject = std::unique_ptr<PJ, PJ* (*)(PJ*)>;

ProjObject OwnedByUs(PJ* object) { return {object, CARAVAN_PROJ(proj_destroy)}; }

}  // namespace

struct Projection::Transform {
  Transform() : context(CARAVAN_PROJ(proj_context_create)(), CARAVAN_PROJ(proj_context_destroy)) {}

  std::unique_ptr<PJ_CONTEXT, PJ_CONTEXT* (*)(PJ_CONTEXT*)> context;
  ProjObject operation = OwnedByUs(nullptr);
};

absl::StatusOr<Projection> Projection::Of(const std::string& wkt, int64_t epsg) {
  Projection projection;
  const absl::string_view text = absl::StripAsciiWhitespace(wkt);
  if (epsg <= 0 && (text.empty() || text == "undefined" || absl::StrContains(text, "Undefined")))
    return projection;
  if (ProjLibrary() == nullptr) return MakeError(messages::kProjMissing);
  auto transform = std::make_shared<Transform>();
  PJ_CONTEXT* context = transform->context.get();
  CARAVAN_PROJ(proj_log_level)(context, PJ_LOG_NONE);
  CARAVAN_PROJ(proj_context_set_enable_network)(context, 0);
  const auto from_epsg = [context](int64_t code) {
    return OwnedByUs(CARAVAN_PROJ(proj_create_from_database)(
        context, "EPSG", absl::StrCat(code).c_str(), PJ_CATEGORY_CRS, 0, nullptr));
  };
  ProjObject source = epsg > 0 ? from_epsg(epsg) : OwnedByUs(nullptr);
  // A system may name a file of grid shifts, which an uploaded frame must not make PROJ open.
  const std::string lower = absl::AsciiStrToLower(text);
  const bool names_file = absl::StrContains(lower, "grids") || absl::StrContains(lower, "file") ||
                          absl::StrContains(lower, "init=");
  if (!source && !names_file && text.size() < 20'000) {
    const std::array<const char*, 2> options = {"STRICT=NO", nullptr};
    source = OwnedByUs(
        CARAVAN_PROJ(proj_create_from_wkt)(context, wkt.c_str(), options.data(), nullptr, nullptr));
  }
  const ProjObject target = from_epsg(4326);
  if (!source || !target) return MakeError(messages::kUnknownProjection);
  const PJ_TYPE type = CARAVAN_PROJ(proj_get_type)(source.get());
  if (type == PJ_TYPE_ENGINEERING_CRS) return projection;
  const ProjObject operation = OwnedByUs(CARAVAN_PROJ(proj_create_crs_to_crs_from_pj)(
      context, source.get(), target.get(), nullptr, nullptr));
  if (operation)
    transform->operation =
        OwnedByUs(CARAVAN_PROJ(proj_normalize_for_visualization)(context, operation.get()));
  if (!transform->operation) return MakeError(messages::kUnknownProjection);
  const char* name = CARAVAN_PROJ(proj_get_name)(source.get());
  projection.name_ = name != nullptr && IsUtf8(name) ? name : "?";
  projection.projected_ = type == PJ_TYPE_PROJECTED_CRS || absl::StrContains(lower, "projcs[");
  projection.transform_ = std::move(transform);
  return projection;
}

std::optional<Vertex> Projection::ToDegrees(Vertex at) const {
  if (!known()) return at;
  const PJ_XY to = CARAVAN_PROJ(proj_trans)(transform_->operation.get(), PJ_FWD,
                                            CARAVAN_PROJ(proj_coord)(at[0], at[1], 0, HUGE_VAL))
                       .xy;
  if (!(std::fabs(to.x) <= 360 && std::fabs(to.y) <= 90)) return std::nullopt;
  // A millimetre. The last bits would differ between versions of PROJ, and with them the plan.
  const auto rounded = [](double degrees) { return std::round(degrees * 1e8) / 1e8; };
  return Vertex{rounded(to.x), rounded(to.y)};
}

}  // namespace caravan
