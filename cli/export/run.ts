import { extname } from "node:path";
import { type ExportFormat, exportRequests } from "../../core/export/export-requests.ts";
import { openEndpoint } from "../endpoint.ts";
import type { ConnectionOptions } from "../options.ts";
import { countOf, openProgress } from "../progress.ts";
import { warn } from "../terminal.ts";
import { writeOutput } from "./output.ts";

export interface ExportCommandOptions extends ConnectionOptions {
  format?: ExportFormat;
  output?: string;
  filter?: string;
  search?: string;
}

const FORMAT_OF_EXTENSION: Record<string, ExportFormat> = { ".har": "har", ".csv": "csv" };

export async function run(endpoint: string, options: ExportCommandOptions): Promise<void> {
  const { filter, search: q } = options;
  const path = options.output === "-" ? undefined : options.output;
  const format = options.format ?? FORMAT_OF_EXTENSION[extname(path ?? "").toLowerCase()] ?? "jsonl";
  // On a terminal that shows the export itself, the two would write over each other.
  const progress = path === undefined && process.stdout.isTTY ? undefined : openProgress();
  let count = 0;
  function onProgress(done: number, total: number): void {
    count = done;
    progress?.show(`Exported ${done.toLocaleString("en")} of ${countOf(total, "request")}`);
  }
  const client = openEndpoint(endpoint, options);
  const pieces = exportRequests(client, format, { q, filter, onProgress: progress && onProgress });
  await writeOutput(pieces, path).finally(progress?.clear);
  if (progress && path !== undefined) warn(`Exported ${countOf(count, "request")} to ${path}.`);
}
