// Generated from the C++ structs by scripts/types. Do not edit: `./run format` writes it again.

export interface AccountList {
  accounts: AccountView[];
}

export interface AccountView {
  name: string;
  role: "viewer" | "coordinator";
}

export interface Acknowledgement {
  account: string;
  time: string;
  note: string;
}

export interface AdaptingGain {
  yield: number;
  error_at_equal_effort: number;
  pays: boolean;
}

export interface AdaptingVerdict {
  pays: boolean | null;
  yield?: number;
  error_at_equal_effort?: number;
  best_fixed?: GainOverFixed;
  range?: GainOnTruths[];
  text: string;
}

export interface AddedForm extends FormSummary {
  is_new: boolean;
  added: boolean;
}

export interface AdjustmentStep {
  step: string;
  label: string;
  prevalence: number;
  total: number;
  population: number;
}

export interface AnswersResult {
  saved: string;
  psu: string;
  form: string;
  screening: string | null;
}

export interface Approach {
  road?: RoadTrip;
  hot_source?: HotSource;
}

export interface AttentionItem {
  notice: Notice;
  key: string;
  acknowledged: Acknowledgement | null;
}

export interface AuditEntry {
  time: string;
  actor: string;
  action: string;
  detail: string;
  hash: string;
}

export interface AuditList {
  entries: AuditEntry[];
  earlier: number | null;
}

export interface BalanceSummary {
  column: string;
  total: number;
  estimate: number;
  relative_error: number | null;
}

export interface BaseMapSummary {
  map: StoredBaseMap | null;
  teams: TeamMapSize[];
  warnings: string[];
  notices: CodedWarning[];
}

export interface CaseDefinitionView {
  ways: string[];
  tests: TestResults[];
  warnings: string[];
  notices: CodedWarning[];
}

export interface ClashView {
  field: string;
  value: string;
  other_psu: string;
  other_id: string;
}

export interface CloseResult extends EntryCheck, Partial<SavedStop> {
}

export type CodedWarning = Notice;

export interface ComparedDesigns {
  who: SimulatedDesign;
  designs: Record<string, SimulatedDesign>;
}

export interface ComparisonResult extends TruthSummary, ComparedDesigns {
  survey: string;
  reps: number;
  seed: string;
  limits: string;
  hold: string | null;
  distance_unit: string;
  costs: SimulatedCosts;
  sweep?: SweepResult[];
  warnings: string[];
  notices: CodedWarning[];
}

export interface ComparisonWithPage extends ComparisonResult {
  page: string;
  trade: string;
}

export interface ConflictList {
  people: DisputedPerson[];
}

export interface ConflictView {
  field: string;
  values: EnteredValue[];
}

export interface ContrastRow {
  estimate: number;
  lower: number;
  upper: number;
}

export interface CorrectionResult extends EntryCheck {
  corrected: string;
  pending: number;
}

export interface CountsView {
  examined: number | null;
  positive: number | null;
  pending: number | null;
  eligible: number | null;
}

export interface CurrentStop extends StopView, Approach {
  done: false;
  waiting: false;
  open?: number;
  stop: number;
  threshold?: number;
  min_cases?: number;
  previous?: PreviousStop;
}

export interface DailyProgress {
  days: DayOfWork[];
  today: string;
  schedule: FieldSchedule | null;
  share_due: number | null;
  forecast_day: string | null;
}

export interface DayOfWork {
  day: string;
  stops: number;
  added: number;
  examined: number;
  listed: number;
}

export interface DesignSummary {
  recording?: "any" | "counts" | "people" | "households";
  households?: HouseholdSummary;
  eligibility?: EligibilityView;
  route?: RouteSummary;
  ruled_out?: RuledOutSummary[];
  spatial_balance?: number;
  balance?: BalanceSummary[];
  gls?: GlsSummary;
  visits?: ExpectedVisits;
  waves?: WavesSummary;
  lock?: boolean;
  field_work?: FieldWorkSummary;
}

export interface DesignTotals extends Estimates {
  unreachable_share?: number;
  paper_variance?: number;
  one_way_share?: number;
  zones?: ZoneRule;
  domains?: DomainResult[];
}

export interface DeviceError extends ErrorResult {
  cause: string;
}

export interface DeviceList {
  devices: DeviceStatus[];
}

export interface DeviceStatus {
  device: string;
  team: string;
  role: "lead" | "helper";
  epoch: number;
  access: "in_service" | "replaced" | "revoked";
  enrolled: string;
  events: number;
  last_sync: string | null;
  clock_skew_ms: number | null;
}

export interface DisputedPerson extends PersonView {
  team: string;
}

export interface DomainResult extends Estimates {
  domain: string;
  team: string;
  units: number;
  initial: number;
  visited: number;
  to_visit: number;
  cases: number;
  zone: string;
  contacts_outside: number;
  networks: NetworkView[];
}

export interface DrawnWave {
  wave: number;
  psus: number;
  last: boolean;
  teams: TeamStops[];
  before: WaveStatus;
}

export interface DueRetest extends ListedUnit {
  due: string;
  is_due: boolean;
}

export interface EligibilityView {
  min_age: number | null;
  max_age: number | null;
  sex: "unknown" | "female" | "male" | null;
  condition: string;
}

export interface EnteredValue {
  value: string;
  device: string;
}

export interface EntryCheck {
  warnings: string[];
  notices: CodedWarning[];
  sum?: SummedCounts;
  to_visit?: number;
  outside?: string[];
}

export interface ErrorResult {
  error: string;
  code: string;
  values: Values;
  places?: string[];
}

export interface EstimateResult extends DesignTotals, Tally {
  survey: string;
  design: string;
  plan_hash: string;
  complete: boolean;
  primary: string;
  limits: string;
  headline: Headline | null;
  groups: GroupRow[];
  outcomes: FurtherOutcome[];
  estimators: Record<string, string>;
  population_share: number;
  unknown_results?: UnknownResults;
  analysis?: GroupAnalysis;
  funnel?: Funnel;
  households?: HouseholdTally;
  case_definition: string[];
  unsettled_results: number;
  warnings: string[];
  notices: CodedWarning[];
  as_of?: string;
  series?: SeriesPoint[];
}

export interface EstimateRow {
  total: number | null;
  variance: number | null;
  prevalence: number | null;
  lower: number | null;
  upper: number | null;
}

export interface Estimates {
  estimates: Record<string, EstimateRow>;
  population: number;
  relative_precision?: Record<string, number | null>;
  simple_random_variance?: number | null;
}

export interface ExpectedVisits {
  mean: number | null;
  p95: number | null;
  prevalence: number | null;
  clustering: number | null;
  guessed: boolean;
  budget: number | null;
}

export interface FieldChange {
  field: string;
  before: string;
  after: string;
}

export interface FieldRate {
  count: number;
  of: number;
  outlying: boolean;
}

export interface FieldRates {
  participation: FieldRate;
  screened: FieldRate;
  screened_positive: FieldRate;
  no_specimen: FieldRate;
}

export interface FieldSchedule {
  first_day: string;
  last_day: string;
}

export interface FieldWorkSummary {
  days: number;
  days_per_psu: number;
  visits: number;
  driving_km: number;
  driving_hours: number;
  covers: "stops" | "expected_stops" | "initial_sample" | "first_wave";
  straight_hours?: number;
  saved_hours?: number;
  whole_route?: WholeRouteHours;
  teams: TeamFieldWork[];
}

export interface FormChoice {
  value: string;
  label: string;
}

export interface FormField {
  key: string;
  section: string;
  kind: string;
  label: string;
  hint: string;
  usual: string;
  choices: FormChoice[];
}

export interface FormHeading {
  form: string;
  title: string;
  version: number;
  of_households: boolean;
}

export interface FormInUse {
  form: string;
  title: string;
  subject: string;
  version: number;
  questions: number;
  filled: number;
  repeats: string[];
}

export interface FormList {
  psu: string;
  forms: FormProgress[];
}

export interface FormProgress extends FormHeading {
  filled: number;
  waiting: string[];
  drafts: string[];
  doubtful: string[];
}

export interface FormSummary {
  form: string;
  title: string;
  subject: string;
  version: number;
  own_version: string;
  languages: string[];
  questions: QuestionSummary[];
  warnings: string[];
  notices: CodedWarning[];
}

export interface FormVariant {
  fields: string[];
  estimators: string[];
}

export interface FormsInUse {
  forms: FormInUse[];
}

export interface FramePreview extends PlanPreview {
  geography?: MapGeography;
}

export interface FrameSummary {
  psus: number;
  population: number;
  empty_psus: number;
  ruled_out_psus: number;
  columns: Record<string, string>;
  warnings: string[];
  notices: CodedWarning[];
}

export interface Funnel {
  enumerated: number;
  eligible: number;
  invited: number;
  took_part: number;
  screened_positive: number;
  tested: number;
  pending: number;
  not_collected: number;
  confirmed: number;
  did_not_take_part: Record<string, number>;
}

export interface FurtherOutcome {
  outcome: string;
  label: string;
  imputed: boolean;
  groups: GroupRow[];
}

export interface GainOnTruths extends AdaptingGain {
  unrelated: number;
}

export interface GainOverFixed extends AdaptingGain {
  design: string;
  size: number;
  reps: number;
}

export interface GlsSummary {
  positions: number;
  people: number;
  gamma: number;
  eta: number;
  map: string;
  lattice: number;
}

export interface GroupAnalysis {
  post_stratified: boolean;
  sensitivity: number;
  specificity: number;
  overall: GroupEstimate;
  crude: GroupEstimate;
  by_sex: GroupEstimate[];
  by_age: GroupEstimate[];
  by_stratum: GroupEstimate[];
}

export interface GroupEstimate {
  group: string;
  examined: number;
  cases: number;
  prevalence: number;
  standard_error: number;
  lower: number;
  upper: number;
  design_effect: number | null;
}

export interface GroupRow {
  by: string;
  group: string;
  examined: number;
  cases: number;
  missing: number;
  population: number;
  prevalence: number;
  total: number;
  too_little_data: boolean;
  standard_error: number | null;
  lower: number | null;
  upper: number | null;
  usual_lower: number | null;
  usual_upper: number | null;
  total_lower: number | null;
  total_upper: number | null;
  design_effect: number | null;
  reference: string | null;
  difference: ContrastRow | null;
  ratio: ContrastRow | null;
}

export interface Headline extends HeadlineFigures {
  standard_error: number;
  usual_lower: number;
  usual_upper: number;
  final: boolean;
  covers: string;
  covers_notice: Notice;
  strata_left_out: string[];
  estimator: string;
  choices: HeadlineChoices;
  departures: PlanDeparture[];
  adjustments: AdjustmentStep[];
  imputation: ImputationSummary | null;
  models: ModelEstimate[];
}

export interface HeadlineChoices {
  weights: string;
  missing: string;
  eligible_share: number;
  post_stratified: boolean;
  sensitivity: number;
  specificity: number;
  sensitivity_of: number | null;
  specificity_of: number | null;
  covariates: string[];
}

export interface HeadlineFigures {
  prevalence: number;
  lower: number;
  upper: number;
  total: number;
  total_lower: number;
  total_upper: number;
  population: number;
}

export interface HelperRecords {
  device: string;
  records: number;
  last_record: string | null;
  letter: string;
}

export interface HotSource {
  psu: string;
  name: string;
  next_to: boolean;
}

export interface HouseholdEntry {
  device: string;
  segment: number;
  lat?: number;
  lon?: number;
  accuracy_m?: number;
  landmark: string;
  outcome: "not_visited" | "nobody_home" | "vacant" | "refused" | "answered";
  visits: number;
  removed: boolean;
}

export interface HouseholdList extends HouseholdTally {
  psu: string;
  name: string;
  closed: boolean;
  may_cut: boolean;
  segments_to_draw: number;
  one_person: boolean;
  segment_sizes: number[];
  segments: SegmentView[];
  helpers: HelperRecords[];
  households: HouseholdView[];
  people?: PersonView[];
}

export interface HouseholdRecord extends HouseholdRow {
  people: PersonRow[];
  history: RecordChange[];
}

export interface HouseholdResult {
  household: string;
  psu: string;
  warnings: string[];
  notices: CodedWarning[];
}

export interface HouseholdRow {
  team: string;
  psu: string;
  id: string;
  landmark: string;
  segment: number;
  outcome: "not_visited" | "nobody_home" | "vacant" | "refused" | "answered";
  visits: number;
  state: "listed" | "not_drawn" | "to_visit" | "to_draw" | "in_progress" | "revisit" | "done" | "refused" | "vacant";
  members: number;
  took_part: number;
  in_conflict: boolean;
  correctable: boolean;
}

export interface HouseholdRows extends ListPage {
  rows: HouseholdRow[];
}

export interface HouseholdSummary {
  segments: number;
  take: number;
  one_person: boolean;
}

export interface HouseholdTally {
  listed: number;
  drawn: number;
  done: number;
  left: number;
  revisit: number;
  refused: number;
  vacant: number;
}

export interface HouseholdView extends HouseholdEntry {
  id: string;
  state: "listed" | "not_drawn" | "to_visit" | "to_draw" | "in_progress" | "revisit" | "done" | "refused" | "vacant";
  probability: number | null;
  members: number;
  eligible: number;
  invited: number;
  took_part: number;
  near?: string;
  versions: HouseholdEntry[];
}

export interface ImportReport {
  kind: string;
  applied: boolean;
  rows: number;
  added: number;
  updated: number;
  unchanged: number;
  ignored: number;
  closed: number;
  left_open: number;
  differing: RowNote[];
  faulty: RowNote[];
  columns: Record<string, string>;
  values: ImportValue[];
  notes: CodedWarning[];
  warnings: string[];
  notices: CodedWarning[];
}

export interface ImportValue {
  field: string;
  value: string;
  count: number;
  means: string | null;
  choices: string[];
}

export interface ImputationSummary {
  sets: number;
  results: number;
  missing_information: number;
  monte_carlo_error: number;
}

export interface IngestView extends IngestedView {
  team: string;
  quarantined: number;
}

export interface IngestedView {
  records: number;
  added: number;
  missing: string[];
}

export interface InvitationLink {
  code: string;
  link: string;
  team: string;
  server: string;
  expires: string;
  warnings: string[];
  notices: CodedWarning[];
}

export interface InvitationWithQr extends InvitationLink {
  qr: string;
}

export interface JoinResult {
  server: string;
  pinned: boolean;
  authority_key: string;
  known: boolean;
  lock: boolean;
}

export interface JoinedStatus extends RouteTraits, Tally {
  joined: true;
  rehearsal: boolean;
  survey: string;
  design: string;
  team: string;
  device: string;
  role: "lead" | "helper";
  access: "in_service" | "replaced" | "revoked";
  screening_triggers: boolean;
  take: number;
  done: boolean;
  waiting: boolean;
  people_units: boolean;
  reported: boolean;
  conflicts: string[];
  conflict_notices: CodedWarning[];
  size: number;
  unsynced: number;
  quarantined: number;
  last_sync: string;
  clock_skew_ms: number;
  clock_is_wrong: boolean;
  missing: string[];
  person_fields: PersonFieldView[];
  warnings: string[];
  notices: CodedWarning[];
  letter: string;
  recording: "any" | "counts" | "people" | "households";
  eligibility: EligibilityView | null;
  forms: FormHeading[];
  names: TeamNames;
  queries: QueryView[];
}

export interface LabChangeView extends LabRowView {
  team: string;
  from: string;
  to: string;
  test_name: string;
  words: string;
  from_notice: Notice;
  to_notice: Notice;
}

export interface LabEntryView {
  specimen: string;
  test_name: string;
  run: string;
  result: "not_collected" | "pending" | "negative" | "positive";
  words: string;
  withdrawn: boolean;
  file: string;
  time: string;
}

export interface LabReportView {
  applied: boolean;
  rows: number;
  notes: string[];
  note_notices: CodedWarning[];
  changes: LabChangeView[];
  unmatched: LabRowView[];
  conflicting: LabRowView[];
  unreadable: LabRowView[];
  values: LabValueView[];
  unsettled: UnsettledRowView[];
  unchanged: number;
}

export interface LabRowView {
  line: number;
  subject: string;
  why: string;
  reason?: Notice;
}

export interface LabValueView {
  value: string;
  count: number;
  means: "none" | "pending" | "negative" | "positive" | null;
  basis: "unknown" | "usual" | "remembered" | "given";
}

export interface LegFacts {
  degrees: boolean;
  links?: [number, number][];
  path?: number[];
  leg: number;
}

export interface LegPlaces {
  first_number: number;
  numbers?: number[];
}

export interface LegRow {
  team: string;
  stratum: string;
  psus: number;
  population: number;
  size: number;
}

export interface ListPage {
  total: number;
}

export interface ListedUnit extends StopView, Approach {
  note: string;
  added_by?: string;
}

export interface LockState {
  encrypted: boolean;
  locked: boolean;
}

export interface MapCall {
  path: string;
}

export interface MapGeography {
  degrees: boolean;
  x: number;
  y: number;
  squeeze: number;
  names: string[];
  outlines: string;
}

export interface MapPart {
  version: string;
  length: number;
  reduced: boolean;
}

export interface MapSummary {
  states: string;
  routes: number[][];
  links: [number, number][];
}

export interface MatrixCell {
  psu: string;
  name: string;
  initial_probability: number;
  probability: number;
}

export interface MatrixRow {
  remaining: number;
  row: MatrixCell[];
}

export interface MatrixWindow {
  legs: number;
  team: string;
  steps: number;
  first: number;
  psus: string[];
  rows: number[][];
}

export interface ModelEstimate {
  model: number;
  label: string;
  prevalence: number;
  standard_error: number;
  lower: number;
  upper: number;
}

export interface ModelledDistrict {
  district: string;
  psus: number;
  visited: number;
  population: number;
  modelled_cases: number;
  modelled_prevalence: number;
  psus_above: number;
}

export interface ModelledFigure {
  title: string;
  svg: string;
}

export interface ModelledMap extends ModelledSummary {
  figures: ModelledFigure[];
}

export interface ModelledSummary {
  modelled: true;
  psus: number;
  results: number;
  threshold: number;
  range: number;
  distance_unit: string;
  covariates: string[];
  districts: ModelledDistrict[];
  places: RankedPlace[];
  warnings: string[];
  notices: CodedWarning[];
}

export interface Monitoring {
  progress: DailyProgress;
  rates: RateTables;
  outliers: AttentionItem[];
}

export interface NamedPsu {
  psu: string;
  name: string;
}

export interface NamedTablet {
  device: string;
  name: string;
  role: "lead" | "helper";
  number: number;
  letter: string;
}

export interface NetworkView {
  first: string | null;
  domain: string;
  size: number;
  state: "open" | "complete" | "cut_short";
}

export interface NextIds {
  person: string;
  household: string;
}

export type NextStop = CurrentStop | RouteEnded;

export interface NotJoinedStatus {
  joined: false;
  joining: boolean;
  unsynced: number;
}

export interface Notice {
  code: string;
  values: Values;
  text: string;
}

export interface OpenedForm extends FormHeading {
  form_hash: string;
  questions: QuestionPlace[];
  known: boolean;
  uninvited: boolean;
  records: number;
  drafted: boolean;
  values: string[] | null;
  from_person: string[];
}

export interface Overview {
  status: SurveyProgress;
  estimate: EstimateResult;
  map: MapSummary;
  points?: string;
  attention: AttentionItem[];
}

export interface PastStop extends StopView, CountsView {
  stop: number;
  hot: boolean;
  time: string;
  corrections: number;
  source: "tablet" | "people" | "laboratory" | "ruling" | "import" | "coordinator";
  why: string;
  tests?: ("not_collected" | "pending" | "negative" | "positive")[];
}

export interface PeopleList extends SummedCounts {
  psu: string;
  name: string;
  closed: boolean;
  take: number;
  drawn: boolean;
  enumerated: number;
  invited: number;
  not_seen: number;
  screened_positive: number;
  helpers: HelperRecords[];
  people: PersonView[];
}

export interface PersonFieldView {
  key: string;
  kind: "text" | "count" | "word" | "flag";
  group: "identity" | "about" | "result";
  words: string[];
  blank: string;
}

export interface PersonRecord {
  team: string;
  person: PersonView | null;
  fields: PersonFieldView[];
  history: RecordChange[];
}

export interface PersonResult {
  person: string;
  psu: string;
  warnings: string[];
  notices: CodedWarning[];
  eligible: boolean;
}

export interface PersonRow extends PersonView {
  team: string;
}

export interface PersonRows extends ListPage {
  rows: PersonRow[];
}

export interface PersonValues {
  psu: string;
  id: string;
  sex: "unknown" | "female" | "male";
  age: number | null;
  eligible: boolean;
  took_part: "not_yet" | "yes" | "absent" | "refused" | "too_ill" | "other";
  screening: "not_done" | "negative" | "positive";
  specimen: string;
  test: "not_collected" | "pending" | "negative" | "positive";
  household: string;
  more_specimens: string[];
}

export interface PersonView extends PersonValues {
  field_test: "not_collected" | "pending" | "negative" | "positive";
  test: "not_collected" | "pending" | "negative" | "positive";
  invited: boolean;
  from_laboratory: boolean;
  results: LabEntryView[];
  conflicts: ConflictView[];
  versions: VersionView[];
  clashes: ClashView[];
}

export interface PlanDeparture {
  choice: string;
  planned: string | null;
  used: string;
  planned_notice: Notice;
  used_notice: Notice;
}

export interface PlanForm {
  designs: FormChoice[];
  fields: FormField[];
  variants: Record<string, FormVariant>;
}

export interface PlanPreview {
  header: string[];
  fault?: string;
  failure?: ErrorResult;
  frame?: FrameSummary;
  rows?: Values[];
  points?: string;
  plan?: PlanSummary;
  records_people?: boolean;
}

export interface PlanReview {
  plan: PlanSummary;
  settings: SettingsSection[];
  records_people: boolean;
  territories: number[];
  territories_follow_draw: boolean;
  workloads: TeamWorkload[];
  visits: number;
  examined: number | null;
  cost: number | null;
}

export interface PlanSetting {
  label: string;
  value: string;
}

export interface PlanSummary extends FrameSummary, DesignSummary {
  design: string;
  size: number;
  plan_hash?: string;
  teams: string[];
  legs: LegRow[];
  notes?: string[];
}

export interface PreviousStop extends StopView {
  hot: boolean;
}

export interface Protocol {
  frozen: string;
  plan_hash: string;
  settings: SettingsSection[];
  reasons: string[];
  in_degrees: boolean;
}

export interface PsuHistory extends PsuView {
  probability: number | null;
  reason: "random" | "forced" | "minimum" | "initial" | "neighbour" | null;
  team: string;
  initial_probability: number;
  now: ResultInForce | null;
  why: string;
  records: PsuRecord[];
  households?: HouseholdTally;
  state: "closed" | "unreachable" | "open" | "not_selected" | "undecided";
  brought_in_by: string;
  wave: number | null;
  segments: number;
  drawn_segments: number;
  people: number;
  former_ids: string[];
  correctable: boolean;
}

export interface PsuRecord extends CountsView {
  time: string;
  what: string;
  note: string;
  device: string;
  author: string;
}

export interface PsuRow extends CountsView {
  team: string;
  psu: string;
  name: string;
  population: number;
  state: "closed" | "unreachable" | "open" | "not_selected" | "undecided";
  ended: string | null;
}

export interface PsuRows extends ListPage {
  rows: PsuRow[];
}

export interface PsuView {
  psu: string;
  name: string;
  leg: number;
  stratum: string;
  population: number;
  take?: number;
  lat?: number;
  lon?: number;
  y?: number;
  x?: number;
}

export interface Pulse {
  name: string;
  role: "viewer" | "coordinator";
  survey: string | null;
  design: string | null;
  has_matrix: boolean;
  has_positions: boolean;
  rehearsal: boolean;
  version: string;
}

export interface QuarantineList {
  quarantined: number;
  records: QuarantinedRecord[];
}

export interface QuarantinedRecord extends UncountedView {
  team: string;
  counted: CountsView | null;
}

export interface QueryClosing {
  author: string;
  time: string;
  note: string;
}

export interface QueryDelivery {
  device: string;
  time: string;
  shown: boolean;
}

export interface QueryView {
  query: string;
  text: string;
  psu: string;
  household: string;
  person: string;
  author: string;
  time: string;
}

export interface QuestionPlace {
  name: string;
  path: string;
  repeats: string[];
}

export interface QuestionSummary {
  name: string;
  type: string;
  label: string;
  repeat: string | null;
  feeds: string | null;
  is_private: boolean;
  choices: string[];
}

export interface RankedPlace {
  psu: string;
  name: string;
  district: string;
  population: number;
  modelled_prevalence: number;
  lower: number;
  upper: number;
  chance_above: number;
}

export interface RateTables {
  all: FieldRates;
  teams: RatesRow[];
  psus: RatesRow[];
  sexes: RatesRow[];
  ages: RatesRow[];
}

export interface RatesRow extends FieldRates {
  group: string;
  name: string;
  team: string;
}

export interface Recommendation {
  design: string;
  options: Record<string, string>;
  reasons: Notice[];
  designs: Record<string, SimulatedDesign>;
  truths: number;
  warnings: string[];
  notices: CodedWarning[];
}

export interface RecordChange {
  time: string;
  kind: "added" | "changed" | "removed";
  device: string;
  author: string;
  why: string;
  fields: FieldChange[];
}

export interface RehearsalView {
  database: string | null;
  started: string | null;
}

export interface ResultInForce extends CountsView {
  hot: boolean;
  source: "tablet" | "people" | "laboratory" | "ruling" | "import" | "coordinator";
}

export interface RoadTrip {
  km: number;
  minutes: number;
  rough: boolean;
}

export interface RouteEnded {
  done: true;
  psu: null;
  probability: null;
  reason: null;
  open?: number;
  waiting: boolean;
}

export interface RouteSummary {
  given: number;
  shortest: number;
  saved: number;
  unit: string;
}

export interface RouteTraits {
  adapts: boolean;
  any_order: boolean;
  has_networks: boolean;
}

export interface RowNote {
  line: number;
  subject: string;
  why: string;
  reason: Notice;
}

export interface RuledOutSummary {
  reason: string;
  psus: number;
  population: number;
}

export interface RulingResult {
  ruled: number;
}

export interface SavedDraft {
  text: string;
}

export interface SavedFile {
  id: string;
  name: string;
}

export interface SavedStop extends CountsView {
  closed: string;
  hot: boolean;
  next: CurrentStop | RouteEnded;
}

export interface SegmentView {
  segment: number;
  probability: number;
  listed: number;
  take: number;
  to_draw: boolean;
}

export interface SentQueries {
  queries: SentQuery[];
}

export interface SentQuery extends QueryView {
  team: string;
  deliveries: QueryDelivery[];
  closed: QueryClosing | null;
}

export interface SeriesPoint {
  as_of: string;
  complete: boolean;
  headline: HeadlineFigures | null;
  estimates: Record<string, EstimateRow>;
  population: number;
  visited: number;
  cases: number;
  domains?: DomainResult[];
}

export interface SettingsSection {
  title: string;
  settings: PlanSetting[];
}

export interface SimulatedAccuracy {
  bias: number | null;
  bias_error: number | null;
  rmse: number | null;
  rmse_error: number | null;
  rmse_ratio: number | null;
  rmse_ratio_error: number | null;
  coverage: number | null;
  coverage_error: number | null;
  coverage_ratio: number | null;
  coverage_ratio_error: number | null;
  width: number | null;
  width_error: number | null;
  width_ratio: number | null;
  width_ratio_error: number | null;
  variance_estimate: number | null;
  variance_estimate_error: number | null;
}

export interface SimulatedCosts {
  fixed: number;
  per_psu: number;
  per_person: number;
  per_distance: number;
  route_discount: number;
  per_hour: number;
}

export interface SimulatedDesign {
  size: number;
  primary: string;
  mean_size: number;
  mean_cases: number;
  psus: SimulatedSpread;
  examined: SimulatedSpread;
  cases: SimulatedSpread;
  distance: SimulatedSpread | null;
  hours?: SimulatedSpread;
  cost: SimulatedSpread;
  cost_per_case: SimulatedSpread;
  estimators: Record<string, SimulatedAccuracy>;
  verdict?: AdaptingVerdict;
}

export interface SimulatedSpread {
  mean: number | null;
  error: number | null;
  ratio: number | null;
  ratio_error: number | null;
  p5: number | null;
  p25: number | null;
  p50: number | null;
  p75: number | null;
  p95: number | null;
}

export interface SpecimenRow {
  team: string;
  psu: string;
  person: string;
  specimen: string;
  count: number;
  closed: string | null;
}

export interface SpecimenRows extends ListPage {
  rows: SpecimenRow[];
}

export interface Spend extends SurveyRates {
  spent: number;
}

export interface StopView extends PsuView {
  probability: number;
  reason: "random" | "forced" | "minimum" | "initial" | "neighbour";
  wave?: number;
}

export interface StoredBaseMap {
  version: string;
  vector: boolean;
  min_zoom: number;
  max_zoom: number;
  bytes: number;
  credit: string;
}

export interface StoredDraft {
  draft: string;
}

export interface SummedCounts {
  examined: number;
  positive: number;
  pending: number;
  eligible: number;
  trigger?: number;
}

export interface SurveyForecast {
  hot_share: number;
  hot_share_when_forced: number;
  teams: TeamForecast[];
}

export interface SurveyNames {
  teams: TeamNames[];
}

export interface SurveyProgress extends RouteTraits {
  survey: string;
  design: string;
  plan_hash: string;
  size: number;
  size_kind: "planned" | "minimum" | "initial";
  complete: boolean;
  events: number;
  quarantined: number;
  unsettled_results: number;
  teams: TeamProgress[];
  spend: Spend;
  waves?: WaveStatus;
  warnings: string[];
  notices: CodedWarning[];
}

export interface SurveyRates {
  fixed: number;
  per_psu: number;
  per_person: number;
  budget: number;
}

export interface SweepResult extends ComparedDesigns {
  settings: SweptSettings;
}

export interface SweptSettings {
  size?: number;
  threshold?: number;
  max_run?: number | null;
  gamma?: number;
}

export interface SyncProgress {
  done: boolean;
  sent: number;
  received: number;
  downloaded_bytes: number;
  plan_bytes: number;
  path?: string;
}

export type TabletStatus = JoinedStatus | NotJoinedStatus;

export interface Tally {
  visited: number;
  unreachable: number;
  forced: number;
  added: number;
  hot: number;
  examined: number;
  cases: number;
  pending: number;
  not_collected: number;
}

export interface TeamFieldWork {
  team: string;
  visits: number;
  driving_km: number;
  driving_hours: number;
  days: number;
}

export interface TeamForecast {
  team: string;
  current: NamedPsu | null;
  if_hot: NamedPsu | null;
  if_not_hot: NamedPsu | null;
  certain: NamedPsu[];
  expected_left: number;
}

export interface TeamHistory {
  stops: PastStop[];
  uncounted: UncountedView[];
}

export interface TeamMapSize {
  team: string;
  bytes: number;
}

export interface TeamNames {
  team: string;
  name: string;
  tablets: NamedTablet[];
}

export interface TeamProgress extends Tally {
  team: string;
  done: boolean;
  waiting: boolean;
  size: number;
  psus: number;
  decided: number;
  current: string | null;
  events: number;
  quarantined: number;
  tablet: DeviceStatus | null;
  to_visit?: number;
  households?: HouseholdTally;
}

export interface TeamStops {
  team: string;
  psus: string[];
}

export interface TeamWorkload {
  team: string;
  psus: number;
  population: number;
  visits: number;
}

export interface TestResults {
  test: string;
  results: number;
  positive: number;
}

export interface Timeline {
  series: SeriesPoint[];
}

export interface TruthSummary {
  truth: number;
  population: number;
  prevalence: number;
  k: number;
  truths: number;
  source: string;
}

export interface UncountedView extends CountsView {
  record: string;
  device: string;
  sequence: number;
  time: string;
  kind: string;
  psu: string;
  person?: string;
  cause: string;
  detail: string;
  state: "waiting" | "adopted" | "weight_zero";
  ruling: string;
}

export interface UnitNote {
  psu: string;
  note: string;
}

export interface UnknownResults {
  pending: number;
  not_collected: number;
  likely: number | null;
  lowest: number | null;
  highest: number | null;
}

export interface UnsettledRowView {
  id: number;
  file: string;
  line: number;
  subject: string;
  words: string | null;
  kind: "changes" | "unchanged" | "unmatched" | "conflicting" | "unreadable";
  why: string;
  reason: Notice;
}

export type Value = string | number | boolean | null | Notice | Value[];
export type Values = Record<string, Value>;

export interface VersionView extends PersonValues {
  device: string;
}

export interface VisitList {
  open: number;
  to_visit: ListedUnit[];
  networks: NetworkView[];
  retests: DueRetest[];
}

export interface WaveStatus {
  sizes: number[];
  drawn: number;
  next: number | null;
  by_screening: boolean;
  results: number;
  to_visit: number;
  pending: number;
  unreachable: number;
  started: boolean;
}

export interface WavesSummary {
  sizes: number[];
  focus: number;
}

export interface WholeRouteHours {
  hours: number;
  straight_hours: number;
}

export interface ZoneRule {
  red_from: number;
  orange_from: number;
  apply: boolean;
}
