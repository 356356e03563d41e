import { render } from "solid-js/web";
import { expect, vi } from "vitest";
import { page } from "vitest/browser";
import { createEndpoint, endpointClient } from "../../../core/client/client.ts";
import { App } from "../../../web/app.tsx";
import "../../../web/styles.css";

const testPage = location.href;
const realFetch = fetch;
let dispose = () => {};

export function closeApp() {
  dispose();
  dispose = () => {};
}

export async function tidyUp() {
  closeApp();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  localStorage.clear();
  delete document.documentElement.dataset.theme;
  history.replaceState(null, "", testPage);
  await page.viewport(1280, 720);
}

export function openApp(path) {
  closeApp();
  history.replaceState(null, "", path);
  const root = document.body.appendChild(document.createElement("div"));
  const unmount = render(() => <App />, root);
  dispose = () => [unmount(), root.remove()];
}

export const stored = () => JSON.parse(localStorage.getItem("hookdiff.endpoints"));

/** A new endpoint on the server, which the browser remembers unless told otherwise. */
export async function newEndpoint({ remembered = true, ...settings } = {}) {
  const { slug, key, url } = await createEndpoint({ server: location.origin }, settings);
  const endpoints = [{ slug, key }, ...(stored()?.endpoints ?? [])];
  if (remembered) localStorage.setItem("hookdiff.endpoints", JSON.stringify({ version: 1, current: slug, endpoints }));

  async function send(body, { path = "", method = "POST", headers } = {}) {
    const isJson = body?.constructor === Object || Array.isArray(body);
    const response = await realFetch(url + path, {
      method,
      headers: { ...(isJson && { "content-type": "application/json" }), ...headers },
      body: isJson ? JSON.stringify(body) : body,
    });
    expect(response.status).toBe(200);
  }

  return {
    slug,
    key,
    url,
    client: endpointClient({ server: location.origin, key }, slug),
    send,
    async sendMany(count) {
      for (let n = 1; n <= count; n++) await send({ n });
    },
    open: (search = "") => openApp(`/${slug}${search}`),
  };
}

/** Opens an endpoint that has been sent these bodies. */
export async function openWith(...bodies) {
  const endpoint = await newEndpoint();
  for (const body of bodies) await endpoint.send(body);
  endpoint.open();
  return endpoint;
}

/** Puts `answer` in the way of the calls whose "METHOD url" matches, until the returned function is called. */
export function intercept(pattern, answer = () => Promise.reject(new TypeError("Failed to fetch"))) {
  const spy = vi.spyOn(window, "fetch").mockImplementation((url, init) => {
    const pass = () => realFetch(url, init);
    return pattern.test(`${init?.method ?? "GET"} ${url}`) ? answer(pass) : pass();
  });
  return () => spy.mockRestore();
}

/** The sockets that the app opens from now on. */
export function watchSockets() {
  const sockets = [];
  vi.stubGlobal(
    "WebSocket",
    class extends WebSocket {
      constructor(url) {
        super(url);
        sockets.push(this);
      }
    },
  );
  return sockets;
}

/** The files that the app offers from now on. */
export function watchDownloads() {
  const files = [];
  vi.spyOn(HTMLAnchorElement.prototype, "click").mockImplementation(async function () {
    files.push({ name: this.download, bytes: [...(await (await realFetch(this.href)).bytes())] });
  });
  return files;
}
