import { expect } from "vitest";
import { page } from "vitest/browser";

export const button = (name) => page.getByRole("button", { name, exact: true });
export const link = (name) => page.getByRole("link", { name, exact: true });
export const field = (label) => page.getByLabelText(label, { exact: true });
export const tab = (name) => page.getByRole("tab", { name, exact: true });
export const region = (name) => page.getByRole("region", { name, exact: true });
export const entry = (seq) => region("Request list").getByRole("button", { name: new RegExp(`#${seq} `) });

export const sees = (text) => expect.element(page.getByText(text, { exact: false }).first()).toBeVisible();
export const lacks = (text) => expect.element(page.getByText(text, { exact: false }).first()).not.toBeInTheDocument();
export const showsRequest = (seq) =>
  expect.element(region("Selected request").getByRole("heading", { name: new RegExp(`#${seq} `) })).toBeVisible();
// The clipboard is shared with the files that run meanwhile, so what it took is noted instead of read back.
let lastCopied;
const writeText = navigator.clipboard.writeText.bind(navigator.clipboard);
navigator.clipboard.writeText = async (text) => {
  await writeText(text);
  lastCopied = text;
};

export function forgetCopied() {
  lastCopied = undefined;
}

export const clipboard = () => lastCopied;
export const copied = () => expect.poll(clipboard);

/** The text of each row that a list has drawn, without its actions. */
export function rowsOf(name) {
  const rows = region(name).query()?.querySelectorAll("li") ?? [];
  // biome-ignore lint/performance/useDomNodeTextContent: the text as it is drawn is what is under test
  const texts = [...rows].map((row) => row.innerText.replace(/\s+/g, " "));
  return texts.map((text) => text.replace(/ Track( Ignore)?\b/, "").trim());
}

export const listed = () => rowsOf("Request list").map((row) => Number(/#(\d+)/.exec(row)[1]));

export async function choose(menu, item) {
  await page.getByRole("button", { name: menu, exact: typeof menu === "string" }).click();
  await page.getByRole("menuitem", { name: item, exact: typeof item === "string" }).click();
}

export const confirm = (name) => page.getByRole("dialog").getByRole("button", { name, exact: true }).click();

/** Reads what a dialog shows only once, and closes it. */
export async function shownOnce() {
  await sees("It is shown only this once");
  const text = page.getByRole("dialog").element().querySelector("code").textContent;
  await button("Close").click();
  return text;
}
