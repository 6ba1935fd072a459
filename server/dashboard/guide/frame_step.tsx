/** The spreadsheet, and how it was read. */
import type { JSX } from "preact";
import { useContext, useMemo } from "preact/hooks";

import type { FramePreview } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { floatsOf } from "../api";
import { FrameMap } from "../frame_map";
import { Notices, Table } from "../parts";
import { draft } from "./draft";
import { FieldsContext, Folded, Input, Inputs } from "./inputs";

const USUAL_COLUMNS = ["id", "name", "population", "lat", "lon", "stratum", "known_cases"];

function Columns({ names, preview }: { names: string[]; preview: FramePreview }): JSX.Element {
  return (
    <div class="fields">
      {names.map((name) => {
        const [found, chosen] = [preview.frame?.columns[name], draft.value.values[name]];
        const columns = new Set([...preview.header, chosen ?? ""].filter(Boolean));
        const automatic = found && !chosen ? t("{column} (found)", { column: found }) : undefined;
        return (
          <Input
            key={name}
            name={name}
            choices={[
              { value: "", label: automatic ?? (chosen ? t("Find it") : t("None found")) },
              ...[...columns].map((value) => ({ value, label: value })),
            ]}
          />
        );
      })}
    </div>
  );
}

export function PreviewMap({
  preview,
  ...territories
}: {
  preview: FramePreview;
  teams?: number[];
  teamNames?: string[];
}): JSX.Element {
  const points = useMemo(() => floatsOf(preview.points ?? ""), [preview.points]);
  return <FrameMap points={points} geography={preview.geography} {...territories} />;
}

export function FrameStep({ preview }: { preview?: FramePreview }): JSX.Element {
  const fields = [...useContext(FieldsContext).fields.values()];
  const keysOf = (wanted: string): string[] =>
    fields.filter(({ section }) => section === wanted).map(({ key }) => key);
  const further = keysOf("column").filter((key) => !USUAL_COLUMNS.includes(key));
  const { frame, rows = [] } = preview ?? {};
  const heads = Object.keys(rows[0] ?? {});
  return (
    <>
      <p>
        {t(
          "Give the list of all the areas that teams could visit, such as villages or districts. Each area is a primary sampling unit (PSU). Its row needs an id and a population, and should have a latitude and a longitude.",
        )}
      </p>
      <div class="questions">
        <Inputs names={["frame", "title"]} />
      </div>
      {frame && (
        <>
          <p class="notice good" role="status">
            {t("Read {psus} PSUs with {people} people.", {
              psus: frame.psus,
              people: Math.round(frame.population),
            })}
          </p>
          <Notices notices={frame.notices} />
        </>
      )}
      {preview && preview.header.length > 0 && (
        <>
          <Columns names={USUAL_COLUMNS} preview={preview} />
          <Folded summary={t("Advanced: further columns")} names={further}>
            <Columns names={further} preview={preview} />
          </Folded>
        </>
      )}
      <Folded
        summary={t("Advanced: a second file, a sheet, or only some rows")}
        names={keysOf("file")}
      />
      {preview && frame && (
        <>
          <Table
            label={t("The first rows")}
            heads={heads.map((head) => frame.columns[head] ?? head)}
            rows={rows.map((row) => heads.map((head) => row[head]))}
          />
          <PreviewMap preview={preview} />
        </>
      )}
    </>
  );
}
