import { detect } from "../../core/providers/detect.ts";
import { documentOf } from "../bodies/document.ts";
import type { Inspection } from "../bodies/inspect.ts";
import type { RequestRow } from "../db/schema.ts";
import { logFailure } from "../log.ts";

type Labels = Pick<RequestRow, "provider" | "event_type" | "subject_id" | "subject_path">;

/** Never throws: a request without labels is better than none. */
export async function labelsOf(headers: Record<string, string>, inspection: Inspection): Promise<Labels> {
  try {
    // No rule looks into XML, so it is not parsed a second time.
    const document = inspection.body.kind === "xml" ? undefined : await documentOf(inspection);
    const { subject, ...rest } = detect(headers, document);
    return { ...rest, subject_id: subject?.id ?? null, subject_path: subject?.path ?? null };
  } catch (error) {
    logFailure("detection", error);
    return { provider: null, event_type: null, subject_id: null, subject_path: null };
  }
}
