#include "server/api/grpc_web.h"

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr size_t kFrameHeaderBytes = 5;  // A flag, and a big-endian length.
constexpr char kMessageFlag = 0;
constexpr char kTrailerFlag = static_cast<char>(0x80);

std::string WebFrame(char flag, absl::string_view content) {
  std::string frame(1, flag);
  for (int shift = 24; shift >= 0; shift -= 8) frame += static_cast<char>(content.size() >> shift);
  return absl::StrCat(frame, content);
}

// A sender may flush several padded runs of base64, end to end.
std::optional<std::string> DecodeRuns(absl::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_not_of('=', text.find('=')), text.size());
    std::string run;
    if (!absl::Base64Unescape(text.substr(0, end), &run)) return std::nullopt;
    bytes += run;
    text.remove_prefix(end);
  }
  return bytes;
}

std::string PercentEncoded(absl::string_view text) {
  std::string encoded;
  for (const char c : text) {
    if (c >= ' ' && c <= '~' && c != '%') {
      encoded += c;
    } else {
      absl::StrAppendFormat(&encoded, "%%%02X", static_cast<uint8_t>(c));
    }
  }
  return encoded;
}

}  // namespace

std::optional<WebFormat> WebFormatOf(absl::string_view content_type) {
  const std::string lower = absl::AsciiStrToLower(content_type.substr(0, content_type.find(';')));
  const absl::string_view type = absl::StripSuffix(absl::StripAsciiWhitespace(lower), "+proto");
  if (type == "application/grpc-web") return WebFormat::kBinary;
  if (type == "application/grpc-web-text") return WebFormat::kText;
  return std::nullopt;
}

const char* WebContentType(WebFormat format) {
  return format == WebFormat::kText ? "application/grpc-web-text+proto"
                                    : "application/grpc-web+proto";
}

absl::StatusOr<std::string> UnframeRequest(WebFormat format, absl::string_view body) {
  std::optional<std::string> frame =
      format == WebFormat::kText ? DecodeRuns(body) : std::string(body);
  if (!frame || frame->size() < kFrameHeaderBytes)
    return Invalid("the body is not a gRPC-Web frame");
  if (frame->front() == 1) return absl::UnimplementedError("compressed messages are not taken");
  size_t length = 0;
  for (size_t i = 1; i < kFrameHeaderBytes; ++i)
    length = length << 8 | static_cast<uint8_t>((*frame)[i]);
  if (frame->front() != kMessageFlag || length != frame->size() - kFrameHeaderBytes) {
    return Invalid("the body must hold exactly one message");
  }
  return frame->substr(kFrameHeaderBytes);
}

std::string FrameResponse(WebFormat format, const absl::StatusOr<std::string>& result) {
  std::string trailers = absl::StrCat("grpc-status:", result.status().raw_code(), "\r\n");
  if (!result.ok()) {
    absl::StrAppend(&trailers, "grpc-message:", PercentEncoded(result.status().message()), "\r\n");
  }
  // The app words a refusal from its code.
  if (absl::IsPermissionDenied(result.status()) && !CauseOf(result.status()).empty())
    absl::StrAppend(&trailers, "caravan-cause:", CauseOf(result.status()), "\r\n");
  std::string body =
      (result.ok() ? WebFrame(kMessageFlag, *result) : "") + WebFrame(kTrailerFlag, trailers);
  return format == WebFormat::kText ? absl::Base64Escape(body) : body;
}

}  // namespace caravan
