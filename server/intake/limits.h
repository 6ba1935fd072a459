// Bounds on the files that people bring, far above real use. docs/files.md lists them for users.
#pragma once

#include <cstddef>

namespace caravan {

constexpr size_t kMaxTableBytes = size_t{512} << 20;  // Of a file, and of the text in its cells.
constexpr size_t kMaxColumns = 5'000;
constexpr size_t kMaxRows = 5'000'000;
constexpr size_t kMaxCells = 100'000'000;
constexpr size_t kMaxNesting = 32;  // In JSON and XML.

constexpr size_t kMaxUnpackedBytes = size_t{1} << 30;  // Of a workbook.
constexpr size_t kMaxPackingRatio = 100;               // Of one that unpacks to over 16 MiB.

}  // namespace caravan
