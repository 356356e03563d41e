import type { ErrorBody } from "../wire/error.ts";

/** A refusal by the server, or with status 0 and code `unreachable`, no answer from it. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;
  readonly code: string;

  constructor(status: number, { error, code }: ErrorBody, options?: ErrorOptions) {
    super(error, options);
    this.status = status;
    this.code = code;
  }
}

export interface Answer {
  status: number;
  headers: Headers;
  bytes: Uint8Array<ArrayBuffer>;
}

/** Resolves only with the whole of a 2xx answer. Whatever else happens becomes an `ApiError`. */
export async function receive(url: string | URL, init: RequestInit): Promise<Answer> {
  const response = await send(url, init);
  const bytes = new Uint8Array(await response.arrayBuffer().catch(unreachable(url)));
  return { status: response.status, headers: response.headers, bytes };
}

/** Resolves at the start of a 2xx answer. One that breaks off fails its stream with an `ApiError`. */
export async function receiveStream(url: string | URL, init: RequestInit): Promise<ReadableStream<Uint8Array>> {
  const reader = ((await send(url, init)).body as ReadableStream<Uint8Array>).getReader();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read().catch(unreachable(url));
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

function unreachable(url: string | URL): (cause: unknown) => never {
  return (cause) => {
    const error = `The server at ${new URL(url).origin} cannot be reached.`;
    throw new ApiError(0, { error, code: "unreachable" }, { cause });
  };
}

/** Resolves only with a 2xx. Whatever else happens becomes an `ApiError`. */
export async function send(url: string | URL, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(unreachable(url));
  // Its sign-in page answers 200, which would pass for success.
  if (response.redirected && new URL(response.url).pathname.startsWith("/cdn-cgi/access/")) {
    throw new ApiError(403, { error: "Cloudflare Access asks for a sign-in.", code: "access_required" });
  }
  if (response.ok) return response;
  // A proxy in between answers with a page of its own.
  const body = (await response.json().catch(() => null)) as Partial<ErrorBody> | null;
  const known = typeof body?.error === "string" && typeof body.code === "string";
  const unexpected = { error: `The server answered with status ${response.status}.`, code: "unexpected_status" };
  throw new ApiError(response.status, known ? (body as ErrorBody) : unexpected);
}
