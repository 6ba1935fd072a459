/** The boundaries and the base map that this tablet holds. The core's worker writes them. */
import type { TileFile } from "../../web/map/scene";
import { Observable } from "../../web/observable";
import { call } from "./core";
import { MAP_EVICTED, MAP_FOLDER } from "./messages";

/** No map may take this much of the room that is left. */
const ROOM_FOR_RECORDS = 100e6;
const LARGEST_MAP = 2e9;

/** What a file's name says of it. */
export interface MapName {
  part: "boundaries" | "tiles";
  version: string;
  length: number;
  /** The enrolment that it came under. */
  device: string;
}

export interface MapFile extends MapName {
  /** It is whole when its size is `length`. */
  content: Blob;
}

export interface HeldMaps {
  files: MapFile[];
  /** The base map was removed to make room for records. */
  evicted: boolean;
}

export const heldMaps = new Observable<HeldMaps>({ files: [], evicted: false });

const nameOf = ({ part, version, length, device }: MapName): string =>
  [part, version, length, device].join(".");
export const isWhole = ({ content, length }: MapFile): boolean => content.size === length;

export function wholeFile({ files }: HeldMaps, part: MapName["part"]): MapFile | undefined {
  return files.find((file) => file.part === part && isWhole(file));
}

export function tileFileOf(version: string, content: Blob): TileFile {
  return { version, read: (at, length) => content.slice(at, at + length).arrayBuffer() };
}

/** It never rejects. */
export async function listMapFiles(): Promise<HeldMaps> {
  const held: HeldMaps = { files: [], evicted: false };
  try {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle(MAP_FOLDER);
    for await (const name of folder.keys()) {
      const [part, version = "", length, device = ""] = name.split(".");
      held.evicted ||= name === MAP_EVICTED;
      if (part !== "boundaries" && part !== "tiles") continue;
      const content = await (await folder.getFileHandle(name)).getFile();
      held.files.push({ part, version, length: Number(length), device, content });
    }
  } catch {
    // There is no such folder yet, or the browser has cleared it.
  }
  heldMaps.set(held);
  return held;
}

/** How many bytes more the maps may take. */
export async function roomForMaps(): Promise<number> {
  const { quota = 0, usage = 0 } = await navigator.storage.estimate();
  return Math.floor(Math.min(Math.max(quota - usage - ROOM_FOR_RECORDS, 0), LARGEST_MAP));
}

export function appendToMap(file: MapName, offset: number, bytes: Uint8Array): Promise<unknown> {
  return call("map_append", { name: nameOf(file), offset }, bytes);
}

export async function removeMaps(unwanted: (file: MapFile) => boolean): Promise<void> {
  const { files } = await listMapFiles();
  for (const file of files.filter(unwanted)) await call("map_remove", { name: nameOf(file) });
  await listMapFiles();
}

/** Once `file` is whole, it is the only one of its part. */
export async function keepOnly(file: MapName): Promise<void> {
  if (file.part === "tiles") await call("map_remove", { name: MAP_EVICTED });
  await removeMaps((other) => other.part === file.part && nameOf(other) !== nameOf(file));
}
