#include "server/api/route_parts.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_split.h"
#include "engine/support/status.h"
#include "server/api/messages.h"
#include "server/intake/delimited.h"

namespace caravan {
namespace {

std::vector<std::string> SplitText(Arguments& arguments, const char* name, char separator) {
  const std::string text = TextOrNone(arguments, name);
  std::vector<std::string> parts;
  for (const absl::string_view part : absl::StrSplit(text, separator, absl::SkipWhitespace()))
    parts.emplace_back(Trimmed(part));
  return parts;
}

// Leaves `value` as it is where the argument is absent.
template <typename Value>
absl::Status ReadOption(Arguments& arguments, const PlanOption& option, Value& value) {
  const char* key = option.key;
  if constexpr (std::is_same_v<Value, std::optional<NamedFile>>) {
    ASSIGN_OR_RETURN(value, OptionalUpload(arguments, key));
  } else if constexpr (std::is_same_v<Value, std::vector<NamedFile>>) {
    // They come as KEY, KEY_2, KEY_3 and so on.
    for (std::string name = key; arguments.HasAny({name.c_str()});
         name = absl::StrCat(key, "_", value.size() + 1)) {
      ASSIGN_OR_RETURN(value.emplace_back(), Upload(arguments, name));
    }
  } else if constexpr (std::is_same_v<Value, bool>) {
    value = arguments.Flag(key);
  } else if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
    value = SplitText(arguments, key, option.stage == PlanOption::Stage::kFile ? ';' : ',');
  } else if constexpr (std::is_constructible_v<Value, std::string>) {
    if (const auto text = arguments.OptionalText(key)) value = *text;
  } else if constexpr (std::is_same_v<Value, std::optional<double>>) {
    value = arguments.OptionalNumber(key);
  } else if (const auto count = arguments.OptionalCount(key)) {
    // One that is too large stays too large, for the plan's own checks to refuse.
    value = static_cast<uint32_t>(std::min<uint64_t>(*count, UINT32_MAX));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadPlanOptions(Arguments& arguments, PlanRequest& request,
                             std::optional<PlanOption::Stage> stage) {
  for (const PlanOption& option : PlanOptionTable()) {
    if (stage && option.stage != *stage) continue;
    RETURN_IF_ERROR(std::visit([&](auto* value) { return ReadOption(arguments, option, *value); },
                               option.In(request)));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::optional<NamedFile>> OptionalUpload(Arguments& arguments,
                                                        const std::string& name) {
  NamedFile file = {arguments.OptionalText((name + "_name").c_str()).value_or(name), ""};
  const std::optional<std::string> encoded = arguments.OptionalText(name.c_str());
  if (!encoded) return std::nullopt;
  if (!absl::Base64Unescape(*encoded, &file.bytes)) return MakeError(messages::kDamagedUpload);
  return file;
}

absl::StatusOr<NamedFile> Upload(Arguments& arguments, const std::string& name) {
  ASSIGN_OR_RETURN(std::optional<NamedFile> file, OptionalUpload(arguments, name));
  if (!file) return MakeError(messages::kNoFile);
  return *std::move(file);
}

absl::StatusOr<EstimateOptions> ReadEstimateOptions(ApiCall& call) {
  PlanRequest given;
  RETURN_IF_ERROR(ReadPlanOptions(call.arguments, given, PlanOption::Stage::kAnalysis));
  const AnalysisChoices& asked = given.options.analysis;
  if (asked.by.size() + asked.covariates.size() + asked.outcomes.size() > 0 &&
      call.account.rank != Rank::kCoordinator)
    return MakeError(messages::kGroupsNeedCoordinator);
  EstimateOptions options;
  options.analysis = {given.options.analysis};
  ASSIGN_OR_RETURN(std::optional<NamedFile> file, OptionalUpload(call.arguments, "population"));
  if (given.census) file = std::move(given.census);
  if (!file) return options;
  absl::StatusOr<PopulationTable> table = ReadPopulationTable(std::move(file->bytes), {});
  RETURN_IF_ERROR(At(file->name, table.status()));
  options.analysis.population = *std::move(table);
  return options;
}

absl::Status NotForViewers() { return MakeError(messages::kPeopleNeedCoordinator); }

absl::StatusOr<ApiReply> FromTeams(
    ApiCall& call, absl::FunctionRef<absl::StatusOr<Json>(const std::vector<TeamState>&)> view) {
  RETURN_IF_ERROR(call.arguments.Finish());
  ApiReply reply;
  RETURN_IF_ERROR(call.survey.ReadTeams([&](const std::vector<TeamState>& teams) -> absl::Status {
    ASSIGN_OR_RETURN(reply.json, view(teams));
    return absl::OkStatus();
  }));
  return reply;
}

std::string PointsText(const std::vector<float>& points) {
  return absl::Base64Escape(
      {reinterpret_cast<const char*>(points.data()), points.size() * sizeof(float)});
}

}  // namespace caravan
