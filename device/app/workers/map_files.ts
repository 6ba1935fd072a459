/** Writes the boundaries and the base map, which are files beside the store, and removes them. */
import { MAP_EVICTED, MAP_FOLDER, type Request } from "../messages";
import type { Outcome } from "./store";

const RESOURCE_EXHAUSTED = 8;

async function folder(create: boolean): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(MAP_FOLDER, { create });
}

/** A file only ever grows at its end, so its size tells how much of it has come. */
async function append(name: string, offset: number, bytes: Uint8Array): Promise<void> {
  const file = await (await folder(true)).getFileHandle(name, { create: offset === 0 });
  const handle = await file.createSyncAccessHandle();
  try {
    if (handle.getSize() !== offset) throw new Error("the file was changed meanwhile");
    if (handle.write(bytes, { at: offset }) !== bytes.length) throw new Error("the disk is full");
    handle.flush();
  } finally {
    handle.close();
  }
}

/** For "map_append" and "map_remove". A file that could not be written is removed. */
export async function changeMapFile({ action, args, data }: Request): Promise<Outcome> {
  const { name, offset } = args as { name: string; offset: number };
  const remove = (): Promise<void> =>
    folder(false)
      .then((files) => files.removeEntry(name))
      .catch(() => undefined);
  try {
    await (action === "map_append" ? append(name, offset, data ?? new Uint8Array()) : remove());
    return { code: 0, json: {}, data: new Uint8Array() };
  } catch (error) {
    await remove();
    const json = { cause: "map_not_stored", error: String(error) };
    return { code: RESOURCE_EXHAUSTED, json, data: new Uint8Array() };
  }
}

/** Makes room for records: the base map goes first, and then the boundaries. False if none is left. */
export async function evictMapFile(): Promise<boolean> {
  try {
    const files = await folder(false);
    const names: string[] = [];
    for await (const name of files.keys()) if (name !== MAP_EVICTED) names.push(name);
    const name = names.find((each) => each.startsWith("tiles")) ?? names[0];
    if (name === undefined) return false;
    await files.removeEntry(name);
    if (name.startsWith("tiles"))
      await files.getFileHandle(MAP_EVICTED, { create: true }).catch(() => undefined);
    return true;
  } catch {
    return false;
  }
}
