#include "device/cli/wording.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/support/text.h"

namespace caravan {
namespace {

std::string Word(const Json& json, const char* key) { return json.value(key, ""); }
int64_t Number(const Json& json, const char* key) { return json.value(key, int64_t{0}); }

std::string PsuLabel(const Json& stop) {
  const std::string name = Word(stop, "name");
  return absl::StrCat("PSU ", Word(stop, "psu"), name.empty() ? "" : " (" + name + ")");
}

std::string WhyText(const Json& next) {
  if (next["reason"] == "forced") {
    return absl::StrCat("it follows ", PsuLabel(next["previous"]), ", which had many cases");
  }
  if (next["reason"] == "minimum") return "every remaining PSU is needed to reach the minimum size";
  return absl::StrFormat("it was drawn at random, with probability %.4g",
                         next["probability"].get<double>());
}

}  // namespace

std::string NextText(const Json& next) {
  if (next["done"] == true) return "The route has ended. Sync when there is a link.\n";
  std::string text =
      absl::StrCat("Stop ", Number(next, "stop"), ": go to ", PsuLabel(next), ", about ",
                   Grouped(next["population"].get<double>()), " people.\n");
  if (next.contains("lat")) {
    absl::StrAppendFormat(&text, "Where: latitude %.5f, longitude %.5f.\n",
                          next["lat"].get<double>(), next["lon"].get<double>());
  } else if (next.contains("x")) {
    absl::StrAppendFormat(&text, "Where: x %.10g, y %.10g.\n", next["x"].get<double>(),
                          next["y"].get<double>());
  }
  return absl::StrCat(text, "Why: ", WhyText(next), ".\n");
}

std::string ClosedText(const Json& closed) {
  return absl::StrCat("Saved PSU ", Word(closed, "closed"),
                      closed["hot"] == true ? ". It is hot.\n" : ".\n", NextText(closed["next"]));
}

std::string CorrectedText(const Json& corrected) {
  const int64_t pending = Number(corrected, "pending");
  return absl::StrCat(
      "Corrected PSU ", Word(corrected, "corrected"), ". The route stays as it is.\n",
      pending == 0
          ? ""
          : absl::StrCat(Counted(pending, "result"), " still pending; --pending changes that.\n"));
}

std::string IngestedText(const Json& ingested) {
  return absl::StrCat("Read ", Counted(Number(ingested, "records"), "record"), "; ",
                      Number(ingested, "added"), " new.\n");
}

std::string StatusText(const Json& status) {
  if (status["joined"] == false) return "This tablet has not finished joining; run `join`.\n";
  return absl::StrCat(Word(status, "survey"), ", ", Word(status, "team"), ", tablet ",
                      Word(status, "device"), "\n", Counted(Number(status, "visited"), "PSU"),
                      " visited and ", Number(status, "unreachable"),
                      " unreachable, for a planned size of ", Number(status, "size"),
                      ". The route ", status["done"] == true ? "has ended" : "goes on", ".\n",
                      Counted(Number(status, "cases"), "case"), " among ",
                      Grouped(status["examined"].get<double>()), " examined.\n",
                      Counted(Number(status, "unsynced"), "record"),
                      " not yet synced. Last sync: ", Word(status, "last_sync"), ".\n");
}

std::vector<std::string> StatusWarnings(const Json& status) {
  std::vector<std::string> warnings;
  if (status["joined"] == false) return warnings;
  if (status["access"] != "in_service") {
    warnings.push_back(absl::StrCat("the coordinator has ", Word(status, "access"),
                                    " this tablet. What it had not synced by then is kept in "
                                    "quarantine on the server"));
  }
  if (const int64_t count = Number(status, "quarantined"); count > 0) {
    warnings.push_back(absl::StrCat(Counted(count, "record"),
                                    " in quarantine, kept but not counted until the coordinator "
                                    "rules; see `history`, and check `next` before going on"));
  }
  if (status["clock_is_wrong"] == true) {
    const int64_t skew = Number(status, "clock_skew_ms");
    warnings.push_back(absl::StrCat("this tablet's clock is ", DurationText(skew),
                                    skew > 0 ? " ahead of" : " behind",
                                    " the server's. The survey is not affected, but set it"));
  }
  for (const Json& gap : status["missing"]) {
    warnings.push_back("still missing: " + gap.get<std::string>());
  }
  return warnings;
}

std::string HistoryText(const Json& history) {
  std::string text = history["stops"].empty() ? "No stop has ended yet.\n" : "";
  for (const Json& stop : history["stops"]) {
    absl::StrAppend(&text, Number(stop, "stop"), ". ", PsuLabel(stop), ": ");
    if (stop["examined"].is_null()) {
      absl::StrAppend(&text, "unreachable");
    } else {
      absl::StrAppend(&text, Number(stop, "positive"), " positive of ", Number(stop, "examined"));
    }
    const std::string why = Word(stop, "why");
    absl::StrAppend(&text, stop["hot"] == true ? ", hot" : "",
                    Number(stop, "corrections") > 0 ? ", corrected" : "",
                    why.empty() ? "" : " (" + why + ")", "\n");
  }
  for (const Json& item : history["uncounted"]) {
    if (item["state"] == "adopted") continue;
    absl::StrAppend(&text, "Not counted: record ", Word(item, "record"), " on PSU ",
                    Word(item, "psu"), ": ", Word(item, "detail"), "\n");
  }
  return text;
}

}  // namespace caravan
