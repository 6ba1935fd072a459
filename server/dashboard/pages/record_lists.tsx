/** The lists of PSUs, households, people and specimens. */
import type { ComponentChildren, JSX } from "preact";

import type { HouseholdRow, PersonRow, PsuRow, SpecimenRow } from "../../../web/generated/results";
import { plural, t } from "../../../web/language/text";
import { teamName } from "../names";
import { named, when, whole } from "../words";
import { type ListProps, RecordList } from "./record_list";
import { fieldName, householdStates, psuStates, RecordLink, valueName } from "./record_parts";

const DAY_MS = 86_400_000;

export function PsuList(props: ListProps): JSX.Element {
  const states = psuStates();
  const choices = {
    "": t("All that were selected"),
    closed: states.closed,
    open: states.open,
    unreachable: states.unreachable,
    with_cases: t("With cases"),
    corrected: t("With corrected counts"),
    all: t("The whole frame"),
  };
  return (
    <RecordList<PsuRow>
      {...props}
      route="psus"
      label={t("PSUs")}
      searches={t("Name or id")}
      filters={[{ name: "show", label: t("Show"), choices }]}
      heads={[
        t("PSU"),
        t("Team"),
        t("State"),
        ...[t("Population"), t("Examined"), t("Cases"), t("Pending")].map((head) => `>${head}`),
        t("Ended"),
      ]}
      cells={(row) => [
        <RecordLink view="psu" psu={row.psu}>
          {named(row)}
        </RecordLink>,
        teamName(row.team),
        states[row.state],
        ...[row.population, row.examined, row.positive, row.pending].map((count) =>
          count === null ? "" : whole(count),
        ),
        row.ended && when(row.ended),
      ]}
    />
  );
}

const conflictTag = (): JSX.Element => <span class="tag orange">{t("In conflict")}</span>;

export function HouseholdList(props: ListProps): JSX.Element {
  const states = householdStates();
  return (
    <RecordList<HouseholdRow>
      {...props}
      route="households"
      label={t("Households")}
      searches={t("Id or landmark")}
      filters={[
        { name: "show", label: t("Show"), choices: { "": t("All households"), ...states } },
      ]}
      heads={[
        t("Household"),
        t("PSU"),
        t("Team"),
        t("State"),
        `>${t("Members")}`,
        `>${t("Participants")}`,
        t("Landmark"),
      ]}
      cells={(row) => [
        <>
          <RecordLink view="household" psu={row.psu} id={row.id} />{" "}
          {row.in_conflict && conflictTag()}
        </>,
        <RecordLink view="psu" psu={row.psu} />,
        teamName(row.team),
        states[row.state],
        row.members,
        row.took_part,
        row.landmark,
      ]}
    />
  );
}

export const personHeads = (): string[] => [
  t("Person"),
  t("PSU"),
  t("Team"),
  t("Sex"),
  `>${t("Age")}`,
  ...["took_part", "screening", "specimen"].map(fieldName),
  t("Result"),
];

export function personCells(row: PersonRow): ComponentChildren[] {
  const took = row.took_part === "yes";
  const tested = took && (row.test !== "not_collected" || row.screening !== "negative");
  return [
    <>
      <RecordLink view="person" psu={row.psu} id={row.id} />{" "}
      {row.conflicts.length + row.clashes.length > 0 && conflictTag()}
    </>,
    <RecordLink view="psu" psu={row.psu} />,
    teamName(row.team),
    valueName("sex", row.sex),
    row.age,
    row.eligible ? valueName("took_part", row.took_part) : t("not eligible"),
    took && valueName("screening", row.screening),
    [row.specimen, ...row.more_specimens].filter(Boolean).join(", "),
    tested && valueName("test", row.test),
  ];
}

export function PeopleList(props: ListProps): JSX.Element {
  const shown = {
    "": t("Everyone##filter"),
    took_part: t("Participants"),
    did_not_take_part: t("Invited, and did not take part"),
    screened_positive: t("Screened positive"),
    positive: t("Cases"),
    pending: t("Result pending"),
    no_specimen: t("Missing specimen"),
    ineligible: t("Not eligible"),
    in_conflict: t("In conflict"),
  };
  const sexes = ["female", "male", "unknown"].map((sex) => [sex, valueName("sex", sex)] as const);
  return (
    <RecordList<PersonRow>
      {...props}
      route="people"
      label={t("People")}
      searches={t("Person, household or specimen")}
      filters={[
        { name: "show", label: t("Show"), choices: shown },
        {
          name: "sex",
          label: t("Sex"),
          choices: { "": t("Everyone##filter"), ...Object.fromEntries(sexes) },
        },
        { name: "min_age", label: t("From age") },
        { name: "max_age", label: t("To age") },
      ]}
      heads={personHeads()}
      cells={personCells}
    />
  );
}

export function SpecimenList(props: ListProps): JSX.Element {
  return (
    <RecordList<SpecimenRow>
      {...props}
      route="specimens"
      label={t("Specimens still out")}
      searches={t("Specimen or person")}
      filters={[]}
      heads={[
        t("Specimen"),
        t("Person"),
        t("PSU"),
        t("Team"),
        `>${t("Days since the PSU closed")}`,
      ]}
      cells={({ specimen, person, psu, team, count, closed }) => [
        person
          ? specimen || t("no label")
          : plural(
              count,
              "{count} result, known only as a count",
              "{count} results, known only as a count",
            ),
        person && <RecordLink view="person" psu={psu} id={person} />,
        <RecordLink view="psu" psu={psu} />,
        teamName(team),
        closed
          ? whole(Math.max(0, Math.floor((Date.now() - Date.parse(closed)) / DAY_MS)))
          : t("still open"),
      ]}
    />
  );
}
