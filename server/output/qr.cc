#include "server/output/qr.h"

#include <qrencode.h>

#include <array>
#include <memory>

#include "engine/support/status.h"
#include "server/output/messages.h"

namespace caravan {
namespace {

// With the quiet border that scanners need.
class QrModules {
 public:
  explicit QrModules(const std::string& content)
      : code_(QRcode_encodeString8bit(content.c_str(), 0, QR_ECLEVEL_L), QRcode_free) {}

  absl::Status status() const {
    return code_ ? absl::OkStatus() : MakeError(messages::kLinkTooLong);
  }
  int side() const { return code_->width + 2 * kBorder; }
  bool dark(int x, int y) const {
    x -= kBorder;
    y -= kBorder;
    const int width = code_->width;
    return x >= 0 && y >= 0 && x < width && y < width && (code_->data[y * width + x] & 1) != 0;
  }

 private:
  static constexpr int kBorder = 4;
  std::unique_ptr<QRcode, decltype(&QRcode_free)> code_;
};

}  // namespace

absl::StatusOr<std::string> QrText(const std::string& content) {
  const QrModules qr(content);
  RETURN_IF_ERROR(qr.status());
  constexpr std::array<const char*, 4> kByDarkHalves = {"█", "▄", "▀", " "};
  std::string text;
  for (int y = 0; y < qr.side(); y += 2) {
    for (int x = 0; x < qr.side(); ++x) {
      text += kByDarkHalves[(qr.dark(x, y) ? 1U : 0U) + (qr.dark(x, y + 1) ? 2U : 0U)];
    }
    text += '\n';
  }
  return text;
}

absl::StatusOr<std::string> QrSvg(const std::string& content) {
  const QrModules qr(content);
  RETURN_IF_ERROR(qr.status());
  std::string path;
  for (int y = 0; y < qr.side(); ++y) {
    for (int x = 0; x < qr.side(); ++x) {
      if (qr.dark(x, y)) absl::StrAppend(&path, "M", x, " ", y, "h1v1h-1z");
    }
  }
  return absl::StrCat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="480" height="480" viewBox="0 0 )",
      qr.side(), " ", qr.side(),
      R"(" shape-rendering="crispEdges"><rect width="100%" height="100%" fill="#fff"/>)",
      R"(<path d=")", path, "\"/></svg>\n");
}

}  // namespace caravan
