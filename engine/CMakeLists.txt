caravan_library(caravan_support
  SOURCES support/arguments.cc support/text.cc
  USES ${CARAVAN_JSON} absl::cleanup absl::cord absl::function_ref absl::status absl::statusor absl::str_format
       absl::strings absl::time)

caravan_library(caravan_sampling
  SOURCES sampling/general_walk.cc sampling/legs.cc sampling/proportional.cc
          sampling/cluster_expansion.cc sampling/sequential_walk.cc
  USES caravan_support)

caravan_library(caravan_journal
  SOURCES journal/bundle.cc journal/chain.cc journal/crypto.cc journal/disk.cc
          journal/environment.cc journal/event_store.cc journal/field_checks.cc
          journal/invitation.cc journal/people.cc journal/people_fold.cc
          journal/record_json.cc journal/results.cc journal/route.cc
          journal/segments.cc journal/sqlite.cc journal/standing.cc journal/store_file.cc
          journal/cluster_route.cc journal/sequential_route.cc journal/team_journal.cc
          journal/team_plan.cc
  USES caravan_sampling caravan_proto ${CARAVAN_JSON} ${CARAVAN_SODIUM} ${CARAVAN_SQLITE})

# A tablet needs nothing below.
if(CARAVAN_SOURCES)
  return()
endif()

caravan_library(caravan_neighbours
  SOURCES sampling/neighbours.cc
  USES caravan_support nanoflann::nanoflann)

caravan_library(caravan_estimation
  SOURCES estimation/domains.cc estimation/interval.cc estimation/participation.cc
          estimation/cluster_estimators.cc estimation/sequential_estimators.cc
  USES Boost::headers)

caravan_library(caravan_simulation
  SOURCES simulation/clustered_population.cc simulation/forecast.cc
  USES caravan_sampling)

caravan_library(caravan_host
  SOURCES support/address.cc support/files.cc
  USES caravan_support)

caravan_library(caravan_command_line
  SOURCES support/program.cc
  USES caravan_host CLI11::CLI11 ${CARAVAN_JSON})
