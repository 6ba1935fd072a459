// Lets writes that come at the same time share one commit, and so one wait for the disk.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <span>

#include "engine/journal/storage/sqlite.h"

namespace caravan {

class GroupCommit {
 public:
  // `guard` is held whenever `database` is used. Both must outlive this.
  GroupCommit(Database* database, std::mutex* guard) : database_(*database), guard_(*guard) {}

  // As Database::Write(), for any thread that does not hold the guard. `work` may run on another
  // thread. If one of a group fails, all are undone and each is run again alone, so a write fails
  // only by its own fault.
  absl::Status Write(absl::FunctionRef<absl::Status()> work);

 private:
  struct Job {
    absl::FunctionRef<absl::Status()> work;
    absl::Status status = {};
    bool done = false;
  };

  void Commit(std::span<Job* const> group);

  Database& database_;
  std::mutex& guard_;
  std::mutex queue_mutex_;  // Guards what follows, and each job's `done`.
  std::condition_variable committed_;
  std::deque<Job*> queue_;
  bool committing_ = false;
};

}  // namespace caravan
