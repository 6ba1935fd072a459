#include "engine/journal/people/sample_parts.h"

#include "engine/journal/sync/limits.h"

namespace caravan {

std::vector<v1::Event> SampleEvents(v1::SecondStage sample) {
  constexpr size_t kRoomForTheRest = 100;  // The event's time, and the part's number.
  google::protobuf::RepeatedPtrField<std::string> ids;
  ids.Swap(sample.mutable_selected());
  const size_t empty = sample.ByteSizeLong() + kRoomForTheRest;
  std::vector<v1::Event> events(1);
  *events.back().mutable_second_stage() = sample;
  size_t bytes = empty;
  for (std::string& id : ids) {
    const size_t more = id.size() + 2;  // With its tag and its length.
    if (bytes + more > kMaxEventBytes) {
      *events.emplace_back().mutable_second_stage() = sample;
      bytes = empty;
    }
    bytes += more;
    events.back().mutable_second_stage()->add_selected(std::move(id));
  }
  for (uint32_t part = 0; events.size() > 1 && part < events.size(); ++part) {
    events[part].mutable_second_stage()->set_part(part);
    events[part].mutable_second_stage()->set_parts(static_cast<uint32_t>(events.size()));
  }
  return events;
}

std::vector<JoinedSample> JoinSampleParts(const PersonRecords& samples) {
  std::vector<JoinedSample> joined;
  for (const PeopleFold::Entry* entry : samples) {
    const v1::SecondStage& part = entry->event.second_stage();
    const bool continues = part.part() > 0 && !joined.empty() && !joined.back().complete &&
                           joined.back().whole.id.writer() == entry->id.writer() &&
                           joined.back().whole.id.sequence() + part.part() == entry->id.sequence();
    if (continues) {
      joined.back().whole.event.mutable_second_stage()->mutable_selected()->MergeFrom(
          part.selected());
    } else {
      joined.push_back({*entry, {}});
    }
    JoinedSample& last = joined.back();
    last.parts.push_back(entry);
    const v1::SecondStage& first = last.whole.event.second_stage();
    last.complete = first.part() == 0 && last.parts.size() >= first.parts();
  }
  return joined;
}

}  // namespace caravan
