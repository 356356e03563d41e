import { type JSX, Show } from "solid-js";
import { toBase64 } from "../../core/body/base64.ts";
import { readBody } from "../../core/body/read-body.ts";
import { curlCommand } from "../../core/snippets/curl.ts";
import type { BodyKind, CapturedRequest } from "../../core/wire/request.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { runJob } from "../jobs/run-job.ts";
import { copy } from "../ui/copy.ts";
import { download } from "../ui/download.ts";
import { Icon } from "../ui/icon.tsx";
import { Menu, MenuItem, MenuRule } from "../ui/menu.tsx";
import { attempt } from "../ui/toasts.tsx";
import { useInbox } from "./inbox.ts";
import type { Side } from "./shown.ts";

const EXTENSIONS: Partial<Record<BodyKind, string>> = { json: "json", xml: "xml", text: "txt", form: "txt" };

interface CopyProps {
  request: CapturedRequest;
  baseline?: Side;
}

export function CopyMenu(props: CopyProps): JSX.Element {
  const face = [
    <span>
      Copy <span class="max-sm:sr-only">as</span>
    </span>,
    <Icon name="down" class="text-muted" />,
  ];
  return (
    <Menu label="Copy as" button={{ children: face }}>
      <CopyItems request={props.request} baseline={props.baseline} />
    </Menu>
  );
}

/** Drawn when the menu opens. It keeps that request, while the panel goes on following. */
function CopyItems({ request, baseline }: CopyProps): JSX.Element {
  const { client, endpoint } = useEndpoint();
  const { library } = useInbox();
  const isText = () => request.body_kind in EXTENSIONS;

  async function copyBody(): Promise<void> {
    const { bytes, contentType } = await library.content(request);
    const body = readBody(bytes, contentType);
    await copy("text" in body && isText() ? body.text : toBase64(bytes));
  }

  function copyCurl(): void {
    const { url, visibility } = endpoint();
    const places = { hookUrl: url, bodyUrl: client.bodyUrl(request.seq), needsKey: visibility === "private" };
    void copy(curlCommand(request, places));
  }

  function copyDiff(format: "text" | "patch"): Promise<void> {
    return attempt("copy the diff", async () => {
      const [a, b] = await Promise.all([(baseline as Side).content(), library.content(request)]);
      const bytes = a.bytes.length + b.bytes.length;
      // A patch has to turn one body into the other, so nothing is left out of it.
      const ignore = format === "text" ? endpoint().ignore_paths : [];
      await copy(
        await runJob("writeDiff", [a, b, format, { ignore }], { bytes, signal: new AbortController().signal }),
      );
    });
  }

  async function downloadBody(): Promise<void> {
    const { seq, body_kind, headers } = request;
    const extension = (!headers["content-encoding"] && EXTENSIONS[body_kind]) || "bin";
    download([await library.bytes(request)], `request-${seq}.${extension}`);
  }

  return (
    <>
      <Show when={baseline}>
        <MenuItem onSelect={() => copyDiff("text")}>Copy the diff as text</MenuItem>
        <MenuItem onSelect={() => copyDiff("patch")}>Copy the diff as JSON Patch</MenuItem>
        <MenuRule />
      </Show>
      <MenuItem onSelect={copyCurl}>Copy as curl</MenuItem>
      <Show when={request.body_size > 0}>
        <MenuItem onSelect={() => attempt("copy the body", copyBody)}>
          {isText() ? "Copy the body" : "Copy the body as Base64"}
        </MenuItem>
        <MenuRule />
        <MenuItem onSelect={() => attempt("download the body", downloadBody)}>Download the body</MenuItem>
      </Show>
    </>
  );
}
