/** Which field an error of the server is about. */
import { ApiError } from "../api";
import type { Draft } from "./draft";

/** The codes of errors, by the key of their field. */
const CODES: Record<string, string[]> = {
  size: [
    "size_below_strata",
    "sample_over_frame",
    "size_differs_from_initial",
    "bad_initial_size",
    "bad_position_count",
    "empty_wave",
    "first_wave_too_small",
    "no_size",
    "size_differs_from_strata",
    "empty_sample",
    "size_not_positive",
  ],
  known_cases: ["neyman_needs_cases"],
  teams: ["too_many_teams", "more_teams_than_domains", "too_many_legs", "guide_too_many_teams"],
  neighbours: [
    "neighbours_need_grid",
    "not_a_grid",
    "no_neighbours_given",
    "neighbours_need_positions",
    "border_needs_polygons",
    "bad_neighbours",
    "nothing_could_expand",
  ],
  floor: ["bad_floor"],
  floor_share: ["bad_floor_share"],
  expected_prevalence: ["known_over_expected"],
  clustering: ["bad_truth_clustering", "bad_clustering"],
  population: ["nobody_to_simulate", "nobody_in_frame"],
  units: ["people_with_population"],
  retest_days: ["retest_needs_people"],
  take: ["people_with_hot_rule", "households_with_take"],
  initial: ["bad_initial_design", "initial_given_twice"],
  initial_sample: ["domain_without_initial"],
  balance: ["too_many_balanced", "balance_not_read"],
  allocation: ["bad_allocation"],
  map: ["map_needs_grid", "bad_map", "map_needs_polygons"],
  gamma: ["bad_gamma", "psu_never_drawn"],
  people: ["people_given_twice", "bad_people_to_test"],
  precision: ["bad_precision", "precision_needs_prevalence"],
  eta: ["bad_eta"],
  lattice: ["bad_lattice", "lattice_too_coarse", "lattice_missed_stratum"],
  threshold: ["hot_rule_given_twice", "threshold_as_percentage"],
  min_cases: ["bad_min_cases"],
  waves: ["bad_wave_count"],
  focus: ["bad_focus"],
  encoding: ["wrong_encoding"],
  join_by: ["join_by_without_join", "no_join_columns"],
  lat: ["two_kinds_of_position", "lone_coordinate"],
  x: ["lone_planar_coordinate"],
  decimal: ["ambiguous_decimal_mark"],
  sheet: ["which_sheet", "which_layer"],
  roads: ["roads_need_degrees", "no_roads_in_extract", "roads_miss_frame", "tangled_roads"],
  days_per_psu: ["bad_days_per_psu"],
  where: ["filter_finds_nothing", "bad_filter"],
  eligible_share: ["bad_eligible_share"],
  imputations: ["bad_imputations"],
  sensitivity: ["bad_test_accuracy"],
  sensitivity_of: ["lone_sensitivity_of"],
  specificity_of: ["lone_specificity_of"],
  age_bands: ["bad_age_bands"],
  by: ["bad_grouping"],
  limits: ["floor_limits_need_clustering"],
  title: ["bad_title"],
  min_age: ["bad_min_age"],
  stratum_sizes: [
    "bad_stratum_size",
    "stratum_sized_twice",
    "bad_stratum_sizes",
    "sizes_need_strata",
    "allocation_given_twice",
    "stratum_without_size",
    "stratum_too_small",
    "unknown_stratum",
  ],
  budget: ["budget_below_size"],
  covariates: ["covariate_not_read", "too_many_covariates"],
  households: ["too_few_households"],
  segments: ["bad_segments", "stages_need_households"],
  max_age: ["bad_max_age"],
  eligible_if: ["bad_condition"],
  record: ["recording_of_person_units"],
  per_100k: ["guide_needs_prevalence", "prevalence_gives_no_case"],
  precision_percent: ["guide_bad_precision"],
  participation_percent: ["guide_bad_participation"],
  invited: ["guide_bad_invited", "guide_too_many_psus"],
  funds: ["guide_needs_funds", "guide_funds_too_small"],
  cost_per_psu: ["guide_needs_costs"],
  frame: ["no_file"],
};

export function fieldOfError(error: Error, { files }: Draft): string | undefined {
  if (!(error instanceof ApiError)) return undefined;
  const { code, values, places = [] } = error.result;
  const { option, name } = values as { option?: string; name?: string };
  const names = code === "saved_file_gone" ? [name] : places;
  const file = Object.keys(files).find((key) =>
    files[key]?.some((one) => names.includes(one.name)),
  );
  // A file that comes beside the frame has columns of its own, which are no fields.
  if (file !== undefined && file !== "frame") return file;
  return (
    Object.keys(CODES).find((key) => CODES[key]?.includes(code)) ??
    /^--([\w-]+)/.exec(option ?? "")?.[1]?.replaceAll("-", "_") ??
    file
  );
}
