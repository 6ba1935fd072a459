#include "server/forms/xlsform_types.h"

#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"
#include "server/forms/messages.h"

namespace caravan {
namespace {

bool Spells(absl::string_view type, absl::string_view spellings) {
  return absl::StrContains(absl::StrCat("|", spellings, "|"), absl::StrCat("|", type, "|"));
}

RowType QuestionType(absl::string_view spellings, const char* control, const char* bound,
                     const char* preload = "") {
  return {RowType::Kind::kQuestion, std::string(spellings.substr(0, spellings.find('|'))), control,
          bound, preload};
}

absl::StatusOr<RowType> WithList(RowType type, absl::string_view rest) {
  for (const char* ending : {" or_other", " or other", " or specify other"})
    type.or_other |= absl::ConsumeSuffix(&rest, ending);
  if (absl::StrContains(rest, ' ')) return MakeError(messages::kFormOneList, {{"type", type.name}});
  type.list = std::string(rest);
  return type;
}

}  // namespace

absl::StatusOr<RowType> ParseRowType(absl::string_view cell) {
  std::string written(cell);
  absl::RemoveExtraAsciiWhitespace(&written);
  const std::string type = absl::StrReplaceAll(absl::AsciiStrToLower(written), {{"_", " "}});
  using Kind = RowType::Kind;
  for (const auto& [spellings, kind] :
       {std::pair("begin group", Kind::kGroup),
        {"begin repeat|begin lgroup|begin looped group", Kind::kRepeat},
        {"end group", Kind::kEndGroup},
        {"end repeat|end lgroup|end looped group", Kind::kEndRepeat}}) {
    if (Spells(type, spellings)) return RowType{kind};
  }
  struct Plain {
    const char *spellings, *control, *bound, *preload = "";
  };
  // Photos and shapes are converted too, so that the rules for XForms refuse both alike.
  static constexpr Plain kPlain[] = {
      {"text|string", "input", "string"},
      {"phone number", "input", "string"},
      {"integer|int", "input", "int"},
      {"decimal", "input", "decimal"},
      {"date", "input", "date"},
      {"time", "input", "time"},
      {"datetime|date time", "input", "dateTime"},
      {"geopoint|gps|location", "input", "geopoint"},
      {"geotrace", "input", "geotrace"},
      {"geoshape", "input", "geoshape"},
      {"barcode", "input", "barcode"},
      {"note", "input", "string"},
      {"range", "range", "int"},
      {"acknowledge|trigger", "trigger", "string"},
      {"image|photo|audio|video|file", "upload", "binary"},
      {"audit|background-audio", "", "binary"},
      {"calculate", "", "string"},
      {"hidden", "", "string"},
      {"start-geopoint", "", "geopoint"},
      {"start|start time|get start time", "", "dateTime", "timestamp"},
      {"end|end time|get end time", "", "dateTime", "timestamp"},
      {"today|get today", "", "date", "date"},
      {"deviceid|device id|get device id|imei", "", "string", "property"},
      {"username", "", "string", "property"},
      {"email", "", "string", "property"},
      {"phonenumber|get phone number", "", "string", "property"},
      {"simserial|sim id|get sim id", "", "string", "property"},
      {"subscriberid|subscriber id|get subscriber id", "", "string", "property"}};
  for (const Plain& plain : kPlain) {
    if (Spells(type, plain.spellings) && !absl::StrContains(type, '|'))
      return QuestionType(plain.spellings, plain.control, plain.bound, plain.preload);
  }
  if (absl::StrContains(type, " from file ") || absl::StrContains(type, "external"))
    return MakeError(messages::kFormExternalChoices);
  if (absl::StartsWith(type, "begin loop") || type == "end loop")
    return MakeError(messages::kFormLoop);
  static constexpr Plain kSelects[] = {{"select one from ", "select1", "select_one"},
                                       {"select one ", "select1", "select_one"},
                                       {"select1 ", "select1", "select_one"},
                                       {"select all that apply from ", "select", "select_multiple"},
                                       {"select all that apply ", "select", "select_multiple"},
                                       {"select multiple ", "select", "select_multiple"},
                                       {"rank ", "odk:rank", "rank"}};
  for (const Plain& select : kSelects) {
    const absl::string_view start = select.spellings;
    // The space before the list's name must be one, since a list may be called from_here.
    if (absl::StartsWith(type, start) && written[start.size() - 1] == ' ') {
      return WithList(
          QuestionType(select.bound, select.control, start == "rank " ? "odk:rank" : "string"),
          absl::string_view(written).substr(start.size()));
    }
  }
  if (Spells(type, "select one|select multiple|rank"))
    return MakeError(messages::kFormNoList, {{"type", written}});
  return MakeError(messages::kFormType, {{"type", written}});
}

}  // namespace caravan
