// Compression of the dashboard's replies.
#pragma once

#include "server/http/message.h"

namespace caravan {

// `response` with its body compressed, if that is JSON and `request` accepts gzip.
HttpResponse GzipJson(const HttpRequest& request, HttpResponse response);

}  // namespace caravan
