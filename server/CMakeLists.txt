include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

caravan_library(caravan_intake
  FOLDERS intake
  USES caravan_estimation caravan_proto absl::flat_hash_map PkgConfig::expat PkgConfig::icu
       PkgConfig::zip)

caravan_library(caravan_forms
  FOLDERS forms
  USES caravan_intake caravan_journal)

caravan_library(caravan_store
  FOLDERS admin field store
  USES caravan_forms caravan_host)

caravan_library(caravan_survey
  FOLDERS analysis designs monitor planning
  USES caravan_simulation caravan_store)

caravan_library(caravan_output
  SOURCES output/codebook.cc output/design_text.cc output/estimate_text.cc output/exports.cc
          output/figures.cc output/formats.cc output/html.cc output/matrix.cc
          output/methods_paragraph.cc output/people_table.cc output/qr.cc output/report.cc
          output/sheet.cc output/summaries.cc output/tables.cc output/lab_text.cc
          output/analysis_methods.cc output/headline_text.cc output/replicate_columns.cc
          output/map_figures.cc output/map_report.cc output/wave_text.cc
          output/household_table.cc output/import_text.cc
          output/answer_columns.cc output/answers_table.cc
  USES caravan_survey PkgConfig::qrencode PkgConfig::xlsxwriter ${READSTAT})

caravan_library(caravan_comparison
  SOURCES comparison/comparison.cc comparison/design_figures.cc
          comparison/studies.cc comparison/sweeps.cc comparison/truths.cc comparison/verdict.cc
          output/comparison_figures.cc output/comparison_text.cc
  USES caravan_output)

caravan_library(caravan_handlers
  SOURCES api/failure_limiter.cc api/field_handlers.cc api/group_commit.cc api/grpc_web.cc
  USES caravan_store Threads::Threads)

# The only unit that reads Beast and Asio. Keep it small, and its includes few.
caravan_library(caravan_http
  FOLDERS http
  USES absl::statusor absl::strings Boost::headers caravan_host OpenSSL::SSL Threads::Threads)
target_compile_definitions(caravan_http PRIVATE BOOST_ASIO_DISABLE_CO_AWAIT BOOST_ASIO_DISABLE_CONCEPTS)

caravan_embed(caravan_web_assets "${CARAVAN_WEB}")
caravan_library(caravan_transport
  SOURCES api/account_routes.cc api/action_routes.cc api/dashboard.cc api/grpc_server.cc
          api/grpc_credentials.cc api/grpc_log.cc
          api/gzip.cc api/http_server.cc api/invitation_link.cc api/planning_routes.cc
          api/route_parts.cc api/view_routes.cc api/web_assets.cc
          api/laboratory_routes.cc api/wave_routes.cc api/import_routes.cc
  FOLDERS doctor tls
  USES caravan_comparison caravan_handlers caravan_http caravan_service caravan_web_assets
       gRPC::grpc++_reflection OpenSSL::SSL ZLIB::ZLIB)

caravan_program(caravan
  FOLDERS cli
  USES caravan_command_line caravan_transport)
