/** The store that is in use: what happens when its storage fails, is cleared, or is to be changed. */
import type { Core } from "caravan-core";

import type { DeviceError, TabletStatus } from "../../../web/generated/results";
import type { Request, StorageFault, WorkerState } from "../messages";
import { evictMapFile } from "./map_files";
import { type Outcome, Store } from "./store";
import { removeStore, storeExists } from "./store_files";

const RESOURCE_EXHAUSTED = 8;
const INTERNAL = 13;

function fault(cause: StorageFault, detail: unknown): Outcome {
  return { code: INTERNAL, json: { cause, error: String(detail) }, data: new Uint8Array() };
}

function messageOf({ json }: Outcome): string {
  return (json as { error: string }).error;
}

function saysLocked({ code, json }: Outcome): boolean {
  return code !== 0 && (json as DeviceError).cause === "locked";
}

export class OpenStore {
  /** Absent after a failure, until the store has been opened again. */
  private store: Store | undefined;
  /** Kept while an encrypted store is unlocked, so that it can be opened again after a failure. */
  private passphrase: string | undefined;

  constructor(
    private readonly loading: Promise<Core>,
    private number: number,
    private readonly tell: (state: WorkerState) => void,
  ) {}

  async open(number = this.number): Promise<void> {
    this.number = number;
    this.store = await Store.open(this.loading, number);
    const failure = this.start(this.store);
    if (!failure) return this.tell({ kind: "ready", hasEarlierStore: number > 1 });
    const full = failure.code === RESOURCE_EXHAUSTED;
    this.tell({ kind: "failed", full, detail: messageOf(failure) });
  }

  /** It rejects only if the core has crashed, or another store cannot be opened. */
  async answer(request: Request): Promise<Outcome> {
    const { action } = request;
    if (action === "lock" || action === "hand_over") this.passphrase = undefined;
    const store = this.store ?? (await this.reopen());
    if (!store) return fault("not_saved", "the store cannot be opened");
    if (await this.isCleared(store)) {
      if (action === "restore") return this.restore(store);
      const outcome = this.call(store, request);
      return outcome.code === 0 ? outcome : fault("storage_cleared", messageOf(outcome));
    }
    if (action === "new_store" || action === "earlier_store") {
      await this.switchStore(store, action);
      return this.answer({ id: 0, action: "lock_state", args: {} });
    }
    const writesBefore = store.files.writes;
    const outcome = this.call(store, request);
    if (!store.files.failed) return outcome;
    if (await this.isCleared(store)) return fault("storage_cleared", "the store was cleared");

    // The handles may be dead for good. A clean close discards what the failed commit left in the
    // log; without one, the next opening keeps that commit if all of it was written.
    const wrote = store.files.writes > writesBefore;
    store.files.failed = false;
    this.close(store);
    const uncertain = wrote && store.files.failed;
    await this.reopen();
    if (outcome.code === 0) return outcome;
    return fault(uncertain ? "maybe_saved" : "not_saved", messageOf(outcome));
  }

  private call(store: Store, { action, args, data }: Request): Outcome {
    const outcome = store.call(action, args, data);
    const { passphrase } = args as { passphrase?: string };
    if (passphrase !== undefined) this.passphrase = outcome.code === 0 ? passphrase : undefined;
    return outcome;
  }

  /** Unlocks the store if it was unlocked before. Returns the failure, if it cannot be read. */
  private start(store: Store): Outcome | undefined {
    const { passphrase } = this;
    if (passphrase !== undefined) store.call("unlock", { passphrase });
    const outcome = store.call("draft");
    const usable = outcome.code === 0 || (saysLocked(outcome) && passphrase === undefined);
    return usable ? undefined : outcome;
  }

  /** Writes to a deleted file succeed, so only its name shows that the storage was cleared. */
  private async isCleared({ files }: Store): Promise<boolean> {
    if (!files.cleared && !(await storeExists(this.number))) {
      files.cleared = true;
      this.tell({ kind: "cleared" });
    }
    return files.cleared;
  }

  private close(store: Store): void {
    this.store = undefined;
    store.close();
  }

  /** If it fails, the next request tries again. */
  private async reopen(): Promise<Store | undefined> {
    const store = await Store.open(this.loading, this.number).catch(() => undefined);
    const failure = store && this.start(store);
    if (!store || failure) {
      store?.close();
      const freed = failure?.code === RESOURCE_EXHAUSTED && (await evictMapFile());
      return freed ? this.reopen() : undefined;
    }
    this.tell({ kind: "ready", hasEarlierStore: this.number > 1 });
    return (this.store = store);
  }

  /** Copies a cleared store back. It takes a new name, since the old one is still locked. */
  private async restore(store: Store): Promise<Outcome> {
    try {
      await store.files.copyTo(this.number + 1);
    } catch (error) {
      return fault("not_saved", error);
    }
    this.close(store);
    await this.open(this.number + 1);
    return this.answer({ id: 0, action: "lock_state", args: {} });
  }

  /**
   * Refuses while there is unsynced work, unless a forgotten passphrase hides it. It removes only a
   * store that no server has enrolled.
   */
  private async switchStore(store: Store, action: string): Promise<void> {
    const outcome = store.call("status");
    const status = outcome.code === 0 ? (outcome.json as TabletStatus) : undefined;
    const finished = status?.joined ? status.unsynced === 0 || status.rehearsal : status?.joining;
    const unused = status !== undefined && !status.joined && !status.joining;
    const forward = action === "new_store";
    if (!(forward ? (finished ?? saysLocked(outcome)) : unused && this.number > 1)) return;
    this.passphrase = undefined;
    this.close(store);
    if (!forward) await removeStore(this.number);
    await this.open(this.number + (forward ? 1 : -1));
  }
}
