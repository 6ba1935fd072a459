/** Calls to the server. Each is a POST of one JSON object; server/api/dashboard_routes.h has the list. */
import type { ErrorResult } from "../../web/generated/results";
import { word } from "../../web/language/messages";
import { t } from "../../web/language/text";
import { withNames } from "./names";

const LONGEST_MESSAGE = 5000;

export class ApiError extends Error {
  /** `status` is 0 where the server did not answer. */
  constructor(
    readonly status: number,
    readonly result: ErrorResult = { error: "", code: "", values: {} },
  ) {
    super();
  }

  get code(): string {
    return this.result.code;
  }

  /** In the language that is chosen now. */
  override get message(): string {
    if (this.status === 0) return t("the server cannot be reached");
    const { error, code, values, places } = this.result;
    return word(withNames({ code, values, text: error }), places).slice(0, LONGEST_MESSAGE);
  }
}

export async function send(route: string, args: object): Promise<Response> {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "content-type": "application/json", "x-caravan": "1" },
    body: JSON.stringify(args),
  }).catch(() => {
    throw new ApiError(0);
  });
  if (response.ok) return response;
  const json = response.headers.get("content-type") === "application/json";
  const result = json
    ? ((await response.json()) as ErrorResult)
    : { error: await response.text(), code: "", values: {} };
  throw new ApiError(response.status, result);
}

export async function ask<T>(route: string, args: object = {}): Promise<T> {
  return (await (await send(route, args)).json()) as T;
}

export function save(name: string, content: Blob): void {
  const anchor = document.createElement("a");
  anchor.download = name;
  anchor.href = URL.createObjectURL(content);
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export async function download(route: string, args: object = {}): Promise<void> {
  const response = await send(route, args);
  const name = /filename="(.*)"/.exec(response.headers.get("content-disposition") ?? "")?.[1];
  save(name ?? route, await response.blob());
}

export function inBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^.*?(base64,|$)/, ""));
    reader.onerror = () =>
      reject(new Error(t("{file} has changed or moved; choose it again", { file: file.name })));
    reader.readAsDataURL(file);
  });
}

/** A form as a route's arguments. Empty fields are left out, and a file's name goes beside its bytes. */
export async function argumentsOf(form: HTMLFormElement): Promise<Record<string, unknown>> {
  const args: Record<string, unknown> = {};
  for (const field of form.elements as Iterable<HTMLInputElement>) {
    const { name, type, value } = field;
    const files = [...(field.files ?? [])];
    if (name === "" || value === "" || field.disabled || type === "submit") continue;
    for (const [i, file] of files.entries()) {
      const key = i === 0 ? name : `${name}_${i + 1}`;
      Object.assign(args, { [key]: await inBase64(file), [`${key}_name`]: file.name });
    }
    if (files.length > 0) continue;
    if (type === "checkbox") args[name] = field.checked;
    else if (type !== "radio" || field.checked)
      args[name] = type === "number" ? Number(value) : value;
  }
  return args;
}

export function floatsOf(base64: string): Float32Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}
