set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

function(caravan_test target)
  caravan_program(${target} ${ARGN} GTest::gmock GTest::gtest_main)
  # Optimising test bodies takes far longer than running them.
  target_compile_options(${target} PRIVATE -O0 -Wno-dangling-else)
  add_test(NAME ${target} COMMAND ${target} --gtest_brief=1)
endfunction()

# These run on every machine that a tablet may be.
caravan_test(portable_tests
  SOURCES engine/journal/event_store_test.cc engine/journal/fixed_sequence_test.cc
          engine/sampling/legs_test.cc engine/sampling/sequential_walk_test.cc
  USES caravan_journal)
if(EMSCRIPTEN)
  target_link_options(portable_tests PRIVATE -O0 -sALLOW_MEMORY_GROWTH -sEXIT_RUNTIME)
endif()
add_compile_definitions(CARAVAN_ROOT="${PROJECT_SOURCE_DIR}")
if(CARAVAN_SOURCES)
  # No tablet draws a wave, but an ARM64 server may verify one.
  if(NOT EMSCRIPTEN)
    find_package(Eigen3 3.4 CONFIG REQUIRED NO_CMAKE_FIND_ROOT_PATH)
    set(sampling ${PROJECT_SOURCE_DIR}/engine/sampling)
    caravan_library(portable_model FOLDERS ${PROJECT_SOURCE_DIR}/engine/model
      SOURCES ${sampling}/kd_tree.cc ${sampling}/spread_designs.cc ${sampling}/undecided.cc
      USES caravan_sampling Eigen3::Eigen)
    target_sources(portable_tests PRIVATE engine/model/same_bits_test.cc)
    target_link_libraries(portable_tests PUBLIC portable_model)
  endif()
  return()
endif()

caravan_test(statistics_tests
  SOURCES engine/estimation/enumeration_test.cc engine/estimation/sequential_estimators_test.cc
          engine/estimation/cluster_estimators_test.cc engine/estimation/domains_test.cc
          engine/simulation/clustered_population_test.cc
  USES caravan_neighbours caravan_estimation caravan_sampling caravan_simulation)

caravan_test(headline_tests
  SOURCES engine/estimation/pooled_estimator_test.cc engine/estimation/imputation_test.cc
  USES caravan_estimation)

caravan_test(design_tests
  SOURCES engine/estimation/fixed_estimators_test.cc engine/sampling/fixed_design_test.cc
          engine/sampling/global_likelihood_test.cc engine/sampling/shortest_route_test.cc
          engine/simulation/models_test.cc engine/estimation/limits_test.cc
          engine/estimation/cluster_ratio_test.cc
  USES caravan_simulation)

caravan_test(wave_tests FOLDERS engine/model USES caravan_simulation)

caravan_library(field_rig
  SOURCES support/field_rig.cc support/made_up_people.cc
  USES caravan_device_core caravan_handlers caravan_output GTest::gmock)

caravan_test(field_tests
  SOURCES device/lock_test.cc device/tablet_test.cc faults/access_test.cc faults/quarantine_test.cc
          faults/sync_faults_test.cc server/intake_test.cc server/file_formats_test.cc
          server/survey_test.cc server/census_test.cc server/frame_layouts_test.cc
          server/frame_sums_test.cc server/missing_values_test.cc
  USES field_rig)

caravan_program(generate_types
  SOURCES ${PROJECT_SOURCE_DIR}/scripts/types/main.cc
  USES caravan_store)
add_test(NAME generated_types
  COMMAND generate_types --check ${PROJECT_SOURCE_DIR}/web/generated/results.ts)

caravan_test(people_tests
  SOURCES device/people_test.cc server/clusters_test.cc server/laboratory_test.cc
          server/weighted_survey_test.cc server/attention_test.cc device/people_merge_test.cc
          device/people_property_test.cc server/lab_history_test.cc server/lab_file_test.cc
          server/as_of_test.cc server/redaction_test.cc device/kept_fold_test.cc
  USES field_rig)
caravan_test(household_tests
  SOURCES device/households_test.cc server/household_weights_test.cc
  USES field_rig)
caravan_test(storage_tests
  SOURCES faults/wal_reset_test.cc server/backup_retention_test.cc
  USES caravan_survey)
caravan_test(concurrency_tests
  SOURCES faults/concurrency_test.cc faults/snapshot_test.cc
  USES field_rig caravan_transport)
caravan_test(simulation_tests SOURCES faults/paper_forms.cc faults/simulation.cc faults/simulation_test.cc
  USES field_rig)

caravan_program(word_messages SOURCES support/word_messages.cc USES caravan_language)
caravan_program(people_survey SOURCES support/people_survey.cc USES field_rig)

# Without libFuzzer the targets are compiled only, so that they stay in step with the code.
option(CARAVAN_FUZZ "Link the fuzzer; it needs clang" OFF)
if(CARAVAN_FUZZ)
  caravan_program(fuzzer SOURCES fuzz/fuzzer.cc USES field_rig -fsanitize=fuzzer)
else()
  caravan_library(fuzzer SOURCES fuzz/fuzzer.cc USES field_rig)
endif()

caravan_program(embed_example SOURCES ${PROJECT_SOURCE_DIR}/examples/embed.c USES caravan_device_core)
target_include_directories(embed_example PRIVATE ${PROJECT_SOURCE_DIR}/device/core)
set_target_properties(embed_example PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
caravan_program(spread_sample SOURCES ${PROJECT_SOURCE_DIR}/examples/spread_sample.cc USES caravan_designs)

# Only `./run bench` builds these. The linter reads them, so they stay in step with the code.
add_custom_target(benchmarks)
function(caravan_bench name)
  caravan_program(${name}_bench SOURCES bench/${name}_bench.cc ${ARGN})
  set_target_properties(${name}_bench PROPERTIES EXCLUDE_FROM_ALL ON)
  add_dependencies(benchmarks ${name}_bench)
endfunction()
caravan_bench(clusters USES caravan_estimation caravan_neighbours caravan_sampling)
caravan_bench(designs USES caravan_survey)
caravan_bench(headline USES field_rig)
caravan_bench(lock USES field_rig)
caravan_bench(outliers USES caravan_estimation)
caravan_bench(people USES field_rig)
caravan_bench(records USES field_rig caravan_transport)
caravan_bench(roads bench/made_up_extract.cc USES caravan_survey)
caravan_bench(simulate USES caravan_comparison)
caravan_bench(snapshot USES field_rig caravan_transport)
caravan_bench(sync bench/crowd_bench.cc bench/web_link.cc
  USES field_rig caravan_device_link caravan_transport)
caravan_bench(tablet USES field_rig)
caravan_bench(walk USES caravan_sampling benchmark::benchmark)
caravan_bench(waves USES caravan_simulation)
