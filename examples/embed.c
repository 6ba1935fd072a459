/* The device core inside a C program: it closes the current stop of a store that has joined, and
 * saves a bundle to carry to the server.
 *
 *   embed_example TABLET.db '{"psu": "0412", "examined": 640, "positive": 3}' OUT.bundle */
#include <stdio.h>

#include "caravan_device.h"

/* The reply stays valid until the next call on the same device. */
static int Act(struct caravan_device* device, const char* action, const char* arguments) {
  const int code = caravan_call(device, action, arguments, NULL, 0);
  fprintf(code == 0 ? stdout : stderr, "%s\n", caravan_json(device));
  return code == 0;
}

static int SaveData(const struct caravan_device* device, const char* path) {
  FILE* file = fopen(path, "wb");
  const size_t size = caravan_data_size(device);
  const int written = file != NULL && fwrite(caravan_data(device), 1, size, file) == size;
  if (file != NULL && fclose(file) == 0 && written) return 1;
  perror(path);
  return 0;
}

int main(int argc, char** argv) {
  if (argc != 4) {
    fprintf(stderr, "Usage: %s TABLET.db RESULT_AS_JSON OUT.bundle\n", argv[0]);
    return 2;
  }
  /* If opening fails, the first action says why. */
  struct caravan_device* device = caravan_open(argv[1]);
  const int done = Act(device, "next", NULL) && Act(device, "close", argv[2]) &&
                   Act(device, "bundle", NULL) && SaveData(device, argv[3]);
  caravan_close(device);
  return done ? 0 : 1;
}
