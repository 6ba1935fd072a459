#include "server/intake/zipped_xml.h"

#include <expat.h>

#include "absl/strings/numbers.h"
#include "engine/support/status.h"
#include "server/intake/limits.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

constexpr size_t kLongestRun = 1 << 20;  // Of a tag or a text; a cell holds 32,767 characters.

absl::Status BrokenWorkbook(absl::string_view how) {
  return MakeError(messages::kDamagedWorkbook, {{"detail", how}});
}

absl::string_view Unprefixed(absl::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlStream {
  XML_Parser parser;
  const XmlHandlers& handlers;
  absl::Status status = {};
  std::string text = {};
  size_t depth = 0;
  size_t since_element = 0;  // Bytes fed to the parser.

  static XmlStream& Of(void* data) { return *static_cast<XmlStream*>(data); }
  void Note(const absl::Status& result) {
    status.Update(result);
    if (!status.ok()) XML_StopParser(parser, XML_FALSE);
  }

  void Listen() {
    XML_SetUserData(parser, this);
    XML_SetElementHandler(
        parser,
        [](void* data, const char* name, const char** attributes) {
          XmlStream& stream = Of(data);
          stream.text.clear();
          stream.since_element = 0;
          stream.Note(++stream.depth > kMaxNesting
                          ? BrokenWorkbook(absl::StrCat("it nests over ", kMaxNesting, " deep"))
                          : stream.handlers.start({Unprefixed(name), attributes}));
        },
        [](void* data, const char* name) {
          XmlStream& stream = Of(data);
          --stream.depth;
          if (stream.status.ok() && stream.handlers.end)
            stream.Note(stream.handlers.end(Unprefixed(name), stream.text));
        });
    XML_SetCharacterDataHandler(parser, [](void* data, const char* text, int length) {
      Of(data).text.append(text, length);
    });
    // No spreadsheet writes one, and its entities could expand without end.
    XML_SetStartDoctypeDeclHandler(parser,
                                   [](void* data, const char*, const char*, const char*, int) {
                                     Of(data).Note(BrokenWorkbook("it declares a document type"));
                                   });
  }
};

}  // namespace

absl::string_view XmlElement::operator[](absl::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (Unprefixed(pair[0]) == attribute) return pair[1];
  }
  return "";
}

bool XmlElement::IsOn(absl::string_view attribute) const {
  return (*this)[attribute] == "1" || (*this)[attribute] == "true";
}

size_t XmlElement::Index(absl::string_view attribute, size_t otherwise) const {
  uint32_t index = 0;
  return absl::SimpleAtoi((*this)[attribute], &index) ? index : otherwise;
}

absl::StatusOr<ZippedXml> ZippedXml::Open(absl::string_view bytes) {
  ZippedXml zipped;
  ASSIGN_OR_RETURN(zipped.archive_, ZipArchive::Open(bytes, {&messages::kDamagedWorkbook,
                                                             &messages::kWorkbookTooLarge}));
  return zipped;
}

absl::Status ZippedXml::Read(const std::string& part, const XmlHandlers& handlers) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  XmlStream stream = {parser.get(), handlers};
  stream.Listen();
  return archive_.Stream(part, [&](absl::string_view piece) -> absl::Status {
    if ((stream.since_element += piece.size()) > kLongestRun)
      return BrokenWorkbook(part + " has a text of over 1 MiB");
    const bool parsed = XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()),
                                  piece.empty() ? 1 : 0) == XML_STATUS_OK;
    RETURN_IF_ERROR(stream.status);
    return parsed ? absl::OkStatus() : BrokenWorkbook(part + " is not XML");
  });
}

}  // namespace caravan
