#include "server/planning/stratum_sizes.h"

#include <map>
#include <numeric>

#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "engine/sampling/allocation.h"
#include "engine/sampling/proportional.h"
#include "engine/support/status.h"
#include "server/intake/delimited.h"
#include "server/planning/messages.h"

namespace caravan {
namespace {

// Commas, and the spaces beside them, do not survive a list.
std::string NameKey(absl::string_view name) {
  return absl::StrReplaceAll(Trimmed(name), {{", ", ""}, {",", ""}});
}

absl::StatusOr<std::map<std::string, uint32_t>> SizesByName(const PlanOptions& options) {
  std::map<std::string, uint32_t> sizes;
  std::string begun;  // The list was cut at commas, which a name may hold.
  for (const std::string& part : options.stratum_sizes) {
    const std::string entry = std::exchange(begun, "") + part;
    const size_t sign = entry.rfind('=');
    uint32_t size = 0;
    if (sign == std::string::npos) {
      begun = entry + ",";
    } else if (!absl::SimpleAtoi(entry.substr(sign + 1), &size) || size == 0) {
      return MakeError(messages::kBadStratumSize, {{"entry", entry}});
    } else if (!sizes.emplace(NameKey(entry.substr(0, sign)), size).second) {
      return MakeError(messages::kStratumSizedTwice, {{"stratum", entry.substr(0, sign)}});
    }
  }
  if (!begun.empty()) return MakeError(messages::kBadStratumSizes);
  return sizes;
}

absl::StatusOr<std::vector<double>> GivenSizes(const Frame& frame, const FrameOrder& order,
                                               const PlanOptions& options) {
  if (frame.stratum.empty()) return MakeError(messages::kSizesNeedStrata);
  if (!options.fixed.allocation.empty()) return MakeError(messages::kAllocationGivenTwice);
  ASSIGN_OR_RETURN(auto named, SizesByName(options));
  std::vector<double> sizes;
  size_t begin = 0;
  for (const uint32_t length : order.stratum_lengths) {
    const std::string& name = frame.stratum[order.rows[begin]];
    const auto entry = named.extract(NameKey(name));
    if (entry.empty()) return MakeError(messages::kStratumWithoutSize, {{"stratum", name}});
    if (entry.mapped() > length)
      return MakeError(messages::kStratumTooSmall, {{"stratum", name}, {"psus", length}});
    sizes.push_back(entry.mapped());
    begin += length;
  }
  if (!named.empty())
    return MakeError(messages::kUnknownStratum, {{"stratum", named.begin()->first}});
  return sizes;
}

}  // namespace

absl::Status SettleSize(const Frame& frame, PlanOptions& options) {
  if (options.stratum_sizes.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::vector<double> sizes, GivenSizes(frame, FrameOrder(frame), options));
  const auto sum = static_cast<uint32_t>(std::accumulate(sizes.begin(), sizes.end(), 0.0));
  if (options.size != 0 && options.size != sum)
    return MakeError(messages::kSizeDiffersFromStrata, {{"size", options.size}, {"sum", sum}});
  options.size = sum;
  return absl::OkStatus();
}

absl::StatusOr<std::vector<uint32_t>> StratumSizes(const Frame& frame, const FrameOrder& order,
                                                   const PlanOptions& options,
                                                   std::span<const double> measures) {
  // It also checks that the size suits the strata.
  ASSIGN_OR_RETURN(std::vector<uint32_t> in_proportion,
                   AllocateInProportion(measures, order.stratum_lengths, options.size));
  if (options.stratum_sizes.empty()) return in_proportion;
  ASSIGN_OR_RETURN(std::vector<double> shares, GivenSizes(frame, order, options));
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share = share * options.size / sum;
  return Apportion(shares, order.stratum_lengths, options.size);
}

absl::Status ShareBudget(uint32_t budget, uint32_t size, std::vector<LegDraft>& legs) {
  if (budget < size)
    return MakeError(messages::kBudgetBelowSize, {{"budget", budget}, {"size", size}});
  uint64_t initial = 0;
  uint64_t given = 0;
  for (LegDraft& leg : legs) {
    initial += leg.size;
    leg.summary.set_max_added(static_cast<uint32_t>((budget - size) * initial / size - given));
    given += leg.summary.max_added();
  }
  return absl::OkStatus();
}

}  // namespace caravan
