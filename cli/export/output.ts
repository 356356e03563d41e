import { createWriteStream, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { Failure, systemReason } from "../failure.ts";
import { print } from "../terminal.ts";

type Pieces = AsyncIterable<string>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** An export holds its senders' secrets. */
const OWNER_ONLY = 0o600;

/** A terminal gets control characters escaped. A pipe gets the file as it is. */
async function writeStandardOutput(pieces: Pieces): Promise<void> {
  if (!process.stdout.isTTY) return pipeline(pieces, process.stdout, { end: false });
  let rest = "";
  for await (const piece of pieces) {
    const lines = (rest + piece.replace(/^\ufeff/, "")).split(/\r?\n/);
    rest = lines.pop() as string;
    await print(lines.map((text) => ({ text })));
  }
}

/** The file gets its name only once it is whole, so a failure leaves an earlier one as it was. */
async function writeFile(pieces: Pieces, path: string): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  // Renaming would replace a device or a named pipe.
  if (existing && !existing.isFile()) return pipeline(pieces, createWriteStream(path));
  const target = existing ? realpathSync(path) : path;
  const partial = `${target}.${process.pid}.partial`;
  const discard = () => rmSync(partial, { force: true });
  const onSignal = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  const file = createWriteStream("", { fd: openSync(partial, "wx", OWNER_ONLY), flush: true });
  process.once("exit", discard);
  for (const signal of SIGNALS) process.once(signal, onSignal);
  await pipeline(pieces, file);
  renameSync(partial, target);
}

/** Without a path, to standard output. A reader that leaves early, as `head` does, is no failure. */
export async function writeOutput(pieces: Pieces, path: string | undefined): Promise<void> {
  try {
    await (path === undefined ? writeStandardOutput(pieces) : writeFile(pieces, path));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return;
    const reason = systemReason(error);
    throw reason ? new Failure(`Cannot write ${path ?? "the output"}: ${reason}.`) : error;
  }
}
