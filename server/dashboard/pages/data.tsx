import type { JSX } from "preact";

import { download } from "../api";
import { useLive } from "../live";
import { ActionButton, Card, Field, Form } from "../parts";
import { ConflictsCard } from "./conflicts";
import { ImportCard } from "./import";
import { BundleCard, QuarantineCard } from "./incoming";
import { CaseDefinitionCard, LaboratoryCard, UnsettledCard } from "./laboratory";
import { FORMATS, QuestionnairesCard } from "./questionnaires";

export function DataPage({
  adjustments,
  hash,
  households,
}: {
  adjustments?: object;
  hash: string;
  /** Whether the plan lists them. */
  households: boolean;
}): JSX.Element {
  const coordinator = useLive().pulse?.role === "coordinator";
  const tables: [string, string][] = [
    ["psus", "The stops, with counts and weights"],
    ["draws", "Every draw"],
  ];
  if (coordinator)
    tables.push(
      ["people", "Everyone enumerated, with weights"],
      ["results", "Every laboratory result, in its own words"],
    );
  if (coordinator && households)
    tables.push(["households", "Every household listed, with its position"]);
  return (
    <>
      <Card title="Report">
        <p>
          One HTML file that prints well, with a methods paragraph and the plan’s hash:{" "}
          <code>{hash}</code>
        </p>
        <ActionButton act={() => download("report", adjustments)}>Download the report</ActionButton>
      </Card>
      <Card title="Tables">
        <Form
          button="Download the table"
          act={(args) => download("export", { ...args, ...adjustments })}
        >
          <Field label="Table" name="table" choices={tables} />
          <Field
            label="Format"
            name="format"
            choices={FORMATS}
            hint="All but CSV have the codebook inside."
          />
          <Field
            label="With the headline’s weights and their replicates"
            name="replicates"
            type="checkbox"
            hint="For the stops or the people."
          />
          <Field label="Only the codebook" name="codebook" type="checkbox" />
        </Form>
      </Card>
      {coordinator && (
        <>
          <QuarantineCard />
          <ConflictsCard />
          <BundleCard />
          <LaboratoryCard />
          <UnsettledCard />
          <CaseDefinitionCard />
          <ImportCard />
          <QuestionnairesCard />
          <Card title="Backup">
            <p>
              The whole survey, with its keys and accounts. Whoever has it can read and forge
              everything, so keep it private. After <code>caravan encrypt-backups</code>, only the
              recovery key opens it.
            </p>
            <ActionButton act={() => download("backup")}>Download a backup</ActionButton>
          </Card>
        </>
      )}
    </>
  );
}
