/** Protecting the records: persistent storage, bundle files, and restoring a cleared store. */
import type { JoinedStatus } from "../../web/generated/results";
import { call, exchange } from "./core";
import { saved } from "./link";
import { Observable } from "../../web/observable";
import { checkAppFiles } from "./offline";

/** Whether the browser has promised not to clear the records by itself. Unknown at first. */
export const persistent = new Observable<boolean | undefined>(undefined);

export async function askForPersistence(): Promise<void> {
  persistent.set(await navigator.storage.persist().catch(() => false));
}

/** After the browser's data was cleared under the open app. */
export async function restoreRecords(): Promise<void> {
  await call("restore");
  await saved();
  void checkAppFiles();
  void askForPersistence();
}

/** Hands what the action gives to the browser as a download. Returns the file's name. */
async function saveFile(action: string, start: string, ending: string): Promise<string> {
  const { data } = await exchange(action);
  const stamp = new Date().toISOString().slice(0, 19).replace(/[:T]/g, "-");
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  anchor.download = `${start}-${stamp}.${ending}`;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
  return anchor.download;
}

export function saveBundle(status: JoinedStatus): Promise<string> {
  return saveFile("bundle", `${status.team}-${status.device}`, "bundle");
}

/** A locked store's work, for the server alone. */
export function saveHandOver(): Promise<string> {
  return saveFile("hand_over", "tablet", "handover");
}
