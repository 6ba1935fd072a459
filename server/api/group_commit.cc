#include "server/api/group_commit.h"

#include <algorithm>
#include <vector>

#include "engine/support/status.h"

namespace caravan {
namespace {

constexpr ptrdiff_t kLargestGroup = 32;  // So that other writers do not wait long.

}  // namespace

absl::Status GroupCommit::Write(absl::FunctionRef<absl::Status()> work) {
  Job job = {work};
  std::unique_lock lock(queue_mutex_);
  queue_.push_back(&job);
  while (true) {
    committed_.wait(lock, [&] { return job.done || !committing_; });
    if (job.done) return job.status;
    const auto end = queue_.begin() + std::min(std::ssize(queue_), kLargestGroup);
    const std::vector<Job*> group(queue_.begin(), end);
    queue_.erase(queue_.begin(), end);
    committing_ = true;
    lock.unlock();
    Commit(group);
    lock.lock();
    committing_ = false;
    for (Job* one : group) one->done = true;
    committed_.notify_all();
  }
}

void GroupCommit::Commit(std::span<Job* const> group) {
  const std::lock_guard lock(guard_);
  const absl::Status together = database_.Write([&]() -> absl::Status {
    for (const Job* job : group) RETURN_IF_ERROR(job->work());
    return absl::OkStatus();
  });
  if (together.ok()) return;
  // If another process holds the file, each alone would only wait as long again.
  const bool final = group.size() == 1 || absl::IsAborted(together);
  for (Job* job : group) job->status = final ? together : database_.Write(job->work);
}

}  // namespace caravan
