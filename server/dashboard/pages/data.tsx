import type { JSX } from "preact";

import { language, LANGUAGES } from "../../../web/language/language";
import { t } from "../../../web/language/text";
import { download } from "../api";
import { useLive } from "../live";
import { ActionButton, Card, Field, Form } from "../parts";
import { ConflictsCard } from "./conflicts";
import { ImportCard } from "./import";
import { BundleCard, QuarantineCard } from "./incoming";
import { CaseDefinitionCard, LaboratoryCard, UnsettledCard } from "./laboratory";
import { FORMATS, QuestionnairesCard } from "./questionnaires";

function ReportCard({ adjustments, hash }: { adjustments?: object; hash: string }): JSX.Element {
  const languages = Object.entries(LANGUAGES).sort(
    ([a], [b]) => Number(b === language.value) - Number(a === language.value),
  );
  return (
    <Card title={t("Report")}>
      <p>
        {t(
          "One file with the summary, the figures, the tables and the methods. Open it in a browser to read it, print it or save it as a PDF.",
        )}
      </p>
      <Form
        button={t("Download the report")}
        act={(args) => download("report", { ...args, ...adjustments })}
      >
        <Field
          key={language.value}
          label={t("Language of the report")}
          name="language"
          choices={languages}
        />
        <Field
          label={t("Hide counts under")}
          name="hide_below"
          type="number"
          min={3}
          max={1000}
          hint={t(
            "For a report that will be published, such as 5. Leave it empty to show every count.",
          )}
        />
      </Form>
      <p class="quiet">
        {t("The report ends its methods with the plan’s fingerprint (hash):")} <code>{hash}</code>
      </p>
    </Card>
  );
}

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
    ["psus", t("The stops, with counts and weights")],
    ["draws", t("Every draw")],
  ];
  if (coordinator)
    tables.push(
      ["people", t("Everyone enumerated, with weights")],
      ["results", t("Every laboratory result, in its own words")],
    );
  if (coordinator && households)
    tables.push(["households", t("Every household listed, with its position")]);
  return (
    <>
      <ReportCard adjustments={adjustments} hash={hash} />
      <Card title={t("Tables")}>
        <Form
          button={t("Download the table")}
          act={(args) => download("export", { ...args, ...adjustments })}
        >
          <Field label={t("Table")} name="table" choices={tables} />
          <Field
            label={t("Format")}
            name="format"
            choices={FORMATS}
            hint={t("All but CSV have the codebook inside.")}
          />
          <Field
            label={t("With the headline’s weights and their replicates")}
            name="replicates"
            type="checkbox"
            hint={t("For the stops or the people.")}
          />
          <Field label={t("Only the codebook")} name="codebook" type="checkbox" />
        </Form>
      </Card>
      {coordinator && (
        <>
          <Card title={t("Routes")}>
            <p>
              {t(
                "Each team’s stops in their order, for a GPS device or a navigation app. The frame must have latitudes and longitudes.",
              )}
            </p>
            <ActionButton act={() => download("gpx")}>{t("Routes for a GPS (GPX)")}</ActionButton>
          </Card>
          <QuarantineCard />
          <ConflictsCard />
          <BundleCard />
          <LaboratoryCard />
          <UnsettledCard />
          <CaseDefinitionCard />
          <ImportCard />
          <QuestionnairesCard />
          <Card title={t("Backup")}>
            <p>
              {t(
                "The whole survey, with its keys and accounts. Whoever has it can read and forge everything, so keep it private. If the server was set up to encrypt its backups, only the recovery key opens it.",
              )}
            </p>
            <ActionButton act={() => download("backup")}>{t("Download a backup")}</ActionButton>
          </Card>
        </>
      )}
    </>
  );
}
