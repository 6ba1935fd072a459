#include "server/forms/xml_tree.h"

#include <expat.h>

#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "engine/journal/forms/form_limits.h"
#include "engine/support/status.h"
#include "server/forms/messages.h"
#include "server/intake/limits.h"

namespace caravan {
namespace {

using XmlParser = std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)>;

struct TreeBuilder {
  XML_Parser parser;
  std::vector<XmlNode> open = {XmlNode()};
  size_t elements = 0;
  std::string fault = {};

  static TreeBuilder& Of(void* data) { return *static_cast<TreeBuilder*>(data); }
  RowPlace Place() const { return {"line", XML_GetCurrentLineNumber(parser)}; }
  void Stop(absl::string_view why) {
    fault = std::string(why);
    XML_StopParser(parser, XML_FALSE);
  }

  void Start(const char* name, const char** attributes) {
    XmlNode& node = open.emplace_back(XmlNode{name, Place()});
    for (; *attributes != nullptr; attributes += 2)
      node.attributes.emplace_back(attributes[0], attributes[1]);
    if (open.size() > kMaxNesting + 1) Stop(absl::StrCat("it nests over ", kMaxNesting, " deep"));
    if (++elements > kMaxFormCells) Stop(absl::StrCat("it has over ", kMaxFormCells, " elements"));
  }

  void End() {
    XmlNode node = std::move(open.back());
    open.pop_back();
    open.back().children.push_back(std::move(node));
  }
};

absl::Status Feed(const XmlParser& parser, absl::string_view bytes, const std::string& fault) {
  if (XML_Parse(parser.get(), bytes.data(), static_cast<int>(bytes.size()), 1) == XML_STATUS_OK)
    return absl::OkStatus();
  return MakeError(
      messages::kFormXml,
      {{"line", XML_GetCurrentLineNumber(parser.get())},
       {"reason", fault.empty() ? XML_ErrorString(XML_GetErrorCode(parser.get())) : fault}});
}

std::string XmlEscaped(absl::string_view text) {
  return absl::StrReplaceAll(text,
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

void AppendXml(const XmlNode& node, std::string& out) {
  if (node.name.empty()) return absl::StrAppend(&out, XmlEscaped(node.text));
  absl::StrAppend(&out, "<", node.name);
  for (const auto& [name, value] : node.attributes)
    absl::StrAppend(&out, " ", name, "=\"", XmlEscaped(value), "\"");
  if (node.children.empty()) return absl::StrAppend(&out, "/>");
  out += '>';
  for (const XmlNode& child : node.children) AppendXml(child, out);
  absl::StrAppend(&out, "</", node.name, ">");
}

}  // namespace

absl::string_view WithoutPrefix(absl::string_view name) { return name.substr(name.find(':') + 1); }

absl::string_view XmlNode::tag() const { return WithoutPrefix(name); }

const std::string& XmlNode::operator[](absl::string_view attribute) const {
  static const std::string kAbsent;
  for (const auto& [key, value] : attributes) {
    if (WithoutPrefix(key) == attribute && !key.starts_with("xmlns:")) return value;
  }
  return kAbsent;
}

const XmlNode* XmlNode::Find(absl::string_view child) const {
  for (const XmlNode& node : children) {
    if (node.tag() == child) return &node;
  }
  return nullptr;
}

std::string XmlNode::Content() const {
  std::string content;
  for (const XmlNode& child : children) content += child.text;
  return std::string(absl::StripAsciiWhitespace(content));
}

XmlNode& XmlNode::Set(const std::string& attribute, std::string value) {
  if (value.empty()) return *this;
  std::erase_if(attributes, [&](const auto& other) { return other.first == attribute; });
  attributes.emplace_back(attribute, std::move(value));
  return *this;
}

XmlNode& XmlNode::Add(std::string element) {
  return children.emplace_back(XmlNode{std::move(element), place});
}

void XmlNode::AddText(absl::string_view run) {
  if (run.empty()) return;
  if (children.empty() || !children.back().name.empty()) children.emplace_back();
  absl::StrAppend(&children.back().text, run);
}

absl::StatusOr<XmlNode> ParseXml(absl::string_view bytes) {
  const XmlParser parser(XML_ParserCreate(nullptr), XML_ParserFree);
  TreeBuilder tree = {parser.get()};
  XML_SetUserData(parser.get(), &tree);
  XML_SetElementHandler(
      parser.get(),
      [](void* data, const char* name, const char** attributes) {
        TreeBuilder::Of(data).Start(name, attributes);
      },
      [](void* data, const char*) { TreeBuilder::Of(data).End(); });
  XML_SetCharacterDataHandler(parser.get(), [](void* data, const char* text, int length) {
    TreeBuilder::Of(data).open.back().AddText({text, static_cast<size_t>(length)});
  });
  // Its entities could expand without end.
  XML_SetStartDoctypeDeclHandler(parser.get(),
                                 [](void* data, const char*, const char*, const char*, int) {
                                   TreeBuilder::Of(data).Stop("it declares a document type");
                                 });
  RETURN_IF_ERROR(Feed(parser, bytes, tree.fault));
  // A browser also refuses a prefix that is not declared, which only this kind of parser sees.
  RETURN_IF_ERROR(Feed(XmlParser(XML_ParserCreateNS(nullptr, ' '), XML_ParserFree), bytes, ""));
  return std::move(tree.open[0].children[0]);
}

std::string XmlText(const XmlNode& root) {
  std::string text;
  AppendXml(root, text);
  return text;
}

}  // namespace caravan
