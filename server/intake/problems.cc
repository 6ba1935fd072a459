#include "server/intake/problems.h"

#include <algorithm>

#include "engine/support/error_result.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

constexpr size_t kMostListed = 200;
constexpr size_t kLongestLabel = 80;

Warning Labelled(const RowPlace& place, const Json& label) {
  return {&messages::kLabelledRow, {{"place", place.Phrase()}, {"label", label}}};
}

}  // namespace

Warning RowPlace::Phrase() const {
  if (!psu.empty()) return {&messages::kRowOfPsu, {{"id", std::string(psu)}}};
  Warning place = {&messages::kRowPlace, {{"word", word}, {"number", number}}};
  if (cells > 0) place = {&messages::kRowWithCells, {{"place", place}, {"cells", cells}}};
  return second_file ? Warning{&messages::kSecondFileRow, {{"place", place}}} : place;
}

Warning FaultOf(const absl::Status& status) {
  return {&messages::kFileFault, {{"fault", ToJson(NoticeOf(status))}}};
}

Json* Problems::Count(const Warning& kind) {
  auto found = std::find_if(kinds_.begin(), kinds_.end(), [&](const Kind& entry) {
    return entry.what.kind == kind.kind && entry.what.values == kind.values;
  });
  if (found == kinds_.end()) found = kinds_.insert(found, Kind{kind});
  return ++found->count > kMostListed ? nullptr : &found->rows;
}

void Problems::Add(const Warning& kind, const RowPlace& place, absl::string_view label) {
  Json* rows = Count(kind);
  if (rows == nullptr) return;
  rows->push_back(label.empty() ? place.Phrase()
                                : Labelled(place, std::string(label.substr(0, kLongestLabel))));
}

void Problems::Add(const Warning& kind, const RowPlace& place, Warning label) {
  Json* rows = Count(kind);
  if (rows == nullptr) return;
  for (Json& value : label.values) {
    if (value.is_string()) value = value.get<std::string>().substr(0, kLongestLabel);
  }
  rows->push_back(Labelled(place, label));
}

void Problems::Add(const absl::Status& status) {
  if (!status.ok()) Add(FaultOf(status));
}

void Problems::Add(const Problems& others) {
  kinds_.insert(kinds_.end(), others.kinds_.begin(), others.kinds_.end());
}

void Problems::AppendTo(Warnings& warnings) const {
  for (const Kind& kind : kinds_) {
    Json& values = warnings.emplace_back(kind.what).values;
    if (kind.count == 0) continue;
    values["file_row_count"] = kind.count;
    values["file_rows"] = kind.rows;
  }
}

absl::Status Problems::ToStatus() const {
  if (empty()) return absl::OkStatus();
  Warnings problems;
  AppendTo(problems);
  if (kinds_.size() == 1 && kinds_[0].count == 0) {
    const Warning& only = problems[0];
    const Json told = only.kind == &messages::kFileFault ? only.values["fault"] : only.ToJson();
    return Because(told["code"].get<std::string>(), told["values"], Invalid(only.Text()));
  }
  return MakeError(messages::kFileProblems, {{"problems", problems}});
}

}  // namespace caravan
