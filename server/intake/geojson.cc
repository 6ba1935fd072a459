#include "server/intake/geojson.h"

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "engine/support/json.h"
#include "engine/support/status.h"
#include "server/intake/delimited.h"
#include "server/intake/feature_table.h"
#include "server/intake/messages.h"
#include "server/intake/paging_marks.h"

namespace caravan {
namespace {

// It holds one feature at a time. The public names are those that nlohmann's parser calls.
class FeatureReader {
 public:
  explicit FeatureReader(Table* table) : table_(*table), features_(table) {}

  bool null() { return Value("", false); }
  bool boolean(bool value) { return Value(value ? "true" : "false", false); }
  bool number_integer(int64_t value) {
    return Number(static_cast<double>(value), absl::StrCat(value));
  }
  bool number_unsigned(uint64_t value) {
    return Number(static_cast<double>(value), absl::StrCat(value));
  }
  // A GIS writes the code 1001 as 1001.0 when its column is of real numbers.
  bool number_float(double value, absl::string_view text) {
    return Number(value, absl::EndsWith(text, ".0") ? text.substr(0, text.size() - 2) : text);
  }
  bool string(const std::string& text) { return Value(Trimmed(text), false); }
  static bool binary(const Json::binary_t& /*bytes*/) { return false; }
  bool key(const std::string& name) {
    path_.back() = name;
    return true;
  }
  bool start_object(size_t /*size*/) { return Enter(""); }
  bool start_array(size_t /*size*/) {
    has_features_ |= path_.size() == 1 && path_[0] == "features";
    return Enter(kInList);
  }
  bool end_object() {
    path_.pop_back();
    return path_.size() != 2 || path_[0] != "features" || EndFeature();
  }
  bool end_array() {
    path_.pop_back();
    if (InCoordinates()) geometry_.EndList();
    return true;
  }
  bool parse_error(size_t byte, const std::string& /*token*/, const Json::exception& /*error*/) {
    broken_at_ = byte;
    return false;
  }

  absl::Status Read(absl::string_view text) {
    if (!Json::sax_parse(text.begin(), text.end(), this)) {
      RETURN_IF_ERROR(status_);
      const absl::string_view before = text.substr(0, broken_at_);
      return MakeError(
          messages::kBrokenJson,
          {{"line", std::count(before.begin(), before.end(), '\n') + 1}, {"byte", broken_at_}});
    }
    if (!has_features_) return MakeError(messages::kNotGeojson);
    RETURN_IF_ERROR(features_.Finish(projected_ && features_.beyond_degrees()));
    return paging_.Check(table_.data_rows.size());
  }

 private:
  static constexpr char kInList[] = "\n";

  bool Fail(absl::Status status) {
    status_ = std::move(status);
    return false;
  }
  bool Enter(const char* name) {
    path_.emplace_back(name);
    return path_.size() <= kMaxNesting ||
           Fail(MakeError(messages::kJsonTooDeep, {{"most", kMaxNesting}}));
  }
  bool InFeature(absl::string_view member) const {
    return path_.size() > 2 && path_[2] == member && path_[0] == "features";
  }
  bool InCoordinates() const {
    return path_.size() > 3 && path_[3] == "coordinates" && InFeature("geometry");
  }

  bool Number(double value, absl::string_view text) {
    if (!InCoordinates()) return Value(text, true);
    geometry_.AddNumber(value);
    return true;
  }

  bool Value(absl::string_view text, bool typed) {
    if (!path_.empty() && path_[0] != "features") paging_.Note(path_, text);
    // The form of 2008 could name another system of coordinates.
    if (path_.size() == 3 && path_[0] == "crs" && path_[2] == "name")
      projected_ = IsProjected(text);
    if (InFeature("geometry") && path_.size() == 4 && path_[3] == "type")
      geometry_.type = std::string(text);
    if (InFeature("id") && path_.size() == 3) return Put("feature_id", text, typed);
    if (!InFeature("properties") || path_.size() == 3 ||
        std::count(path_.begin() + 3, path_.end(), kInList) > 0)
      return true;
    return Put(absl::StrJoin(path_.begin() + 3, path_.end(), "."), text, typed);
  }

  bool Put(const std::string& name, absl::string_view text, bool typed) {
    return (status_ = features_.Put(name, text, typed)).ok();
  }

  bool EndFeature() {
    return (status_ = features_.EndFeature(std::exchange(geometry_, {}).Finish())).ok();
  }

  Table& table_;
  std::vector<std::string> path_;  // The key at each depth.
  FeatureTable features_;
  Geometry geometry_;
  PagingMarks paging_;
  bool has_features_ = false;
  bool projected_ = false;
  size_t broken_at_ = 0;
  absl::Status status_;
};

}  // namespace

absl::Status ReadGeoJson(absl::string_view text, Table& table) {
  return FeatureReader(&table).Read(text);
}

}  // namespace caravan
