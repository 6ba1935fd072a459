/** Fetches the boundaries by itself, and the base map once the team has agreed to its size. */
import type { MapCall, MapPart } from "../../web/generated/results";
import { Observable } from "../../web/observable";
import { CoreError, exchange } from "./core";
import { post } from "./grpc_web";
import {
  appendToMap,
  heldMaps,
  isWhole,
  keepOnly,
  listMapFiles,
  type MapName,
  removeMaps,
  roomForMaps,
  tileFileOf,
  wholeFile,
} from "./map_files";

const ASK_AGAIN_MS = 600_000;
const FILE_PIECE_BYTES = 1_000_000;
const INVALID = 3;

/** The base map that the server has for this team, cut down to the room here if need be. */
export const mapOffer = new Observable<(MapPart & { fits: boolean }) | undefined>(undefined);
/** Of the base map that is being stored now. */
export const mapProgress = new Observable<{ done: number; length: number } | undefined>(undefined);

let queue: Promise<unknown> = Promise.resolve();
let stopped = false;
let asked = { device: "", at: 0 };

/** One change to the maps at a time. */
function inTurn(work: () => Promise<void>): Promise<void> {
  const result = queue.then(work).finally(async () => {
    await listMapFiles();
    mapProgress.set(undefined);
  });
  queue = result.catch(() => undefined);
  return result;
}

async function askServer(args: object): Promise<{ json: MapPart; data: Uint8Array }> {
  const { json, data } = await exchange<MapCall>("map_request", args);
  const reply = await post(json.path, data);
  if (!(reply instanceof Uint8Array))
    throw new CoreError(reply.code, reply.cause ?? "", reply.message);
  return exchange<MapPart>("map_reply", {}, reply);
}

/** `read` gives the next piece, or nothing if the source has changed. Returns whether it is whole. */
async function store(
  file: MapName,
  from: number,
  read: (offset: number) => Promise<Uint8Array>,
): Promise<boolean> {
  for (let done = from; done < file.length;) {
    if (file.part === "tiles") mapProgress.set({ done, length: file.length });
    const piece = stopped ? [] : await read(done);
    if (!(piece instanceof Uint8Array) || piece.length === 0) {
      await removeMaps((other) => other.part === file.part && !isWhole(other));
      return false;
    }
    await appendToMap(file, done, piece);
    done += piece.length;
  }
  await keepOnly(file);
  return true;
}

function download(file: MapName, from: number): Promise<boolean> {
  const { part, version } = file;
  return store(file, from, async (offset) => (await askServer({ part, version, offset })).data);
}

/** A new base map may also take the place of the old one. */
async function roomForTiles(): Promise<number> {
  const tiles = heldMaps.value.files.filter(({ part }) => part === "tiles");
  return tiles.reduce((sum, { content }) => sum + content.size, await roomForMaps());
}

/** The old map is kept until the new one is whole, if there is room for both. */
async function prepareFor({ length, version }: MapName): Promise<void> {
  const both = length <= (await roomForMaps());
  await removeMaps(
    (file) => file.part === "tiles" && (!both || !isWhole(file) || file.version === version),
  );
}

async function askWhatThereIs(device: string): Promise<void> {
  if (!wholeFile(heldMaps.value, "boundaries")) {
    const { version, length } = (await askServer({ part: "boundaries" })).json;
    if (version && length <= (await roomForMaps()))
      await download({ part: "boundaries", version, length, device }, 0);
  }
  const room = await roomForTiles();
  const { json } = await askServer({ part: "tiles", room });
  mapOffer.set(json.version ? { ...json, fits: json.length <= room } : undefined);
  asked = { device, at: Date.now() };
}

/** Call it when the server can be reached. It goes on with any download that broke off. */
export function keepMaps(device: string, { askNow } = { askNow: false }): void {
  // Pieces that fail are asked for again after the next sync.
  inTurn(async () => {
    await removeMaps((file) => file.part === "boundaries" && file.device !== device);
    let due = askNow || asked.device !== device || Math.abs(Date.now() - asked.at) > ASK_AGAIN_MS;
    for (const file of heldMaps.value.files.filter((each) => !isWhole(each)))
      if (!(await download(file, file.content.size))) due = true;
    if (due) await askWhatThereIs(device);
  }).catch(() => undefined);
}

export function downloadBaseMap({ version, length }: MapPart, device: string): Promise<void> {
  return inTurn(async () => {
    const file: MapName = { part: "tiles", version, length, device };
    await prepareFor(file);
    if (!(await download(file, 0)) && !stopped) await askWhatThereIs(device);
  });
}

export async function readBaseMapFile(content: File, device: string): Promise<void> {
  const { isWholeArchive } = await import("../../web/map/base_layer");
  if (!(await isWholeArchive(tileFileOf("", content), content.size)))
    throw new CoreError(INVALID, "not_a_map", content.name);
  if (content.size > (await roomForTiles()))
    throw new CoreError(INVALID, "map_not_stored", content.name);
  const version = `file${Date.now()}`;
  const file: MapName = { part: "tiles", version, length: content.size, device };
  const { read } = tileFileOf(version, content);
  return inTurn(async () => {
    await prepareFor(file);
    await store(file, 0, async (offset) => new Uint8Array(await read(offset, FILE_PIECE_BYTES)));
  });
}

/** Ends any download, and removes what has come of it; with `whole`, the base map itself too. */
export function removeBaseMap({ whole }: { whole: boolean }): Promise<void> {
  stopped = true;
  return inTurn(() => {
    stopped = false;
    return removeMaps((file) => file.part === "tiles" && (whole || !isWhole(file)));
  });
}
