import { execFile } from "node:child_process";
import { promisify } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { curlCommand } from "../../../core/snippets/curl.ts";
import { SAMPLE_EVENTS } from "../../../core/snippets/samples.ts";
import { shellWord } from "../../../core/snippets/shell-word.ts";
import { startReceiver } from "../../support/receiver.ts";

const env = { PATH: process.env.PATH, HOOKDIFF_KEY: "secret" };
const run = async (command) => (await promisify(execFile)("sh", ["-c", command], { env })).stdout;

function captured({ bytes = "", ...overrides }) {
  const body = Buffer.from(bytes);
  const request = { method: "POST", path: "", query: "", headers: {} };
  return { ...request, body_size: body.length, body_base64: body.toString("base64"), ...overrides };
}

/** Runs the command in a real shell, against a receiver that also serves the stored body. */
async function resend(request, needsKey = false) {
  const { url, received } = await startReceiver((reply) => reply.end("stored\0bytes"));
  const command = curlCommand(request, { hookUrl: `${url}/hooks/shop/`, bodyUrl: `${url}/body`, needsKey });
  expect(command).not.toMatch(/[^\P{Cc}\n]/u);
  await run(command);
  return received;
}

test.each([
  ["no body", ""],
  ["shell syntax", `{"a":"it's $(echo x) \`echo y\` $HOME \\n !!"}\n\n`],
  ["a leading @", "@notes.txt"],
  ["CRLF and tabs", "a\r\n\tb"],
  ["a byte-order mark", "\ufeffé"],
  ["every byte", Uint8Array.from({ length: 256 }, (_, byte) => byte)],
])("it resends %s byte for byte", async (_, bytes) => {
  expect((await resend(captured({ bytes })))[0].body).toEqual(Buffer.from(bytes));
});

test.each([
  [{ method: "PUT", path: "/a%2Fb/", query: "x=1&y='2'" }, "a%2Fb/?x=1&y='2'"],
  [{ method: "GET", query: "a[1-3]={b,c}" }, "?a[1-3]={b,c}"],
  [{ method: "DELETE", path: "/a/../b" }, "a/../b"],
  [{ method: "HEAD" }, ""],
  [{ method: "HEAD", bytes: "body" }, ""],
])("it resends %j", async (request, suffix) => {
  const expected = { method: request.method, url: `/hooks/shop/${suffix}`, body: Buffer.from(request.bytes ?? "") };
  expect(await resend(captured(request))).toMatchObject([expected]);
});

test("it sends the sender's headers, and none of curl's or the old connection's", async () => {
  const sent = { "user-agent": "it's $(me)", "x-empty": "", "x-tab": "a\tb" };
  const headers = { ...sent, host: "old.example", "content-length": "99", "transfer-encoding": "chunked" };
  const [received] = await resend(captured({ headers, bytes: "a" }));
  expect(received.headers).toEqual({ ...sent, host: expect.stringMatching(/^127/), "content-length": "1" });
});

test.each([
  [true, "Bearer secret"],
  [false, undefined],
])("an omitted body is fetched first (with a key: %s)", async (needsKey, authorization) => {
  const [download, hook] = await resend(captured({ body_base64: null, body_size: 70_000 }), needsKey);
  expect([download.url, download.headers.authorization]).toEqual(["/body", authorization]);
  expect([String(hook.body), hook.headers.authorization]).toEqual(["stored\0bytes", undefined]);
});

test("any text is one word to the shell", async () => {
  const unit = fc.constantFrom(..."a '\"\\$`!*~#;&|%(){}\n\r\t\x1b\x7f\x9bé🎉");
  const words = fc.sample(fc.string({ unit }), { seed: 8, numRuns: 200 });
  expect((await run(`printf '%s\\0' ${words.map(shellWord).join(" ")}`)).split("\0")).toEqual([...words, ""]);
});

test("the two samples differ by a change, an addition and a removal", () => {
  const [before, after] = SAMPLE_EVENTS.map((event) => event.data.object);
  expect(after.status).not.toBe(before.status);
  expect(Object.keys(after).filter((key) => !(key in before))).toEqual(["paid_at"]);
  expect(Object.keys(before).filter((key) => !(key in after))).toEqual(["checkout_url"]);
});
