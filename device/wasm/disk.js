// An Emscripten library: the imports of browser_disk.cc, over FileSystemSyncAccessHandle.
// Changes return a Disk::Result: 0 done, 1 full, 2 failed.
/* global mergeInto, LibraryManager, Module, HEAPU8, UTF8ToString, withFile, changeFile */
mergeInto(LibraryManager.library, {
  $withFile: function (name, use) {
    try {
      return use(Module["files"][UTF8ToString(name)]);
    } catch (error) {
      return error.name === "QuotaExceededError" ? -1 : -2;
    }
  },
  $changeFile__deps: ["$withFile"],
  $changeFile: function (name, change) {
    return -withFile(name, function (file) {
      return change(file) === false ? -1 : 0;
    });
  },

  disk_read__deps: ["$withFile"],
  disk_read: function (name, offset, buffer, length) {
    return withFile(name, function (file) {
      return file.read(HEAPU8.subarray(buffer, buffer + length), { at: offset });
    });
  },
  disk_size__deps: ["$withFile"],
  disk_size: function (name) {
    return withFile(name, function (file) {
      return file.getSize();
    });
  },
  disk_write__deps: ["$changeFile"],
  disk_write: function (name, offset, data, length) {
    return changeFile(name, function (file) {
      return file.write(HEAPU8.subarray(data, data + length), { at: offset }) === length;
    });
  },
  disk_truncate__deps: ["$changeFile"],
  disk_truncate: function (name, size) {
    return changeFile(name, function (file) {
      file.truncate(size);
    });
  },
  disk_sync__deps: ["$changeFile"],
  disk_sync: function (name) {
    return changeFile(name, function (file) {
      file.flush();
    });
  },
});
