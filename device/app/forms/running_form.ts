/** Starts a questionnaire on ODK's engine. */
import type {
  FormInstanceConfig,
  InstanceData,
  InstantiableLoadFormResult,
  RootNode,
} from "@getodk/xforms-engine";

import type { OpenedForm } from "../../../web/generated/results";
import { CoreError, exchange } from "../core";
import { currentFix, gpsPosition, locate } from "../geography";
import { UNAVAILABLE } from "../grpc_web";
import { unstoredAnswers } from "../typing";
import { FORM_ENGINE } from "../messages";
import { answerNodes, instanceXml, splitValue } from "./values";

export interface FormKey {
  psu: string;
  form: string;
  id: string;
}

export interface RunningForm {
  opened: OpenedForm;
  root: RootNode;
  /** It records when it ended, which the engine does as it prepares a submission. */
  notesEnd: boolean;
}

const POSITION_TIMEOUT_MS = 60_000;
const POLL_MS = 200;

/** By the hash of each version. Parsing a form takes longer than starting it. */
const parsed = new Map<string, Promise<InstantiableLoadFormResult>>();
let failures = 0;

async function parse(xform: string): Promise<InstantiableLoadFormResult> {
  // A browser remembers that an import failed, so each new try has an address of its own.
  const address = new URL(failures > 0 ? `${FORM_ENGINE}?${failures}` : FORM_ENGINE, location.href);
  const engine = (await import(address.href).catch((error: unknown) => {
    failures++;
    throw new CoreError(UNAVAILABLE, "no_form_engine", String(error));
  })) as typeof import("./form_engine");
  const result = await engine.loadForm(xform);
  if (result.status === "failure") throw result.error;
  result.createInstance(); // The engine parses each expression when it first needs it.
  return result;
}

async function load(
  key: FormKey,
  record: number,
): Promise<[OpenedForm, string, InstantiableLoadFormResult]> {
  const { json: opened, data } = await exchange<OpenedForm>("form", { ...key, record });
  const kept = unstoredAnswers(key);
  if (kept?.form_hash === opened.form_hash)
    Object.assign(opened, { values: kept.values, drafted: true });
  const xform = new TextDecoder().decode(data);
  const form = parsed.get(opened.form_hash) ?? parse(xform);
  parsed.set(opened.form_hash, form);
  form.catch(() => parsed.delete(opened.form_hash));
  return [opened, xform, await form];
}

/** Loads the engine and parses the form's latest version, so that the first person need not wait. */
export function prepareForm(psu: string, form: string): Promise<unknown> {
  return load({ psu, form, id: "" }, 0);
}

/** As a geopoint's text, with no altitude. */
export async function takePosition(): Promise<string> {
  if (!currentFix(gpsPosition.value)) locate();
  for (
    let waited = 0;
    waited < POSITION_TIMEOUT_MS && gpsPosition.value !== "refused";
    waited += POLL_MS
  ) {
    const fix = currentFix(gpsPosition.value);
    if (fix) return `${fix.lat} ${fix.lon} 0 ${fix.accuracy_m}`;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw new CoreError(UNAVAILABLE, "no_position", "no position was found");
}

function fillFromPerson({ root, opened }: RunningForm): void {
  for (const [name, value] of opened.from_person.map(splitValue)) {
    const node = answerNodes(root, opened.questions).get(name);
    if (!node || node.currentState.readonly) continue;
    if (node.nodeType === "select") node.selectValue(value);
    if (node.nodeType === "input") node.setValue(value);
  }
}

/** `record` chooses among answers that tablets disagree on. */
export async function startForm(
  key: FormKey,
  record: number,
  device: string,
): Promise<RunningForm> {
  const [opened, xform, form] = await load(key, record);
  const config: FormInstanceConfig = {
    preloadProperties: { deviceID: device },
    geolocationProvider: { getLocation: () => takePosition().catch(() => "") },
  };
  const notesEnd = xform.includes('preloadParams="end"');
  if (opened.values === null) {
    // Unlike createInstance(), this frees the instances before it.
    const running = { opened, root: form.resetInstance(config).root, notesEnd };
    fillFromPerson(running);
    return running;
  }
  const data = new FormData();
  const name = "xml_submission_file";
  const xml = instanceXml(xform, opened.questions, opened.values);
  data.set(name, new File([xml], name, { type: "text/xml" }));
  const { root } = await form.restoreInstance({ data: [data as InstanceData] }, config);
  return { opened, root, notesEnd };
}
