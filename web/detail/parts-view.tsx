import type { JSX } from "solid-js";
import type { Part } from "../../core/body/multipart.ts";
import { clip } from "../../core/view/marks.ts";
import { Button } from "../ui/button.tsx";
import { download } from "../ui/download.ts";
import { byteSize } from "../ui/format.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";

const MAX_SHOWN_LENGTH = 2000;

export function PartsView(props: { parts: Part[] }): JSX.Element {
  return (
    <VirtualRows label="Parts" rows={props.parts} rowHeight={61} class="flex-1">
      {(part, index) => {
        const name = part.name || `part-${index() + 1}`;
        const text = () => new TextDecoder().decode(part.bytes.subarray(0, MAX_SHOWN_LENGTH * 4));
        return (
          <div class="flex items-start gap-3 border-b py-2.5 pr-3 pl-4">
            <div class="min-w-0 flex-1">
              <p class="truncate">
                <span class="code mr-1.5 font-semibold">
                  <PlainText text={name} />
                </span>{" "}
                <span class="text-muted">
                  {[part.contentType, byteSize(part.bytes.length)].filter(Boolean).join(" · ")}
                </span>
              </p>
              <p class="code wrapped">
                <PlainText text={clip(part.filename ?? text(), MAX_SHOWN_LENGTH)} />
              </p>
            </div>
            <Button
              icon="download"
              label={`Download ${name}`}
              onClick={() => download([part.bytes], part.filename || name)}
            >
              Download
            </Button>
          </div>
        );
      }}
    </VirtualRows>
  );
}
