#include "server/api/gzip.h"

#include <zlib.h>

#include <algorithm>

namespace caravan {

HttpResponse GzipJson(const HttpRequest& request, HttpResponse response) {
  constexpr int kGzipWindowBits = 15 + 16;
  const HttpHeaders::value_type json = {"Content-Type", "application/json"};
  z_stream stream = {};
  if (!request.Accepts("gzip") ||
      std::count(response.headers.begin(), response.headers.end(), json) == 0 ||
      deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindowBits, 8,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    return response;
  }
  std::string packed(deflateBound(&stream, response.body.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(response.body.data());
  stream.avail_in = static_cast<uInt>(response.body.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, Z_FINISH) == Z_STREAM_END && stream.total_in == response.body.size()) {
    response.body = packed.substr(0, stream.total_out);
    response.headers.emplace_back("Content-Encoding", "gzip");
  }
  deflateEnd(&stream);
  return response;
}

}  // namespace caravan
