#include "server/output/design_text.h"

#include "absl/strings/str_format.h"
#include "server/output/sheet.h"

namespace caravan {

std::vector<std::string> DesignSentences(const Json& design) {
  constexpr size_t kReasonsShown = 20;
  std::vector<std::string> sentences;
  const Json groups = design.value("ruled_out", Json::array());
  for (size_t i = 0; i < std::min(groups.size(), kReasonsShown); ++i) {
    sentences.push_back(absl::StrCat("Ruled out: ", Counted(groups[i]["psus"], "PSU"), " with ",
                                     Shown(groups[i]["population"]), " people (",
                                     Shown(groups[i]["reason"]), ")."));
  }
  if (groups.size() > kReasonsShown)
    sentences.push_back(absl::StrCat("Others were ruled out for ", groups.size() - kReasonsShown,
                                     " more reasons."));
  if (design.contains("gls")) {
    const Json& gls = design["gls"];
    sentences.push_back(
        absl::StrCat(Counted(gls["positions"], "position"), " on a map of ",
                     gls["map"] == "grid" ? "cells" : Shown(gls["map"]), ", with gamma ",
                     gls["gamma"].get<double>(), ". People to test: ",
                     gls["people"] == 0 ? "everyone at each stop" : Shown(gls["people"]), "."));
  }
  if (design.contains("route")) {
    const Json& route = design["route"];
    const double given = route["given"];
    const auto length = [&](const char* key) { return Grouped(route[key], given < 100 ? 2 : 0); };
    sentences.push_back(
        absl::StrFormat("The routes are %s %s long in straight lines, against %s in the file's "
                        "order: %s saved (%.0f%%).",
                        length("shortest"), Shown(route["unit"]), length("given"), length("saved"),
                        given > 0 ? 100 * route["saved"].get<double>() / given : 0));
  }
  if (design.contains("spatial_balance")) {
    sentences.push_back(
        absl::StrFormat("The spatial balance is %.3f; 0 is perfectly even, and a sample that "
                        "ignores the map has about 0.3.",
                        design["spatial_balance"].get<double>()));
  }
  return sentences;
}

TextRows BalanceRows(const Json& design) {
  if (!design.contains("balance")) return {};
  TextRows rows = {{"Column", "Total in the frame", "From the sample", "Off by"}};
  for (const Json& row : design["balance"]) {
    const int decimals = std::abs(row["total"].get<double>()) < 1000 ? 2 : 0;
    rows.push_back({Shown(row["column"]), Grouped(row["total"], decimals),
                    Grouped(row["estimate"], decimals),
                    row["relative_error"].is_null()
                        ? "-"
                        : absl::StrFormat("%+.2f%%", 100 * row["relative_error"].get<double>())});
  }
  return rows;
}

std::string DesignText(const Json& design) {
  std::string text;
  for (const std::string& sentence : DesignSentences(design)) text += sentence + "\n";
  const TextRows rows = BalanceRows(design);
  return rows.empty() ? text : text + "\n" + AlignedText(rows, "lrrr");
}

}  // namespace caravan
