import { createHash, randomBytes } from "node:crypto";
import { deliveryClient } from "../../core/client/delivery-client.ts";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { startForwarder, startReceiver } from "../rig/forwarding.ts";
import { peakMemory } from "../rig/probed.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { newEndpoint, openSender } from "../rig/traffic.ts";
import { startHookdiff } from "../rig/workers.ts";

const SEQS = [1, 2, 3, 4];
const ISOLATE_MB = 128;

export async function measureLargeBodies(): Promise<void> {
  await using hookdiff = await startHookdiff({ probed: true });
  const endpoint = await newEndpoint(hookdiff.url);
  await using sender = openSender(endpoint.url, SEQS.length);
  const body = randomBytes(MAX_BODY_BYTES);
  const digest = createHash("sha256").update(body).digest("hex");
  const fourAtOnce = (work: (seq: number) => Promise<unknown>) => Promise.all(SEQS.map(work));

  async function download(seq: number): Promise<void> {
    const hash = createHash("sha256");
    for await (const piece of await endpoint.client.streamBody(seq)) hash.update(piece);
    if (hash.digest("hex") !== digest) throw new Error(`#${seq} did not download as it was sent.`);
  }

  async function toApp(start: (url: string, opened: AsyncDisposableStack) => Promise<unknown>): Promise<void> {
    await using app = await startReceiver();
    await using opened = new AsyncDisposableStack();
    await start(app.url, opened);
    if ((await app.received(SEQS.length)) !== SEQS.length * body.length) throw new Error("A body arrived cut.");
  }

  const steps: Record<string, () => Promise<unknown>> = {
    Captured: () => fourAtOnce(() => sender.send(body)),
    Downloaded: () => fourAtOnce(download),
    "Forwarded by the command": () => toApp(async (url, opened) => opened.use(startForwarder(endpoint, url))),
    Replayed: () => toApp((url) => fourAtOnce((seq) => endpoint.client.replay(seq, { url }))),
    "Captured and delivered": () =>
      toApp(async (url) => {
        await deliveryClient({ server: hookdiff.url, key: endpoint.key }, endpoint.slug).addDestination({ url });
        await fourAtOnce(() => sender.send(body));
      }),
  };

  const megabytes = async (work: () => Promise<unknown>) => (await peakMemory(hookdiff, work)) / 1e6;
  const idle = await megabytes(() => endpoint.client.get());
  printRow("Four bodies of 25 MiB at once, MB in the isolate", "idle", "peak", "target");
  for (const [name, step] of Object.entries(steps)) printJudged(name, [idle, await megabytes(step)], "≤", ISOLATE_MB);
}
