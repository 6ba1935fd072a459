/** One tablet store in the browser's private file system, opened by the WebAssembly core. */
import type { Core } from "caravan-core";

import type { Answer } from "../messages";

const ENDINGS = ["", "-journal", "-wal"];

export type Outcome = Pick<Answer, "code" | "json" | "data">;

/** A page that has just been closed or reloaded holds its files for a moment longer. */
async function openHandle(name: string): Promise<FileSystemSyncAccessHandle> {
  const folder = await navigator.storage.getDirectory();
  const file = await folder.getFileHandle(name, { create: true });
  for (let tries = 1; ; tries++) {
    try {
      return await file.createSyncAccessHandle();
    } catch (error) {
      if (tries === 100 || (error as DOMException).name !== "NoModificationAllowedError")
        throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

/** Each enrolment has a store of its own, so that a new one never overwrites an old one. */
export async function latestStoreNumber(): Promise<number> {
  let latest = 1;
  for await (const name of (await navigator.storage.getDirectory()).keys()) {
    latest = Math.max(latest, Number(/^tablet-(\d+)\.db$/.exec(name)?.[1] ?? 0));
  }
  return latest;
}

export class Store {
  private device = 0;

  private constructor(
    private readonly core: Core,
    readonly number: number,
  ) {}

  /** The files are opened while the core still loads. */
  static async open(loading: Promise<Core>, number: number): Promise<Store> {
    const name = `tablet-${number}.db`;
    const files: Core["files"] = {};
    for (const ending of ENDINGS) files[name + ending] = await openHandle(name + ending);
    const core = Object.assign(await loading, { files });
    const store = new Store(core, number);
    store.device = store.withBytes([store.text(name)], ([at = 0]) =>
      core._caravan_open_in_browser(at),
    );
    return store;
  }

  /** If opening failed, every call says why. */
  call(action: string, args: object = {}, data: Uint8Array = new Uint8Array()): Outcome {
    const { core, device } = this;
    const code = this.withBytes(
      [this.text(action), this.text(JSON.stringify(args)), data],
      ([name = 0, json = 0, bytes = 0]) =>
        core._caravan_call(device, name, json, bytes, data.length),
    );
    const start = core._caravan_data(device);
    return {
      code,
      json: JSON.parse(core.UTF8ToString(core._caravan_json(device))),
      data: core.HEAPU8.slice(start, start + core._caravan_data_size(device)),
    };
  }

  close(): void {
    this.core._caravan_close(this.device);
    for (const handle of Object.values(this.core.files)) handle.close();
  }

  /** Closes the store and removes its files. */
  async discard(): Promise<void> {
    this.close();
    const folder = await navigator.storage.getDirectory();
    for (const name of Object.keys(this.core.files).reverse()) await folder.removeEntry(name);
  }

  private text(text: string): Uint8Array {
    return new TextEncoder().encode(`${text}\0`);
  }

  private withBytes<T>(arrays: Uint8Array[], use: (pointers: number[]) => T): T {
    const pointers = arrays.map((bytes) => {
      const pointer = this.core._malloc(bytes.length + 1);
      if (pointer === 0) throw new Error("out of memory");
      this.core.HEAPU8.set(bytes, pointer);
      return pointer;
    });
    try {
      return use(pointers);
    } finally {
      for (const pointer of pointers) this.core._free(pointer);
    }
  }
}
