# How Caravan's own code is compiled.

if(CARAVAN_SANITIZE)
  add_compile_options(-fsanitize=${CARAVAN_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${CARAVAN_SANITIZE})
endif()

add_library(caravan_options INTERFACE)
target_include_directories(caravan_options INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                           $<BUILD_INTERFACE:${CARAVAN_RELEASED_PATHS}>)
target_compile_features(caravan_options INTERFACE cxx_std_20)
target_compile_definitions(caravan_options INTERFACE CARAVAN_VERSION="${PROJECT_VERSION}")
# A fused multiply-add rounds once where others round twice, and could change a draw.
target_compile_options(caravan_options INTERFACE -ffp-contract=off)

# A target's files are compiled as one unit: protobuf, JSON and gRPC headers cost more than our code.
function(caravan_configure target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;FOLDERS;EXCEPT;USES")
  foreach(folder IN LISTS ARG_FOLDERS)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cc)
    list(APPEND ARG_SOURCES ${found})
  endforeach()
  if(ARG_EXCEPT)
    list(FILTER ARG_SOURCES EXCLUDE REGEX ${ARG_EXCEPT})
  endif()
  target_sources(${target} PRIVATE ${ARG_SOURCES})
  target_link_libraries(${target} PUBLIC caravan_options ${ARG_USES})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-sign-conversion  -Werror)
  # GCC 12 warns falsely inside std::string and std::optional, and takes a unit's file for a header.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized
                           $<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# caravan_library(NAME [SOURCES files...] [FOLDERS folders... [EXCEPT regex]] USES targets...)
function(caravan_library target)
  add_library(${target} STATIC)
  caravan_configure(${target} ${ARGN})
endfunction()

function(caravan_program target)
  add_executable(${target})
  caravan_configure(${target} ${ARGN})
endfunction()
