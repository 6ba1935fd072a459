include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

caravan_library(caravan_intake
  FOLDERS intake
  USES caravan_estimation caravan_proto absl::flat_hash_map PkgConfig::expat PkgConfig::icu
       PkgConfig::zip PkgConfig::shapelib SQLite::SQLite3 ${CMAKE_DL_LIBS})
target_compile_definitions(caravan_intake PRIVATE CARAVAN_PROJ_LIBRARY="libproj.so.${PROJ_ABI}")

caravan_library(caravan_forms
  FOLDERS forms
  USES caravan_intake caravan_journal)

caravan_library(caravan_store
  FOLDERS admin field maps store
  USES caravan_forms caravan_host ZLIB::ZLIB)

# The only unit that reads libosmium.
caravan_library(caravan_osm
  FOLDERS osm
  USES caravan_designs PkgConfig::expat Threads::Threads ZLIB::ZLIB)

caravan_embed(caravan_locales ${PROJECT_SOURCE_DIR}/web/locales server/language/locale_files.h LocaleFile)
caravan_library(caravan_language
  FOLDERS language
  USES caravan_locales caravan_support)

caravan_library(caravan_survey
  FOLDERS analysis designs monitor planning records
  USES caravan_language caravan_osm caravan_simulation caravan_store)

caravan_embed(caravan_web_assets "${CARAVAN_WEB}" server/api/web_assets.h WebAsset)
caravan_library(caravan_output
  FOLDERS output report EXCEPT /comparison_
  USES caravan_survey caravan_web_assets PkgConfig::qrencode PkgConfig::xlsxwriter ${READSTAT})

caravan_library(caravan_comparison
  SOURCES output/comparison_figures.cc output/comparison_text.cc
  FOLDERS comparison guide
  USES caravan_output)

caravan_library(caravan_handlers
  SOURCES api/failure_limiter.cc api/field_handlers.cc api/group_commit.cc api/grpc_web.cc
  USES caravan_store Threads::Threads)

# The only unit that reads Beast and Asio. Keep it small, and its includes few.
caravan_library(caravan_http
  FOLDERS http
  USES absl::statusor absl::strings Boost::headers caravan_host OpenSSL::SSL Threads::Threads)
target_compile_definitions(caravan_http PRIVATE BOOST_ASIO_DISABLE_CO_AWAIT BOOST_ASIO_DISABLE_CONCEPTS)
if(CARAVAN_SANITIZE STREQUAL thread AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(caravan_http PRIVATE -Wno-tsan) # Asio uses fences, which TSan ignores.
endif()

caravan_library(caravan_transport
  FOLDERS api doctor tls EXCEPT "/(failure_limiter|field_handlers|group_commit|grpc_web)[.]cc"
  USES caravan_comparison caravan_handlers caravan_http caravan_service caravan_web_assets
       gRPC::grpc++_reflection OpenSSL::SSL ZLIB::ZLIB)

caravan_program(caravan
  FOLDERS cli
  USES caravan_command_line caravan_transport)
