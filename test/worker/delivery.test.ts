import { describe } from "vitest";
import { mockTargets } from "./support/delivery.ts";

// One file, because each starts a runtime.
mockTargets();

describe("destinations", () => import("./delivery/destinations.ts"));
describe("what is sent", () => import("./delivery/sending.ts"));
describe("which requests are sent", () => import("./delivery/dispatch.ts"));
describe("retries", () => import("./delivery/retries.ts"));
describe("the breaker", () => import("./delivery/breaker.ts"));
describe("history", () => import("./delivery/history.ts"));
describe("recovery", () => import("./delivery/recovery.ts"));
describe("the sweep", () => import("./delivery/sweep.ts"));
