/** Adding and removing the base map, and each team's part of it as a file. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { BaseMapSummary, StoredBaseMap, TeamMapSize } from "../../../web/generated/results";
import { language } from "../../../web/language/language";
import { t } from "../../../web/language/text";
import { sizeText } from "../../../web/map/size_text";
import { ask, inBase64, save } from "../api";
import { serverTiles } from "../base_map_file";
import { useAction, useAnswer } from "../live";
import { teamName } from "../names";
import { ActionButton, Card, Field, Notices, Problem, Table } from "../parts";

const PIECE_BYTES = 4_000_000;
/** The server judges the file's size and kind by the first piece, so that one is small. */
const FIRST_PIECE_BYTES = 1000;

async function upload(file: File, credit: string, tell: (share: number) => void): Promise<void> {
  let offset = 0;
  do {
    const end = offset + (offset === 0 ? FIRST_PIECE_BYTES : PIECE_BYTES);
    const piece = await inBase64(new File([file.slice(offset, end)], file.name));
    await ask("upload_base_map", { piece, piece_name: file.name, size: file.size, offset, credit });
    tell((offset = end) / file.size);
  } while (offset < file.size);
}

async function saveTeamFile(
  { version }: StoredBaseMap,
  { team, bytes }: TeamMapSize,
): Promise<void> {
  const pieces: Blob[] = [];
  for (let offset = 0; offset < bytes; offset += PIECE_BYTES)
    pieces.push(new Blob([await serverTiles(version, team).read(offset, PIECE_BYTES)]));
  save(`${team}.pmtiles`, new Blob(pieces));
}

function UploadForm(): JSX.Element {
  const { busy, error, run } = useAction();
  const [sent, setSent] = useState(0);
  const submit = (event: JSX.TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = event.currentTarget;
    const fields = new FormData(form);
    setSent(0);
    run(async () => {
      await upload(fields.get("file") as File, fields.get("credit") as string, setSent);
      form.reset();
    });
  };
  return (
    <form onSubmit={submit}>
      <div class="fields">
        <Field
          label={t("Map file")}
          hint={t("MBTiles or PMTiles, of pictures or vector tiles")}
          name="file"
          type="file"
          required
        />
        <Field
          label={t("Credit")}
          hint={t("The map’s source. Leave it empty to show what the file says")}
          name="credit"
          maxLength={200}
        />
      </div>
      <button class="primary" disabled={busy}>
        {t("Add the base map")}
      </button>{" "}
      {busy && <progress value={Math.min(sent, 1)} aria-label={t("Add the base map")} />}
      <Problem error={error} />
    </form>
  );
}

function StoredMap({ map, teams }: { map: StoredBaseMap; teams: TeamMapSize[] }): JSX.Element {
  const size = (bytes: number): string => sizeText(bytes, language.value);
  return (
    <>
      <p role="status">
        {t("The base map has {size}, at zoom levels {lowest} to {highest}.", {
          size: size(map.bytes),
          lowest: map.min_zoom,
          highest: map.max_zoom,
        })}{" "}
        {map.credit}
      </p>
      <Table
        label={t("What each tablet downloads")}
        empty={t("Each team’s part is listed here once the plan is frozen.")}
        heads={[t("Team"), `>${t("What each tablet downloads")}`, t("For a tablet with no link")]}
        rows={teams.map((one) => [
          teamName(one.team),
          size(one.bytes),
          one.bytes > 0 && (
            <ActionButton act={() => saveTeamFile(map, one)}>
              {t("Save the map of {team}", { team: teamName(one.team) })}
            </ActionButton>
          ),
        ])}
      />
      <div>
        <ActionButton act={() => ask("remove_base_map")}>{t("Remove the base map")}</ActionButton>
      </div>
    </>
  );
}

export function BaseMapCard(): JSX.Element {
  const { answer, error } = useAnswer<BaseMapSummary>("base_map", { teams: true });
  return (
    <Card title={t("Base map")}>
      <p>
        {t(
          "A base map shows roads, rivers and buildings under the PSUs, here and on the tablets. Backups do not hold it, so keep the file.",
        )}
      </p>
      <Problem error={error} />
      {answer?.map && <StoredMap map={answer.map} teams={answer.teams} />}
      <Notices notices={answer?.notices ?? []} />
      <UploadForm />
    </Card>
  );
}
