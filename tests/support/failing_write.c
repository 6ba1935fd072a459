// For LD_PRELOAD. With KILL_AT_WRITE=N, the Nth pwrite() writes half of its bytes, and the process
// gets SIGKILL. With FULL_AT_WRITE=N, that one writes half, and every later one finds the disk
// full.
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static int Setting(const char* name) {
  const char* text = getenv(name);
  return text == NULL ? 0 : atoi(text);
}

ssize_t pwrite64(int file, const void* bytes, size_t count, off64_t offset) {
  static int writes = 0;
  const int kill_at = Setting("KILL_AT_WRITE");
  const int full_at = Setting("FULL_AT_WRITE");
  // SQLite grows its index of the log with single bytes.
  if (count > 1) ++writes;
  if (full_at > 0 && writes > full_at) {
    errno = ENOSPC;
    return -1;
  }
  const int cut = count > 1 && (writes == kill_at || writes == full_at);
  const ssize_t written = syscall(SYS_pwrite64, file, bytes, cut ? count / 2 : count, offset);
  if (cut && writes == kill_at) raise(SIGKILL);
  return written;
}
