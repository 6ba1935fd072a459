#include "server/intake/decoding.h"

#include <iconv.h>

#include <algorithm>

#include "absl/strings/match.h"
#include "engine/support/status.h"
#include "engine/support/text.h"
#include "server/intake/messages.h"

namespace caravan {
namespace {

absl::StatusOr<std::string> Convert(std::string& bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return MakeError(messages::kUnknownEncoding, {{"encoding", encoding}});
  }
  std::string text(bytes.size() * 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left == 0) return text;
  return MakeError(
      messages::kWrongEncoding,
      {{"line", std::count(text.begin(), text.end(), '\n') + 1}, {"encoding", encoding}});
}

// Empty for an encoding of single bytes.
std::string WideEncoding(absl::string_view bytes) {
  if (absl::StartsWith(bytes, absl::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (absl::StartsWith(bytes, absl::string_view("\0\0\xFE\xFF", 4))) return "UTF-32BE";
  if (absl::StartsWith(bytes, "\xFF\xFE")) return "UTF-16LE";
  if (absl::StartsWith(bytes, "\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0)) return "";
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : "";
}

}  // namespace

absl::StatusOr<std::string> DecodeText(std::string bytes, const std::string& encoding,
                                       Warnings& notes) {
  std::string source = encoding.empty() ? WideEncoding(bytes) : encoding;
  const absl::Status binary = MakeError(messages::kNotATable);
  if (source.empty() && absl::StrContains(bytes, '\0')) return binary;
  if (source.empty() && !IsUtf8(bytes)) {
    source = "WINDOWS-1252";
    notes.push_back({&messages::kReadAsWindows1252});
  }
  if (!source.empty()) {
    ASSIGN_OR_RETURN(bytes, Convert(bytes, source));
    if (absl::StrContains(bytes, '\0')) return binary;
  }
  while (absl::StartsWith(bytes, "\xEF\xBB\xBF")) bytes.erase(0, 3);
  return bytes;
}

}  // namespace caravan
