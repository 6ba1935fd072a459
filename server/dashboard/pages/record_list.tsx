/** One list of records: a search, filters and pages, all of which the server works out. */
import type { ComponentChildren, JSX } from "preact";

import { plural, t } from "../../../web/language/text";
import { useAnswer } from "../live";
import { teamName } from "../names";
import { Field, Problem, Table } from "../parts";
import { Menu, type Params } from "./record_parts";

const PAGE_ROWS = 50;
const NUMBERS = ["offset", "min_age", "max_age"];

export interface ListProps {
  teams: string[];
  /** The route's arguments, as the page's address has them. */
  params: Params;
  setParams: (params: Params) => void;
}

export interface Filter {
  name: string;
  label: string;
  /** The choice "" stands for the route's default. Without choices, a number is typed. */
  choices?: Record<string, string>;
}

function argumentsFrom(params: Params, names: string[]): object {
  const given = Object.entries(params).filter(([name, value]) => value && names.includes(name));
  return Object.fromEntries(
    given.map(([name, value]) => [
      name,
      NUMBERS.includes(name) ? Math.abs(parseInt(value) || 0) : value,
    ]),
  );
}

export function RecordList<Row>({
  route,
  label,
  searches,
  filters,
  heads,
  cells,
  teams,
  params,
  setParams,
}: ListProps & {
  route: string;
  label: string;
  searches: string;
  filters: Filter[];
  heads: string[];
  cells: (row: Row) => ComponentChildren[];
}): JSX.Element {
  const teamChoices = Object.fromEntries(teams.map((team) => [team, teamName(team)]));
  const all: Filter[] = [
    ...filters,
    { name: "team", label: t("Team"), choices: { "": t("All teams"), ...teamChoices } },
  ];
  const names = ["search", "psu", "offset", ...all.map(({ name }) => name)];
  const { answer, error } = useAnswer<{ total: number; rows: Row[] }>(route, {
    ...argumentsFrom(params, names),
    count: PAGE_ROWS,
  });
  const set = (name: string, value: string): void =>
    setParams({ ...params, offset: "", [name]: value });
  const typed = (name: string): JSX.InputHTMLAttributes<HTMLInputElement> => ({
    value: params[name] ?? "",
    onInput: ({ currentTarget }) => set(name, currentTarget.value),
  });
  const offset = Math.abs(parseInt(params.offset ?? "") || 0);
  const total = answer?.total ?? 0;
  const turn = (text: string, to: number, possible: boolean): JSX.Element => (
    <button type="button" disabled={!possible} onClick={() => set("offset", String(to))}>
      {text}
    </button>
  );
  return (
    <section class="card">
      <h2>{label}</h2>
      <div class="fields filters" role="search">
        <Field label={t("Search")} type="search" placeholder={searches} {...typed("search")} />
        {all.map(({ name, label, choices }) =>
          choices ? (
            <Menu
              key={name}
              {...{ name, label, choices }}
              value={params[name] ?? ""}
              onChoose={(value) => set(name, value)}
            />
          ) : (
            <Field key={name} label={label} type="number" min={0} max={150} {...typed(name)} />
          ),
        )}
        {route !== "psus" && <Field label={t("PSU’s id")} {...typed("psu")} />}
      </div>
      <Problem error={error} />
      <p role="status" class="quiet">
        {answer && plural(total, "{count} record matches.", "{count} records match.")}
        {!answer && !error && t("Loading…")}
      </p>
      {answer && total > 0 && <Table label={label} heads={heads} rows={answer.rows.map(cells)} />}
      {(total > PAGE_ROWS || offset > 0) && (
        <p class="pager">
          {turn(t("Previous page"), Math.max(0, offset - PAGE_ROWS), offset > 0)}
          {t("Page {page} of {pages}", {
            page: Math.floor(offset / PAGE_ROWS) + 1,
            pages: Math.ceil(total / PAGE_ROWS),
          })}
          {turn(t("Next page"), offset + PAGE_ROWS, offset + PAGE_ROWS < total)}
        </p>
      )}
    </section>
  );
}
