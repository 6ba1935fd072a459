# The headers that are installed. A released one stays installed, under every path that it has had.
# Add one only if it is meant for other programs, or if an installed header includes it.

set(CARAVAN_INSTALLED_HEADERS
  engine/estimation/cluster_estimators.h
  engine/estimation/cluster_sums.h
  engine/estimation/domains.h
  engine/estimation/estimators.h
  engine/estimation/fixed_estimators.h
  engine/estimation/fixed_layout.h
  engine/estimation/fixed_variance.h
  engine/estimation/household_stages.h
  engine/estimation/interval.h
  engine/estimation/participation.h
  engine/estimation/posa_moments.h
  engine/estimation/psu_total.h
  engine/estimation/reached.h
  engine/estimation/running_guess.h
  engine/estimation/sample_size.h
  engine/estimation/sequential_estimators.h
  engine/journal/fold/field_checks.h
  engine/journal/fold/membership.h
  engine/journal/fold/record_json.h
  engine/journal/fold/results.h
  engine/journal/fold/team_journal.h
  engine/journal/households/households.h
  engine/journal/forms/answer_book.h
  engine/journal/people/people.h
  engine/journal/people/people_fold.h
  engine/journal/routes/cluster_route.h
  engine/journal/routes/designs.h
  engine/journal/routes/fixed_route.h
  engine/journal/routes/route.h
  engine/journal/routes/sequential_route.h
  engine/journal/routes/team_plan.h
  engine/journal/storage/disk.h
  engine/journal/storage/environment.h
  engine/journal/storage/event_store.h
  engine/journal/storage/sqlite.h
  engine/journal/storage/store_file.h
  engine/journal/sync/bundle.h
  engine/journal/sync/chain.h
  engine/journal/sync/crypto.h
  engine/journal/sync/invitation.h
  engine/journal/sync/limits.h
  engine/journal/sync/segments.h
  engine/sampling/allocation.h
  engine/sampling/cluster_expansion.h
  engine/sampling/cube.h
  engine/sampling/fixed_design.h
  engine/sampling/general_walk.h
  engine/sampling/global_likelihood.h
  engine/sampling/gls_design.h
  engine/sampling/hot_rule.h
  engine/sampling/kd_tree.h
  engine/sampling/lattice.h
  engine/sampling/legs.h
  engine/sampling/neighbours.h
  engine/sampling/places.h
  engine/sampling/proportional.h
  engine/sampling/route_moves.h
  engine/sampling/sequential_walk.h
  engine/sampling/shape_map.h
  engine/sampling/shapes.h
  engine/sampling/shortest_route.h
  engine/sampling/spatial_balance.h
  engine/sampling/spread_designs.h
  engine/sampling/team_routes.h
  engine/sampling/undecided.h
  engine/sampling/uniforms.h
  engine/simulation/adaptive_trials.h
  engine/simulation/anticipated_variance.h
  engine/simulation/clustered_population.h
  engine/simulation/epidemic.h
  engine/simulation/fixed_trials.h
  engine/simulation/forecast.h
  engine/simulation/minimax_gamma.h
  engine/simulation/monte_carlo.h
  engine/simulation/plausible_truth.h
  engine/simulation/random.h
  engine/simulation/sampler_contest.h
  engine/simulation/trial.h
  engine/simulation/trial_summary.h
  engine/support/address.h
  engine/support/arguments.h
  engine/support/files.h
  engine/support/json.h
  engine/support/json_fields.h
  engine/support/program.h
  engine/support/status.h
  engine/support/text.h
  engine/support/warning.h
)

# Each is a released path, and where that header is now.
set(CARAVAN_MOVED_HEADERS
  engine/journal/bundle.h=engine/journal/sync/bundle.h
  engine/journal/chain.h=engine/journal/sync/chain.h
  engine/journal/cluster_route.h=engine/journal/routes/cluster_route.h
  engine/journal/crypto.h=engine/journal/sync/crypto.h
  engine/journal/designs.h=engine/journal/routes/designs.h
  engine/journal/disk.h=engine/journal/storage/disk.h
  engine/journal/environment.h=engine/journal/storage/environment.h
  engine/journal/event_store.h=engine/journal/storage/event_store.h
  engine/journal/field_checks.h=engine/journal/fold/field_checks.h
  engine/journal/fixed_route.h=engine/journal/routes/fixed_route.h
  engine/journal/invitation.h=engine/journal/sync/invitation.h
  engine/journal/limits.h=engine/journal/sync/limits.h
  engine/journal/people.h=engine/journal/people/people.h
  engine/journal/people_fold.h=engine/journal/people/people_fold.h
  engine/journal/record_json.h=engine/journal/fold/record_json.h
  engine/journal/results.h=engine/journal/fold/results.h
  engine/journal/route.h=engine/journal/routes/route.h
  engine/journal/segments.h=engine/journal/sync/segments.h
  engine/journal/sequential_route.h=engine/journal/routes/sequential_route.h
  engine/journal/sqlite.h=engine/journal/storage/sqlite.h
  engine/journal/standing.h=engine/journal/fold/membership.h
  engine/journal/store_file.h=engine/journal/storage/store_file.h
  engine/journal/team_journal.h=engine/journal/fold/team_journal.h
  engine/journal/team_plan.h=engine/journal/routes/team_plan.h
  engine/sampling/spot_tree.h=engine/sampling/kd_tree.h
)

set(CARAVAN_RELEASED_PATHS ${PROJECT_BINARY_DIR}/released_paths)
foreach(pair IN LISTS CARAVAN_MOVED_HEADERS)
  string(REPLACE = ";" paths ${pair})
  list(GET paths 0 released)
  list(GET paths 1 current)
  file(CONFIGURE OUTPUT ${CARAVAN_RELEASED_PATHS}/${released}
       CONTENT "#pragma once\n#include \"${current}\"\n")
endforeach()
