import { createReadStream } from "node:fs";
import { ImportError } from "../../core/export/import-error.ts";
import { importRequests, type Outcome } from "../../core/export/import-requests.ts";
import { openEndpoint } from "../endpoint.ts";
import { explain, Failure, systemReason } from "../failure.ts";
import type { ConnectionOptions } from "../options.ts";
import { countOf, openProgress } from "../progress.ts";
import { print } from "../terminal.ts";

export interface ImportOptions extends ConnectionOptions {
  json?: boolean;
}

type Counts = Record<Outcome, number>;

function describe({ added, present, incomplete, not_http }: Counts): string {
  const sentences = [
    `Imported ${countOf(added, "request")}.`,
    present > 0 && `Skipped ${countOf(present, "request")} that the endpoint already holds.`,
    not_http > 0 && `Skipped ${countOf(not_http, "entry", "entries")} whose URL is not HTTP.`,
    incomplete > 0 && `The file lacks all or part of the body of ${countOf(incomplete, "imported request")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function causeOf(error: unknown, name: string): string | undefined {
  if (error instanceof ImportError) return `${name}: ${error.message}`;
  const reason = systemReason(error);
  return reason ? `Cannot read ${name}: ${reason}.` : explain(error);
}

export async function run(endpoint: string, file: string, options: ImportOptions): Promise<void> {
  const client = openEndpoint(endpoint, options);
  // So that a file with no requests does not hide a wrong slug.
  await client.get();
  const counts: Counts = { added: 0, present: 0, incomplete: 0, not_http: 0 };
  const progress = openProgress();
  try {
    for await (const outcome of importRequests(client, file === "-" ? process.stdin : createReadStream(file))) {
      counts[outcome]++;
      if (outcome === "incomplete") counts.added++;
      progress?.show(`Read ${countOf(counts.added + counts.present, "request")}`);
    }
  } catch (error) {
    const cause = causeOf(error, file === "-" ? "Standard input" : file);
    if (!cause) throw error;
    const soFar = counts.added + counts.present > 0 ? `\n${describe(counts)} Running it again adds nothing twice.` : "";
    throw new Failure(cause + soFar);
  } finally {
    progress?.clear();
  }
  await print([{ text: options.json ? JSON.stringify(counts) : describe(counts) }]);
}
