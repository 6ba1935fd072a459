include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

caravan_library(caravan_intake
  SOURCES intake/decoding.cc intake/delimited.cc intake/frame.cc intake/frame_columns.cc
          intake/lab_file.cc intake/numbers.cc intake/population_table.cc intake/problems.cc
          intake/read_table.cc intake/unit_lists.cc
  USES caravan_estimation caravan_neighbours caravan_proto absl::flat_hash_map)

caravan_library(caravan_survey
  SOURCES survey/accounts.cc survey/analysis.cc survey/attention.cc survey/backup.cc
          survey/backup_schedule.cc survey/branch_choices.cc survey/cluster_planning.cc
          survey/cluster_totals.cc survey/costs.cc survey/discretion.cc survey/enrolment.cc
          survey/estimates.cc survey/exchange.cc survey/lab_import.cc survey/outlook.cc
          survey/plan_request.cc survey/planning.cc survey/progress.cc survey/rulings.cc
          survey/sequential_totals.cc survey/stop_weights.cc survey/survey.cc survey/survey_map.cc
          survey/verify.cc survey/weighting.cc survey/whereabouts.cc
  USES caravan_host caravan_intake caravan_journal caravan_simulation)

caravan_library(caravan_output
  SOURCES output/codebook.cc output/estimate_text.cc output/exports.cc output/figures.cc
          output/formats.cc output/matrix.cc output/methods_paragraph.cc output/people_table.cc
          output/qr.cc output/report.cc output/sheet.cc output/summaries.cc output/tables.cc
  USES caravan_survey PkgConfig::qrencode PkgConfig::xlsxwriter ${READSTAT})

caravan_library(caravan_handlers
  SOURCES api/failure_limiter.cc api/field_handlers.cc api/grpc_web.cc
  USES caravan_survey Threads::Threads)

caravan_embed(caravan_web_assets "${CARAVAN_WEB}")
caravan_library(caravan_transport
  SOURCES api/account_routes.cc api/action_routes.cc api/dashboard.cc api/grpc_server.cc
          api/http_connection.cc api/http_server.cc api/invitation_link.cc api/route_parts.cc
          api/tls.cc api/view_routes.cc api/web_assets.cc
  USES caravan_handlers caravan_output caravan_service caravan_web_assets gRPC::grpc++_reflection
       OpenSSL::SSL PkgConfig::httplib)

caravan_program(caravan
  SOURCES cli/commands.cc cli/custody_commands.cc cli/generate_command.cc cli/invite_command.cc
          cli/laboratory_command.cc cli/main.cc cli/matrix_command.cc cli/planning_commands.cc
          cli/result_commands.cc cli/serve_command.cc
  USES caravan_command_line caravan_transport)
