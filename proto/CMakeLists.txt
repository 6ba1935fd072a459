# Cross builds get lite messages, and native ones full messages for reflection, from the same files.
find_program(PROTOC protoc REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(out ${CMAKE_CURRENT_BINARY_DIR})

# generate_proto(NAME PROTOC_FLAGS...): sets `generated` to the sources made from NAME.proto.
function(generate_proto name endings)
  set(files "")
  foreach(ending IN LISTS endings)
    list(APPEND files ${out}/caravan/v1/${name}.${ending}.cc ${out}/caravan/v1/${name}.${ending}.h)
  endforeach()
  file(GLOB protos ${CMAKE_CURRENT_SOURCE_DIR}/caravan/v1/*.proto)
  add_custom_command(OUTPUT ${files} DEPENDS ${protos} VERBATIM
    COMMAND ${PROTOC} -I ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN} caravan/v1/${name}.proto)
  set(generated ${files} PARENT_SCOPE)
endfunction()

add_library(caravan_proto STATIC)
foreach(name plan events forms maps sync waves)
  generate_proto(${name} pb --cpp_out=$<$<BOOL:${CARAVAN_SOURCES}>:lite:>${out})
  target_sources(caravan_proto PRIVATE ${generated})
endforeach()
target_include_directories(caravan_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${out}>)
target_link_libraries(caravan_proto PUBLIC ${CARAVAN_PROTOBUF})

if(NOT CARAVAN_SOURCES)
  generate_proto(field_service "pb;grpc.pb" --cpp_out=${out} --grpc_out=${out}
                 --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  add_library(caravan_service STATIC ${generated})
  # As one unit, or the linker would drop the descriptor that reflection looks up by name.
  set_target_properties(caravan_service PROPERTIES UNITY_BUILD ON)
  target_link_libraries(caravan_service PUBLIC caravan_proto gRPC::grpc++)
endif()
