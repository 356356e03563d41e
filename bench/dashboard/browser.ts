import { chromium, type Page } from "playwright";
import { findChromium } from "../../scripts/chromium.ts";

/** A tab in a new Chromium, which ends with `opened`. */
export async function openTab(opened: AsyncDisposableStack): Promise<Page> {
  const browser = opened.use(await chromium.launch({ executablePath: findChromium() }));
  return browser.newPage({ viewport: { width: 1280, height: 800 } });
}
