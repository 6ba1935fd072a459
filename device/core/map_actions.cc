#include "device/core/map_actions.h"

#include "caravan/v1/maps.pb.h"
#include "device/core/field_work.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr std::array<const char*, 2> kMapParts = {"boundaries", "tiles"};

absl::StatusOr<Reply> ViewLegPlaces(TabletStore& store, Arguments& arguments) {
  const uint64_t wanted = arguments.Count("leg");
  RETURN_IF_ERROR(arguments.Finish());
  ASSIGN_OR_RETURN(const TeamJournal* const journal, JoinedJournal(store));
  const TeamPlan& plan = journal->plan();
  if (wanted >= plan.legs.size()) return Invalid("the team has no leg ", wanted);
  const TeamLeg& leg = plan.legs[static_cast<size_t>(wanted)];
  LegPlaces places;
  for (int earlier = 0; earlier < static_cast<int>(leg.index); ++earlier)
    places.first_number += plan.plan->legs(earlier).psus();
  if (leg.wave > 0) places.numbers.emplace();
  std::string names;
  for (size_t psu = 0; psu < leg.size(); ++psu) {
    const absl::string_view name = leg.name(psu).empty() ? leg.id(psu) : leg.name(psu);
    absl::StrAppend(&names, name.substr(0, name.find('\0')), absl::string_view("\0", 1));
    if (places.numbers) places.numbers->push_back(leg.drawn(psu)->frame_number());
  }
  return Reply::Of(std::move(places), std::move(names));
}

absl::StatusOr<Reply> EncodeMapRequest(TabletStore& store, Arguments& arguments) {
  v1::MapRequest request;
  request.set_part(arguments.OptionalWord<v1::MapRequest::Part>("part", kMapParts)
                       .value_or(v1::MapRequest::PART_BOUNDARIES));
  request.set_version(arguments.OptionalText("version").value_or(""));
  request.set_offset(arguments.OptionalCount("offset").value_or(0));
  request.set_room(arguments.OptionalCount("room").value_or(UINT64_MAX));
  RETURN_IF_ERROR(arguments.Finish());
  RETURN_IF_ERROR(JoinedJournal(store).status());
  ASSIGN_OR_RETURN(const auto enrolment, store.Enrolment());
  *request.mutable_credential() = enrolment->credential();
  return Reply::Of(MapCall{"/caravan.v1.FieldService/DownloadMap"}, request.SerializeAsString());
}

absl::StatusOr<Reply> DecodeMapReply(absl::string_view data) {
  v1::MapResponse response;
  if (data.size() > kMaxMessageBytes ||
      !response.ParseFromArray(data.data(), static_cast<int>(data.size()))) {
    return Damaged("the server's reply is not a part of a map; check the server's address");
  }
  return Reply::Of(MapPart{response.version(), response.length(), response.reduced()},
                   std::move(*response.mutable_data()));
}

}  // namespace

absl::StatusOr<Reply> DoMapAction(TabletStore& store, absl::string_view action,
                                  Arguments& arguments, absl::string_view data) {
  if (action == "map_reply") {
    RETURN_IF_ERROR(arguments.Finish());
    return DecodeMapReply(data);
  }
  if (action != "map_places" && action != "map_request")
    return Invalid("there is no action \"", action, "\"");
  Reply reply;
  RETURN_IF_ERROR(store.database().Read([&]() -> absl::Status {
    ASSIGN_OR_RETURN(reply, action == "map_places" ? ViewLegPlaces(store, arguments)
                                                   : EncodeMapRequest(store, arguments));
    return absl::OkStatus();
  }));
  return reply;
}

}  // namespace caravan
