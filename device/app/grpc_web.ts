/** One unary gRPC-Web call. The core encodes and decodes the messages; this only frames them. */

export interface Failure {
  code: number;
  message: string;
  /** The stable word for a refusal, where the server gave one. */
  cause?: string;
}

export const UNAVAILABLE = 14;
const TIMEOUT_MS = 30_000;
const HEADER_BYTES = 5;

function unframe(body: Uint8Array): Uint8Array | Failure {
  const view = new DataView(body.buffer);
  let message: Uint8Array | undefined;
  for (let at = 0; at + HEADER_BYTES <= body.length;) {
    const end = at + HEADER_BYTES + view.getUint32(at + 1);
    if (end > body.length) break;
    const content = body.subarray(at + HEADER_BYTES, end);
    if (view.getUint8(at) === 0) {
      message = content;
    } else {
      const trailers = new TextDecoder().decode(content);
      const code = Number(/^grpc-status: ?(\d+)/im.exec(trailers)?.[1] ?? UNAVAILABLE);
      if (code === 0 && message) return message;
      return {
        code,
        message: decodeURIComponent(/^grpc-message: ?(.*)/im.exec(trailers)?.[1] ?? ""),
        cause: /^caravan-cause: ?(\w+)/im.exec(trailers)?.[1],
      };
    }
    at = end;
  }
  return { code: UNAVAILABLE, message: "the reply was cut short" };
}

/** `path` is such as "/caravan.v1.FieldService/Sync", beside the app's own folder. */
export async function post(path: string, request: Uint8Array): Promise<Uint8Array | Failure> {
  const body = new Uint8Array(HEADER_BYTES + request.length);
  new DataView(body.buffer).setUint32(1, request.length);
  body.set(request, HEADER_BYTES);
  try {
    const response = await fetch(`..${path}`, {
      method: "POST",
      headers: { "content-type": "application/grpc-web+proto", "x-grpc-web": "1" },
      body,
      redirect: "error",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    // Anything else is a proxy's error page, or a hotel's log-in page.
    if (response.ok && response.headers.get("content-type")?.startsWith("application/grpc-web")) {
      return unframe(new Uint8Array(await response.arrayBuffer()));
    }
    return { code: UNAVAILABLE, message: `HTTP status ${response.status}` };
  } catch (error) {
    return { code: UNAVAILABLE, message: String(error) };
  }
}
