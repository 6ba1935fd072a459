#include "server/api/plan_request_reader.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_split.h"
#include "engine/support/status.h"
#include "server/api/messages.h"
#include "server/api/route_parts.h"
#include "server/guide/messages.h"
#include "server/guide/saved_draft.h"

namespace caravan {
namespace {

absl::Status PutSavedFile(const std::string& key, NamedFile file, PlanRequest& request) {
  for (const PlanOption& option : PlanOptionTable()) {
    if (key != option.key) continue;
    const OptionTarget target = option.In(request);
    if (auto* const* one = std::get_if<std::optional<NamedFile>*>(&target)) {
      **one = std::move(file);
      return absl::OkStatus();
    }
    if (auto* const* several = std::get_if<std::vector<NamedFile>*>(&target)) {
      (*several)->push_back(std::move(file));
      return absl::OkStatus();
    }
  }
  return MakeError(messages::kBadDraft);
}

}  // namespace

absl::StatusOr<PlanRequest> ReadPlanRequest(ApiCall& call) {
  Arguments& arguments = call.arguments;
  PlanRequest request;
  ASSIGN_OR_RETURN(std::optional<NamedFile> frame, OptionalUpload(arguments, "frame"));
  request.options.design = TextOrNone(arguments, "design");
  // As `trigger`, by its first name.
  request.options.screening_triggers = arguments.Flag("screening");
  RETURN_IF_ERROR(ReadPlanOptions(arguments, request));
  for (const std::string& entry : arguments.TextList("saved_files")) {
    const std::vector<std::string> parts = absl::StrSplit(entry, absl::MaxSplits(' ', 2));
    if (parts.size() != 3) return MakeError(messages::kBadDraft);
    ASSIGN_OR_RETURN(NamedFile file, ReadDraftFile(call.survey, {parts[1], parts[2]}));
    if (parts[0] == "frame") {
      frame = std::move(file);
    } else {
      RETURN_IF_ERROR(PutSavedFile(parts[0], std::move(file), request));
    }
  }
  if (!frame) return MakeError(messages::kNoFile);
  request.frame_file = *std::move(frame);
  RETURN_IF_ERROR(arguments.Finish());
  return request;
}

CostRates ReadCostRates(Arguments& arguments) {
  CostRates costs;
  for (const auto& [name, rate] : {std::pair("cost_fixed", &costs.fixed),
                                   {"cost_per_psu", &costs.per_psu},
                                   {"cost_per_person", &costs.per_person},
                                   {"cost_per_km", &costs.per_distance},
                                   {"cost_per_hour", &costs.per_hour}})
    *rate = arguments.OptionalNumber(name).value_or(*rate);
  return costs;
}

}  // namespace caravan
