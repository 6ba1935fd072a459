// 1,000 tablets sync at once over gRPC-Web with TLS, beside 1,000 idle connections. The baseline is
// the same tablets over native gRPC, in turns. They share the machine with the server.
#pragma once

#include <filesystem>

namespace caravan {

// `tests` is the folder of this program.
void RunCrowdBench(const std::filesystem::path& tests);

}  // namespace caravan
