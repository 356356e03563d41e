import { describe } from "vitest";
import { mockTargets } from "./support/delivery.ts";

mockTargets();

describe("the rate limit", () => import("./limits/rate.ts"));
describe("a deployment's rules", () => import("./limits/deployment.ts"));
describe("retention", () => import("./limits/retention.ts"));
describe("an endpoint kept in the browser", () => import("./limits/relay.ts"));
