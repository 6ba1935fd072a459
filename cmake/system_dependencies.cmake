# Libraries from the system's packages. `./run` installs them.

find_package(Threads REQUIRED)
find_package(Protobuf MODULE REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(nanoflann CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
# httplib's structs depend on the flags that its shared library was built with.
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
pkg_check_modules(qrencode REQUIRED IMPORTED_TARGET libqrencode)
pkg_check_modules(xlsxwriter REQUIRED IMPORTED_TARGET xlsxwriter)
find_library(READSTAT readstat REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)

set(CARAVAN_PROTOBUF protobuf::libprotobuf)
set(CARAVAN_SQLITE SQLite::SQLite3)
set(CARAVAN_SODIUM PkgConfig::sodium)
set(CARAVAN_JSON nlohmann_json::nlohmann_json)

if(CARAVAN_TESTS)
  find_package(GTest CONFIG REQUIRED)
  find_package(benchmark CONFIG REQUIRED)
endif()
