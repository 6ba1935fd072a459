# For a cross build (WebAssembly, ARM64): the tablet core's libraries, from Debian's source packages.

add_compile_options(-ffunction-sections -fdata-sections)

set(ABSL_PROPAGATE_CXX_STD ON CACHE BOOL "")
set(BUILD_TESTING OFF)
if(EMSCRIPTEN)
  set(CMAKE_SYSTEM_PROCESSOR x86_64)  # Or Abseil warns about its random library, which is not built.
  # Emscripten 3.1.6 turns inlining off, which leaves a call for each rotation inside a hash.
  add_compile_options(-finline-functions)
endif()
add_subdirectory(${CARAVAN_SOURCES}/abseil abseil EXCLUDE_FROM_ALL SYSTEM)

foreach(part INSTALL BUILD_TESTS BUILD_PROTOC_BINARIES WITH_ZLIB)
  set(protobuf_${part} OFF CACHE BOOL "")
endforeach()
add_subdirectory(${CARAVAN_SOURCES}/protobuf protobuf EXCLUDE_FROM_ALL SYSTEM)
set(CARAVAN_PROTOBUF libprotobuf-lite)

add_library(sqlite STATIC ${CARAVAN_SOURCES}/amalgamation/sqlite3.c)
target_include_directories(sqlite SYSTEM PUBLIC ${CARAVAN_SOURCES}/amalgamation)
target_compile_definitions(sqlite PRIVATE
  SQLITE_THREADSAFE=0 SQLITE_DQS=0 SQLITE_DEFAULT_MEMSTATUS=0 SQLITE_OMIT_DEPRECATED
  SQLITE_OMIT_DESERIALIZE SQLITE_OMIT_JSON SQLITE_OMIT_LOAD_EXTENSION SQLITE_OMIT_SHARED_CACHE)
if(EMSCRIPTEN)
  # A Disk is then the only storage. The Unix layer would wait for ever on /dev/urandom.
  target_compile_definitions(sqlite PUBLIC SQLITE_OS_OTHER=1)
endif()
set(CARAVAN_SQLITE sqlite)

set(sodium_root ${CARAVAN_SOURCES}/libsodium/src/libsodium)
file(GLOB_RECURSE sodium_sources ${sodium_root}/*.c)
add_library(sodium STATIC ${sodium_sources})
target_include_directories(sodium SYSTEM PUBLIC ${sodium_root}/include
                           PRIVATE ${sodium_root}/include/sodium)
target_compile_definitions(sodium PRIVATE CONFIGURED NATIVE_LITTLE_ENDIAN)
target_compile_options(sodium PRIVATE -w -O2 -fno-strict-aliasing -fwrapv)
set(CARAVAN_SODIUM sodium)

# Headers only, so the system's copy serves; the system's other headers must stay out of reach.
find_path(JSON_HEADERS nlohmann/json.hpp REQUIRED NO_CMAKE_FIND_ROOT_PATH PATHS /usr/include)
file(COPY ${JSON_HEADERS}/nlohmann DESTINATION ${PROJECT_BINARY_DIR}/json)
add_library(json INTERFACE)
target_include_directories(json SYSTEM INTERFACE ${PROJECT_BINARY_DIR}/json)
set(CARAVAN_JSON json)

if(CARAVAN_TESTS)
  set(INSTALL_GTEST OFF CACHE BOOL "")
  set(gtest_disable_pthreads ON CACHE BOOL "")
  add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL SYSTEM)
endif()
