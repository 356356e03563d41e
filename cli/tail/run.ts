import type { Content } from "../../core/body/document.ts";
import { ApiError } from "../../core/client/api-error.ts";
import { contentOf } from "../../core/client/content.ts";
import { diffBodies, remarksOn } from "../../core/diff/bodies.ts";
import { reportOf } from "../../core/diff/entries.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { diffLines } from "../diff/run.ts";
import { afterFrom, describeGap, type Following, whileFollowing } from "../following/following.ts";
import type { FollowingOptions } from "../following/options.ts";
import { requestLine } from "../request-line.ts";
import { requestText } from "../request-text.ts";
import { type Line, print, warn } from "../terminal.ts";

export interface TailOptions extends FollowingOptions {
  compact?: boolean;
  diff?: boolean;
  ignore?: string[];
}

interface Seen {
  seq: number;
  content: Content;
}

const BLANK: Line = { text: "" };

export function run(name: string, options: TailOptions): Promise<void> {
  return whileFollowing(name, options, (following) => tail(following, options));
}

async function tail(following: Following, options: TailOptions): Promise<void> {
  const { endpoint, client, persist } = following;
  const after = afterFrom(options) ?? endpoint.last_seq;
  const ignore = [...endpoint.ignore_paths, ...(options.ignore ?? [])];
  let previous = options.diff ? await persist(() => lastSeen(following, after, options.filter)) : undefined;
  warn(`Watching ${endpoint.url}. Press Ctrl-C to stop.`);

  async function linesOf(request: CapturedRequest): Promise<Line[]> {
    if (options.compact) return [{ text: `${requestLine(request)}  ${request.preview}`.trimEnd() }];
    if (options.json && !options.diff) return [{ text: stringifyJson(request) }];
    const content = await persist(() => contentOf(client, request));
    if (!options.diff) return [...requestText(request, content), BLANK];

    const baseline = previous;
    previous = { seq: request.seq, content };
    const bodies = baseline && (await diffBodies(baseline.content, content, { ignore }));
    if (options.json) {
      const report = bodies && reportOf(bodies.delta, bodies.ignored);
      const diff = report && {
        baseline_seq: baseline?.seq,
        entries: report.entries,
        ignored: report.ignored.length,
        remarks: remarksOn(bodies),
      };
      return [{ text: stringifyJson({ ...request, diff: diff ?? null }) }];
    }
    if (!bodies) return [...requestText(request, content), BLANK];
    return [
      { text: `${requestLine(request)}  compared with #${baseline.seq}`, colour: "cyan" },
      ...diffLines(bodies),
      BLANK,
    ];
  }

  for await (const step of following.steps(after)) {
    if (step.type !== "request") continue;
    const lines = await linesOf(step.request).catch((error: unknown) => {
      if (!(error instanceof ApiError && error.code === "request_not_found")) throw error;
      warn(describeGap(step.through, step.through));
      return [];
    });
    if (!(await print(lines))) return;
  }
}

/** The request that the first arrival is compared with. */
async function lastSeen({ client }: Following, through: number, filter: string | undefined): Promise<Seen | undefined> {
  const [request] = (await client.listRequests({ before: through + 1, limit: 1, filter })).items;
  return request && { seq: request.seq, content: await contentOf(client, request) };
}
