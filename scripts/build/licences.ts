import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const FOLDER = "dist/licences";
const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^./][^/]*/;
const LICENCE_FILE = /^(?:licen[cs]e|copying|notice|third.?party)/i;
/** How a package that was itself bundled marks the code of another. */
const INLINED_PACKAGE = /^\/\/#region .*node_modules\/((?:@[^/]+\/)?[^./][^/]*)\/(?!.*node_modules)/gm;

function packagesIn(file: string): string[] {
  const folder = PACKAGE_FOLDER.exec(resolve(file).replaceAll("\\", "/"))?.[0];
  if (!folder || !existsSync(file)) return [];
  const inlined = [...readFileSync(file, "utf8").matchAll(INLINED_PACKAGE)];
  return [folder, ...inlined.map(([, name]) => resolve("node_modules", name as string))];
}

function noticeOf(folder: string): string {
  if (!existsSync(folder)) throw new Error(`Code from ${folder} is bundled. Install it, so that its licence can ship.`);
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, and states no licence.`);
  if (texts.length === 0)
    texts.push(`It has no licence file. The text is at https://spdx.org/licenses/${license}.html`);
  return [`== ${name} (${license ?? "see below"}) ==`, ...texts].join("\n\n");
}

/** Writes the licence of every package that one of these bundled files comes from. */
export function writeLicences(part: string, files: Iterable<string>): void {
  const notices = new Set([...new Set([...files].flatMap(packagesIn))].map(noticeOf));
  const heading = `The ${part} part of hookdiff bundles code from ${notices.size} other packages.`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, `${part}.txt`), `${[heading, ...[...notices].sort()].join("\n\n\n")}\n`);
}
