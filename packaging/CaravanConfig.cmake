# find_package(Caravan) gives Caravan::device_core, sampling, designs, estimation and simulation.

enable_language(C CXX)  # A C program that links the core needs the C++ runtime too.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(Protobuf MODULE)
find_dependency(absl CONFIG)
find_dependency(SQLite3)
find_dependency(Boost 1.74)
find_dependency(nlohmann_json CONFIG)
find_dependency(nanoflann CONFIG)
find_dependency(PkgConfig)
pkg_check_modules(sodium REQUIRED QUIET IMPORTED_TARGET libsodium)
include(${CMAKE_CURRENT_LIST_DIR}/CaravanTargets.cmake)
