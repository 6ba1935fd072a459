/** One household: its members, its history, and the form that corrects it. */
import { Fragment, type JSX } from "preact";

import type { HouseholdRecord } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer } from "../live";
import { teamName } from "../names";
import { Card, Field, Form, Problem, Table } from "../parts";
import { QueriesAbout } from "./queries";
import { entryOfChange, History } from "./record_history";
import { personCells, personHeads } from "./record_lists";
import {
  correctionSaved,
  Facts,
  fieldName,
  householdStates,
  Menu,
  outcomes,
  ReasonField,
  RecordLink,
} from "./record_parts";

export function HouseholdPage({ psu, id }: { psu: string; id: string }): JSX.Element {
  const { answer: household, error } = useAnswer<HouseholdRecord>("household", { psu, id });
  if (!household) return <Problem error={error} />;
  const { outcome, landmark, history } = household;
  const correct = (args: object): Promise<string> =>
    ask("correct_household", { psu, id, landmark: "", ...args }).then(correctionSaved);
  return (
    <div class="stack record">
      <Card title={t("Household {id}", { id })}>
        <Facts
          facts={[
            [t("PSU"), <RecordLink view="psu" psu={psu} />],
            [t("Team"), teamName(household.team)],
            [t("State"), householdStates()[household.state]],
            [fieldName("outcome"), outcomes()[outcome]],
            [fieldName("visits"), household.visits],
            [fieldName("segment"), household.segment || ""],
            [fieldName("landmark"), landmark],
          ]}
        />
        <Table
          label={t("Members")}
          heads={personHeads()}
          rows={household.people.map(personCells)}
          empty={t("No member is recorded.")}
        />
      </Card>
      <Card title={t("History")}>
        <History entries={history.map(entryOfChange)} />
      </Card>
      <Card title={t("Correct this household")}>
        {household.correctable ? (
          <Form button={t("Save the correction")} act={correct}>
            <Fragment key={history.length}>
              <Menu
                label={fieldName("outcome")}
                name="outcome"
                value={outcome}
                choices={outcomes()}
              />
              <Field label={fieldName("landmark")} name="landmark" defaultValue={landmark} />
              <ReasonField />
            </Fragment>
          </Form>
        ) : (
          <p>
            {household.in_conflict
              ? t(
                  "Two tablets differ on this household. The team chooses between them on a tablet.",
                )
              : t("This household is not in the sample, so only its team can change it.")}
          </p>
        )}
      </Card>
      <QueriesAbout subject={{ psu, household: id, person: "" }} />
    </div>
  );
}
