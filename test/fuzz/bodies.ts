import assert from "node:assert/strict";
import fc from "fast-check";
import { parseFields } from "../../core/body/fields.ts";
import { parseMultipart } from "../../core/body/multipart.ts";
import { previewBody } from "../../core/body/preview.ts";
import { readBody } from "../../core/body/read-body.ts";
import { indentXml } from "../../core/body/xml.ts";
import { xmlValue } from "../../core/body/xml-value.ts";
import { anyText, orRefusal } from "./trials.ts";

/** As capture reads it, whole and as the start of a large body. Neither may throw, or blame the body for our own fault. */
function readAs(contentType, bytes) {
  const bodies = [false, true].map((partial) => readBody(bytes, contentType, { partial }));
  for (const body of bodies) {
    assert.doesNotMatch(
      body.error ?? "",
      /Cannot read prop|is not a function|is not iterable|call stack|Invalid (array|string)/,
    );
    previewBody(body);
  }
  return bodies[0];
}

const partText = ([name, content]) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"; filename*=UTF-8''%C3%A9\r\nContent-Type: a/b\r\n\r\n${content}\r\n`;
const content = fc.oneof(fc.uint8Array(), fc.string({ unit: fc.constantFrom(..."\r\n- b") }).map(Buffer.from));

/** FormData writes a quote or a line break as a percent escape, and a backslash as it is. */
const isUnambiguous = (name) => !/^$|["\r\n]|\\\\|^\s*[;,].*\\$/s.test(name);

export const multipart = {
  valid: fc
    .array(fc.tuple(fc.string(), anyText), { minLength: 1 })
    .map((parts) => `${parts.map(partText).join("")}--b--\r\n`),
  tokens: [..."\r-;='%", "--b", "--b--", "\n--b\n", "\r\n\r\n", "; name=", "; filename*=", "utf-16''", "content-type:"],
  read(text) {
    const bytes = Buffer.from(text);
    const parts = orRefusal(Error, () => parseMultipart(bytes, "b", false));
    if (Array.isArray(parts)) assert(parts.reduce((sum, part) => sum + part.bytes.length, 0) <= bytes.length);
    for (const type of ["multipart/form-data; boundary=b", `multipart/mixed; ${text}`, undefined]) readAs(type, bytes);
  },
  laws: {
    "reads what FormData writes": fc.asyncProperty(
      fc.array(fc.tuple(anyText.filter(isUnambiguous), content), { minLength: 1 }),
      async (files) => {
        const form = new FormData();
        for (const [name, bytes] of files) form.append(name, new Blob([bytes]), name);
        const sent = new Response(form);
        const { parts } = readAs(sent.headers.get("content-type"), await sent.bytes());
        assert.deepEqual(
          parts.map(({ name, filename, bytes }) => [name, filename, [...bytes]]),
          files.map(([name, bytes]) => [name, name, [...bytes]]),
        );
      },
    ),
  },
};

const pairs = fc.array(fc.tuple(anyText, anyText));

export const forms = {
  valid: pairs.map((entries) => String(new URLSearchParams(entries))),
  tokens: [..."&=%+[]", "%C3", "%A9", "%EF%BF%BD", "%00", "%82", "&#=", "&a=", "%1B%24B"],
  read(text) {
    for (const charset of ["utf-8", "shift_jis", "iso-2022-jp", "utf-16", text.slice(0, 20)]) {
      const values = Object.values(parseFields(text, charset)).flat();
      assert.equal(values.length, text.split("&").filter(Boolean).length);
    }
    for (const type of ["application/x-www-form-urlencoded", undefined]) readAs(type, Buffer.from(text));
  },
  laws: {
    "reads what URLSearchParams writes": fc.property(pairs, (entries) => {
      const written = new URLSearchParams(entries);
      const fields = parseFields(String(written));
      assert.equal(Object.keys(fields).length, new Set(written.keys()).size);
      for (const name of written.keys()) assert.deepEqual([fields[name]].flat(), written.getAll(name));
    }),
  },
};

const awkward = fc.string({ unit: fc.constantFrom("a", " ", "]", "]>", ">", "/>", "[", "'", "\n") });
const { element } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("text", " ", "&amp;", "&e;", "&#65;", "<a/>"),
    awkward.chain((text) => fc.constantFrom(`<!--${text}-->`, `<![CDATA[<${text}]]>`, `<?pi ${text}?>`)),
    tie("element"),
  ),
  element: fc
    .tuple(fc.constantFrom("a", "x:b", "__proto__"), awkward, fc.array(tie("node"), { maxLength: 4 }))
    .map(([name, value, children]) => `<${name} k="${value}">${children.join("")}</${name}>`),
}));
const prolog = awkward.chain((text) =>
  fc.constantFrom(
    "",
    '<?xml version="1.0"?>\n',
    `<!DOCTYPE a SYSTEM "${text}">`,
    `<!DOCTYPE a [<!ENTITY e "${text}">]>`,
  ),
);

export const xml = {
  valid: fc.tuple(prolog, element).map((parts) => parts.join("")),
  tokens: [
    ..."<>/&;'=[]?!",
    "<a>",
    "</a>",
    "<a/>",
    "<!--",
    "-->",
    "<![CDATA[",
    "]]>",
    "<!DOCTYPE a",
    ' k#="1"',
    "&e;",
    "<k#/>",
  ],
  read(text) {
    const body = readAs("application/xml", Buffer.from(text));
    if (body.kind !== "xml") return;
    xmlValue(body.text);
    const lines = indentXml(body.text);
    const squeezed = (written) => written.replace(/\s/g, "");
    assert.equal(squeezed(lines.map((line) => line.text).join("")), squeezed(body.text));
    assert(lines.every(({ depth }) => depth >= 0) && lines.at(-1).depth === 0, "The indents do not balance.");
  },
};
