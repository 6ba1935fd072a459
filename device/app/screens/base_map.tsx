/** Downloading the base map, reading it from a file, and removing it. */
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import { sizeText } from "../../../web/map/size_text";
import { Notice, Problem } from "../controls";
import { CoreError } from "../core";
import { useAction } from "../hooks";
import { language, t } from "../language";
import {
  downloadBaseMap,
  keepMaps,
  mapOffer,
  mapProgress,
  readBaseMapFile,
  removeBaseMap,
} from "../map_download";
import { heldMaps, isWhole, wholeFile } from "../map_files";

const size = (bytes: number): string => sizeText(bytes, language.value);

function MapProblem({ error }: { error: unknown }): JSX.Element {
  const reason = error instanceof CoreError ? error.reason : "";
  if (reason !== "not_a_map" && reason !== "map_not_stored") return <Problem error={error} />;
  return (
    <p class="notice bad" role="alert">
      {t(reason === "not_a_map" ? "map.not_a_map" : "map.no_room")}
    </p>
  );
}

/** The download that is under way or broke off, or else the one that the server offers. */
export function BaseMapOffer({ device }: { device: string }): JSX.Element {
  const { error, run } = useAction();
  const [held, offer, running] = [heldMaps.use(), mapOffer.use(), mapProgress.use()];
  const partial = held.files.find((file) => file.part === "tiles" && !isWhole(file));
  const progress = running ?? (partial && { done: partial.content.size, length: partial.length });
  if (progress) {
    const values = { done: size(progress.done), size: size(progress.length) };
    return (
      <>
        <p>{t(running ? "map.downloading" : "map.paused", values)}</p>
        <button type="button" onClick={() => void removeBaseMap({ whole: false })}>
          {t("map.cancel")}
        </button>
      </>
    );
  }
  const isNew = offer !== undefined && offer.version !== wholeFile(held, "tiles")?.version;
  return (
    <>
      {held.evicted && <Notice>{t("map.evicted")}</Notice>}
      {isNew && offer.fits && (
        <button type="button" onClick={() => run(() => downloadBaseMap(offer, device))}>
          {t("map.download", { size: size(offer.length) })}
        </button>
      )}
      {isNew && (offer.reduced || !offer.fits) && (
        <p class="detail">{t(offer.fits ? "map.reduced" : "map.no_room")}</p>
      )}
      <MapProblem error={error} />
    </>
  );
}

export function BaseMapSettings({ device }: { device: string }): JSX.Element {
  const { error, run } = useAction();
  const tiles = wholeFile(heldMaps.use(), "tiles");
  useEffect(() => keepMaps(device, { askNow: true }), [device]);
  const read = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    input.value = "";
    if (file) await readBaseMapFile(file, device);
  };
  return (
    <>
      <h2>{t("map.base")}</h2>
      <p role="status">{tiles ? t("map.held", { size: size(tiles.length) }) : t("map.none")}</p>
      <BaseMapOffer device={device} />
      <label class="button">
        {t("map.read")}
        <input type="file" onChange={({ currentTarget }) => run(() => read(currentTarget))} />
      </label>
      <MapProblem error={error} />
      {tiles && (
        <button type="button" onClick={() => run(() => removeBaseMap({ whole: true }))}>
          {t("map.remove")}
        </button>
      )}
    </>
  );
}
