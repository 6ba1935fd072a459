caravan_library(caravan_device_core
  FOLDERS core
  USES caravan_journal)

if(NOT CARAVAN_SOURCES)
  caravan_library(caravan_device_link
    SOURCES cli/grpc_link.cc cli/server_trust.cc
    USES caravan_device_core caravan_host gRPC::grpc++ OpenSSL::Crypto)
  caravan_program(caravan-device
    SOURCES cli/main.cc cli/passphrase.cc cli/wording.cc
    USES caravan_device_link caravan_command_line)
endif()

if(EMSCRIPTEN)
  # Emscripten writes CommonJS, whatever the project's own package.json says.
  file(WRITE ${PROJECT_BINARY_DIR}/package.json "{\"type\": \"commonjs\"}\n")
  caravan_program(core SOURCES wasm/browser_disk.cc USES caravan_device_core)
  set(exports malloc free caravan_open_in_browser caravan_close caravan_call caravan_code caravan_json
              caravan_data caravan_data_size)
  list(TRANSFORM exports PREPEND _)
  list(JOIN exports , exports)
  set(disk ${CMAKE_CURRENT_SOURCE_DIR}/wasm/disk.js)
  target_link_options(core PRIVATE --no-entry --js-library=${disk} -sEXPORTED_FUNCTIONS=${exports}
                      -sEXPORTED_RUNTIME_METHODS=UTF8ToString -sMODULARIZE -sENVIRONMENT=worker
                      -sALLOW_MEMORY_GROWTH -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0)
  set_target_properties(core PROPERTIES LINK_DEPENDS ${disk})
endif()
