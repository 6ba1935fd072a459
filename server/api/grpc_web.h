// The framing of unary gRPC-Web calls, in its binary and its base64 form.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"

namespace caravan {

enum class WebFormat { kBinary, kText };

// Nothing for a content type that is not gRPC-Web with protobuf.
std::optional<WebFormat> WebFormatOf(absl::string_view content_type);
const char* WebContentType(WebFormat format);

// The one message in a request's body.
absl::StatusOr<std::string> UnframeRequest(WebFormat format, absl::string_view body);

// A response's body: the message, if any, and then the status as trailers.
std::string FrameResponse(WebFormat format, const absl::StatusOr<std::string>& result);

}  // namespace caravan
