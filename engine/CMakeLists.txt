caravan_library(caravan_support
  SOURCES support/arguments.cc support/error_result.cc support/text.cc support/warning.cc
  USES ${CARAVAN_JSON} absl::cleanup absl::cord absl::function_ref absl::status absl::statusor absl::str_format
       absl::strings absl::time)

caravan_library(caravan_sampling
  SOURCES roads/hierarchy.cc sampling/allocation.cc sampling/brewer.cc sampling/cluster_expansion.cc
          sampling/general_walk.cc
          sampling/legs.cc sampling/places.cc sampling/proportional.cc sampling/sequential_walk.cc
  USES caravan_support)

caravan_library(caravan_journal
  FOLDERS journal
  USES caravan_sampling caravan_proto ${CARAVAN_JSON} ${CARAVAN_SODIUM} ${CARAVAN_SQLITE})

# A tablet needs nothing below.
if(CARAVAN_SOURCES)
  return()
endif()

caravan_library(caravan_neighbours
  SOURCES sampling/neighbours.cc sampling/shape_map.cc sampling/shapes.cc sampling/kd_tree.cc
  USES caravan_support nanoflann::nanoflann)

caravan_library(caravan_designs
  SOURCES sampling/cube.cc sampling/fixed_design.cc sampling/global_likelihood.cc
          sampling/gls_design.cc sampling/lattice.cc sampling/route_moves.cc
          sampling/shortest_route.cc sampling/spatial_balance.cc sampling/spread_designs.cc
          sampling/team_routes.cc sampling/undecided.cc
  FOLDERS roads EXCEPT "/hierarchy[.]cc"
  USES caravan_neighbours caravan_sampling absl::flat_hash_map Boost::headers)

caravan_library(caravan_estimation
  FOLDERS estimation
  USES caravan_neighbours Boost::headers)

caravan_library(caravan_model
  FOLDERS model
  USES caravan_designs $<BUILD_INTERFACE:Eigen3::Eigen>)

caravan_library(caravan_simulation
  FOLDERS simulation
  USES caravan_designs caravan_estimation caravan_model absl::flat_hash_map Threads::Threads)

caravan_library(caravan_host
  SOURCES support/address.cc support/files.cc
  USES caravan_support)

caravan_library(caravan_command_line
  SOURCES support/program.cc
  USES caravan_host CLI11::CLI11 ${CARAVAN_JSON})
