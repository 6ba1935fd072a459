// It writes the PBF format itself, since libosmium's writer is slow to compile.
#include "tests/bench/made_up_extract.h"

#include <zlib.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <protozero/pbf_writer.hpp>
#include <random>
#include <utility>
#include <vector>

namespace caravan {
namespace {

constexpr size_t kObjectsInBlock = 8'000;
constexpr std::array kOsmWords = {"",         "highway", "oneway", "yes",  "unclassified",
                                  "tertiary", "primary", "trunk",  "track"};

struct MadeUpWay {
  std::vector<int64_t> nodes;
  uint32_t highway;  // In kOsmWords.
  bool oneway;
};

void AppendBlob(const char* type, const std::string& block, std::string& file) {
  uLongf length = compressBound(block.size());
  std::string packed(length, 0);
  compress2(reinterpret_cast<Bytef*>(packed.data()), &length,
            reinterpret_cast<const Bytef*>(block.data()), block.size(), 1);
  std::string blob;
  std::string header;
  protozero::pbf_writer(blob).add_int32(2, static_cast<int32_t>(block.size()));
  protozero::pbf_writer(blob).add_bytes(3, packed.data(), length);
  protozero::pbf_writer(header).add_string(1, type);
  protozero::pbf_writer(header).add_int32(3, static_cast<int32_t>(blob.size()));
  file += std::string(3, 0) + static_cast<char>(header.size()) + header + blob;
}

// Calls fill(group, first, end) for each block of the objects.
template <typename Fill>
void AppendBlocks(size_t count, std::string& file, Fill fill) {
  for (size_t first = 0; first < count; first += kObjectsInBlock) {
    std::string block;
    protozero::pbf_writer writer(block);
    {
      protozero::pbf_writer words(writer, 1);
      for (const char* word : kOsmWords) words.add_string(1, word);
    }
    {
      protozero::pbf_writer group(writer, 2);
      fill(group, first, std::min(count, first + kObjectsInBlock));
    }
    AppendBlob("OSMData", block, file);
  }
}

template <typename Value>
void AddDeltas(protozero::pbf_writer& writer, uint32_t field, size_t first, size_t end,
               Value value) {
  protozero::packed_field_sint64 deltas(writer, field);
  for (size_t i = first; i < end; ++i)
    deltas.add_element(value(i) - (i > first ? value(i - 1) : 0));
}

std::string PbfOf(const std::vector<std::array<double, 2>>& nodes,
                  const std::vector<MadeUpWay>& ways) {
  std::string file;
  std::string header;
  protozero::pbf_writer(header).add_string(4, "DenseNodes");
  AppendBlob("OSMHeader", header, file);
  AppendBlocks(nodes.size(), file, [&](protozero::pbf_writer& group, size_t first, size_t end) {
    protozero::pbf_writer dense(group, 2);
    AddDeltas(dense, 1, first, end, [](size_t i) { return static_cast<int64_t>(i) + 1; });
    for (const uint32_t axis : {1, 0}) {
      AddDeltas(dense, 9 - axis, first, end, [&](size_t i) {
        return static_cast<int64_t>(1e7 * kBlockDegrees * nodes[i][axis]);
      });
    }
  });
  AppendBlocks(ways.size(), file, [&](protozero::pbf_writer& group, size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      const MadeUpWay& way = ways[i];
      const std::array<uint32_t, 2> keys = {1, 2};
      const std::array<uint32_t, 2> values = {way.highway, 3};
      protozero::pbf_writer own(group, 3);
      own.add_int64(1, static_cast<int64_t>(i) + 1);
      own.add_packed_uint32(2, keys.begin(), keys.end() - (way.oneway ? 0 : 1));
      own.add_packed_uint32(3, values.begin(), values.end() - (way.oneway ? 0 : 1));
      AddDeltas(own, 8, 0, way.nodes.size(), [&](size_t at) { return way.nodes[at] + 1; });
    }
  });
  return file;
}

}  // namespace

MadeUpExtract MakeExtract(int side) {
  std::mt19937 random(1);
  const auto bend = [&](double most) {
    return most * (static_cast<double>(random()) / 0x1p31 - 1);
  };
  std::vector<std::array<double, 2>> nodes;
  nodes.reserve(size_t{6} * side * side);
  for (int i = 0; i < side * side; ++i) {
    const int row = i / side;
    nodes.push_back({i % side + bend(0.3), row + bend(0.3)});
  }
  std::vector<MadeUpWay> ways;
  for (int from = 0; from < side * side; ++from) {
    for (const bool east : {true, false}) {
      if ((east ? from % side : from / side) == side - 1) continue;
      const int line = east ? from / side : from % side;
      const int to = from + (east ? 1 : side);
      MadeUpWay way = {{from}, 4, false};
      for (const int every : {8, 32, 128}) way.highway += line % every == 0 ? 1 : 0;
      if (way.highway == 4) {
        if (random() % 5 == 0) continue;
        way.oneway = random() % 20 == 0;
        if (random() % 3 == 0) way.highway = 8;
      }
      for (const double share : {0.25, 0.5, 0.75}) {
        way.nodes.push_back(std::ssize(nodes));
        nodes.push_back({std::lerp(nodes[from][0], nodes[to][0], share) + bend(0.08),
                         std::lerp(nodes[from][1], nodes[to][1], share) + bend(0.08)});
      }
      way.nodes.push_back(to);
      ways.push_back(std::move(way));
    }
  }
  return {PbfOf(nodes, ways), 4 * ways.size()};
}

}  // namespace caravan
