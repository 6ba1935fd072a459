/** Calls to the server. Each is a POST of one JSON object; server/api/dashboard_routes.h has the list. */
import type { ErrorResult } from "../../web/generated/results";

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code = "",
  ) {
    super(message);
  }
}

async function send(route: string, args: object): Promise<Response> {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "content-type": "application/json", "x-caravan": "1" },
    body: JSON.stringify(args),
  }).catch(() => {
    throw new ApiError(0, "the server cannot be reached");
  });
  if (response.ok) return response;
  const json = response.headers.get("content-type") === "application/json";
  const { error, code } = json
    ? ((await response.json()) as ErrorResult)
    : { error: await response.text(), code: "" };
  throw new ApiError(response.status, error.slice(0, 5000), code);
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

function inBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^.*?(base64,|$)/, ""));
    reader.onerror = () => reject(new Error(`${file.name} has changed or moved; choose it again`));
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
