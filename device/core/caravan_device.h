/* The device core for C, and for any language that can call C. docs/embedding.md lists the actions.
 *
 * A device is for one thread at a time. The core starts no thread and opens no connection. */
#ifndef CARAVAN_DEVICE_H_
#define CARAVAN_DEVICE_H_

#include <stddef.h> /* NOLINT(modernize-deprecated-headers): this is C. */

#ifdef __cplusplus
extern "C" {
#endif

struct caravan_device;

/* Opens the store at `path`, creating it if need be. The caller must close the device, even when
 * caravan_code() says that opening failed. */
struct caravan_device* caravan_open(const char* path);
void caravan_close(struct caravan_device* device);

/* Runs one action. `arguments` is a JSON object, or NULL for none. `data` and `size` are bytes for
 * the actions that take them. Returns caravan_code(). What an action saved is on disk by then. */
int caravan_call(struct caravan_device* device, const char* action, const char* arguments,
                 const void* data, size_t size);

/* The outcome of the last call. The device owns it until the next call.
 * The code is 0 for success, and else a gRPC status code. After a failure the JSON has "error", a
 * sentence for people, and "cause", a stable word or an empty string. */
int caravan_code(const struct caravan_device* device);
const char* caravan_json(const struct caravan_device* device);
const void* caravan_data(const struct caravan_device* device);
size_t caravan_data_size(const struct caravan_device* device);

#ifdef __cplusplus
}
#endif

#endif /* CARAVAN_DEVICE_H_ */
