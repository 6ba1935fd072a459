/** People on whom tablets disagree, for the coordinator to settle. */
import type { JSX } from "preact";

import type { ConflictList, DisputedPerson } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer } from "../live";
import { tabletName, teamName } from "../names";
import { Card, Field, Form, Problem, usePaging } from "../parts";
import { fieldName, RecordLink, valueName } from "./record_parts";

export function PersonConflicts({ person }: { person: DisputedPerson }): JSX.Element {
  const { team, psu, id, conflicts, versions, clashes } = person;
  const choices: [string, object][] = [
    ...conflicts.flatMap(({ field, values }) =>
      values.map(({ value, device }): [string, object] => [
        t("{field}: {value} ({tablet})", {
          field: fieldName(field),
          value: valueName(field, value),
          tablet: tabletName(device),
        }),
        { field, value },
      ]),
    ),
    ...clashes
      .filter(({ field }) => field === "specimen")
      .map(({ value }): [string, object] => [
        t("Specimen {specimen} is not theirs", { specimen: value }),
        { drop_specimen: value },
      ]),
    ...versions.map(({ sex, age, specimen }, i): [string, object] => [
      t("Two people: the new id goes to {sex}, age {age}, specimen {specimen}", {
        sex: valueName("sex", sex),
        age: age ?? valueName("sex", "unknown"),
        specimen: valueName("specimen", specimen),
      }),
      { version: i + 1 },
    ]),
  ];
  const sharedId = clashes.some(({ field }) => field === "id");
  if (sharedId)
    choices.push(
      [t("This one gets the new id"), {}],
      [t("This one is a double: remove it"), { field: "removed", value: "yes" }],
    );
  const settle = async ({ choice, ...rest }: Record<string, unknown>): Promise<void> => {
    if (choice === undefined) throw new Error(t("choose what is right first"));
    await ask("settle", { psu, id, ...choices[Number(choice)]?.[1], ...rest });
  };
  return (
    <section class="stack">
      <h3>
        <RecordLink view="person" psu={psu} id={id}>
          {t("Person {id} in PSU {psu} ({team})", { id, psu, team: teamName(team) })}
        </RecordLink>
      </h3>
      <ul>
        {conflicts.map(({ field, values }) => (
          <li key={field}>
            {t("{field}: {value}", {
              field: fieldName(field),
              value: values.map(({ value }) => valueName(field, value)).join(t(" or ")),
            })}
          </li>
        ))}
        {clashes.map(({ field, value, other_psu, other_id }) => (
          <li key={field + value + other_psu + other_id}>
            {t("{field} {value} is also that of person {id} in PSU {psu}", {
              field: fieldName(field),
              value,
              id: other_id,
              psu: other_psu,
            })}
          </li>
        ))}
      </ul>
      <Form key={choices.length} button={t("Settle")} act={settle}>
        <Field
          label={t("What is right")}
          name="choice"
          choices={[
            ["", t("Choose one")],
            ...choices.map(([text], i): [string, string] => [String(i), text]),
          ]}
        />
        {(versions.length > 0 || sharedId) && (
          <Field label={t("New id")} name="new_id" hint={t("Only where these are two people")} />
        )}
        <Field label={t("Reason")} name="why" required />
      </Form>
    </section>
  );
}

export function ConflictsCard(): JSX.Element | null {
  const { answer, error } = useAnswer<ConflictList>("conflicts");
  const { shown, more } = usePaging(answer?.people ?? []);
  if (!error && shown.length === 0) return null;
  return (
    <Card title={t("People on whom tablets disagree")}>
      <Problem error={error} />
      {shown.map((person) => (
        <PersonConflicts key={`${person.psu} ${person.id}`} person={person} />
      ))}
      {more}
    </Card>
  );
}
