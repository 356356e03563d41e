import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readConfig } from "../../core/config/config.ts";
import { VARIABLE_NAMES, VARIABLES } from "../../core/config/variables.ts";

const AUD = "a".repeat(64);

test("docs/deploy.md lists every variable, with its defaults, and says which are secrets", () => {
  const page = readFileSync(new URL("../../docs/deploy.md", import.meta.url), "utf8");
  const section = page.split("\n## Configuration\n")[1].split("\n## ")[0];
  const rows = [...section.matchAll(/^\| `(\w+)` \|(.*?)\|(.*?)\| (Secret\.)?/gm)];
  const listed = rows.map(([, name, hosted, local, secret]) => {
    const [inHosted, inLocal] = [hosted, local.trim() || hosted].map((cell) => cell.trim().replaceAll("`", ""));
    const read = (text) => (text === "" ? null : VARIABLES[name].kind.read(text));
    return [name, read(inHosted), read(inLocal), secret !== undefined];
  });
  const orNull = (value) => (Array.isArray(value) && value.length === 0 ? null : value);
  expect(listed).toEqual(
    Object.entries(VARIABLES).map(([name, { hosted, local, isSecret = false }]) => [
      name,
      orNull(hosted),
      orNull(local),
      isSecret,
    ]),
  );
});

test("with nothing set, or everything empty, the hosted rules hold", () => {
  const { config, problems } = readConfig({});
  expect(problems).toEqual([]);
  expect(config).toMatchObject({ signUp: "invitation", anonymousSending: false, anonymousIdleDays: 7, access: null });
  expect(config.ceilings.rate_limit_per_minute).toBe(6000);
  expect(readConfig(Object.fromEntries(VARIABLE_NAMES.map((name) => [name, " "]))).config).toEqual(config);
});

test.each([
  [{ MODE: "local" }, { anonymousSending: true, anonymousIdleDays: null, ceilings: { rate_limit_per_minute: null } }],
  [
    { ANONYMOUS: false, ANONYMOUS_SENDING: "true" },
    { anonymous: false, anonymousSending: true },
  ],
  [
    { MAX_BODY_BYTES: 1024, ANONYMOUS_IDLE_DAYS: "none" },
    { maxBodyBytes: 1024, anonymousIdleDays: null },
  ],
  [{ MAX_RATE_PER_MINUTE: " 60 " }, { ceilings: { rate_limit_per_minute: 60 } }],
  [{ DROP_HEADERS: "X-Trace,, x-edge-* " }, { dropHeaders: ["x-trace", "x-edge-*"] }],
  [
    { ALLOWED_ORIGINS: "https://A.test:443/, http://b.test:81" },
    { allowedOrigins: ["https://a.test", "http://b.test:81"] },
  ],
  [{ PUBLIC_BASE_URL: "https://a.test/" }, { publicBaseUrl: "https://a.test", hooksBaseUrl: "https://a.test" }],
  [
    { PUBLIC_BASE_URL: "https://a.test", MODE: "local" },
    { publicBaseUrl: null, hooksBaseUrl: "https://a.test" },
  ],
  [{ PUBLIC_BASE_URL: "https://a.test", HOOKS_BASE_URL: "https://b.test" }, { hooksBaseUrl: "https://b.test" }],
  [{ ACCESS_TEAM_URL: "https://t.test", ACCESS_AUD: AUD }, { access: { teamUrl: "https://t.test", audiences: [AUD] } }],
])("%j is read", (given, config) => {
  expect(readConfig(given)).toMatchObject({ config, problems: [] });
});

test.each([
  ["SIGN_UP", "closed"],
  ["ANONYMOUS", "no"],
  ["MAX_BODY_BYTES", "25MB"],
  ["MAX_BODY_BYTES", "26214401"],
  ["MAX_REQUESTS", "0"],
  ["MAX_REQUESTS", "none"],
  ["MAX_STORED_BYTES", "1e9"],
  ["DROP_HEADERS", "x-a, x:b"],
  ["ALLOWED_ORIGINS", "*"],
  ["ALLOWED_ORIGINS", "https://*.a.test"],
  ["PUBLIC_BASE_URL", "a.test"],
  ["PUBLIC_BASE_URL", "https://a.test/hookdiff"],
  ["PUBLIC_BASE_URL", "https://me@a.test"],
])("%s=%s leaves no configuration, and is named", (name, value) => {
  const problem = expect.stringMatching(new RegExp(`^HOOKDIFF_${name} must be .+\\.$`));
  expect(readConfig({ [name]: value }, "HOOKDIFF_")).toEqual({ config: null, problems: [problem] });
});

test.each([{ ACCESS_TEAM_URL: "https://t.test" }, { ACCESS_AUD: AUD }])("half a gate is none: %j", (given) => {
  expect(readConfig(given)).toEqual({ config: null, problems: [expect.stringContaining("must be set together")] });
});

test("a wrong secret or mode is reported without its value, and leaves the hosted rules standing", () => {
  const { config, problems } = readConfig({ MODE: "Local", SETUP_TOKEN: "hunter2", DEPLOYMENT_KEY: "hunter2" });
  expect(config).toEqual(readConfig({}).config);
  expect(problems.map((problem) => problem.split(" ")[0])).toEqual(["MODE", "DEPLOYMENT_KEY", "SETUP_TOKEN"]);
  expect(problems.join()).not.toContain("hunter2");
});
