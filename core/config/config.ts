import { type Given, VARIABLE_NAMES, VARIABLES, type Values, type Variable } from "./variables.ts";

export interface Config {
  /** Where the dashboard and the API are, if not wherever a request says. Locally they are always on localhost. */
  publicBaseUrl: string | null;
  hooksBaseUrl: string | null;
  signUp: "invitation" | "open";
  anonymous: boolean;
  anonymousSending: boolean;
  anonymousIdleDays: number | null;
  endpointsPerHour: number | null;
  setupToken: string | null;
  ceilings: {
    retention_days: number;
    max_requests: number;
    rate_limit_per_minute: number | null;
    stored_bytes: number | null;
  };
  maxBodyBytes: number;
  /** In lower case. */
  dropHeaders: string[];
  /** As a browser writes them in `Origin`. */
  allowedOrigins: string[];
  access: { teamUrl: string; audiences: string[] } | null;
}

export interface Reading {
  /** Null if a problem leaves the rules in doubt. */
  config: Config | null;
  /** Sentences that name variables and never quote them, since anyone may be told. */
  problems: string[];
}

function configFrom(values: Values): Config {
  const { ACCESS_TEAM_URL: teamUrl, ACCESS_AUD: audiences } = values;
  return {
    publicBaseUrl: values.MODE === "local" ? null : values.PUBLIC_BASE_URL,
    hooksBaseUrl: values.HOOKS_BASE_URL ?? values.PUBLIC_BASE_URL,
    signUp: values.SIGN_UP,
    anonymous: values.ANONYMOUS,
    anonymousSending: values.ANONYMOUS_SENDING,
    anonymousIdleDays: values.ANONYMOUS_IDLE_DAYS,
    endpointsPerHour: values.ENDPOINTS_PER_HOUR,
    setupToken: values.SETUP_TOKEN,
    ceilings: {
      retention_days: values.MAX_RETENTION_DAYS,
      max_requests: values.MAX_REQUESTS,
      rate_limit_per_minute: values.MAX_RATE_PER_MINUTE,
      stored_bytes: values.MAX_STORED_BYTES,
    },
    maxBodyBytes: values.MAX_BODY_BYTES,
    dropHeaders: values.DROP_HEADERS,
    allowedOrigins: values.ALLOWED_ORIGINS,
    access: teamUrl && audiences ? { teamUrl, audiences } : null,
  };
}

/** Checks every variable. `prefix` is what their names begin with where they were set. */
export function readConfig(given: Given, prefix = ""): Reading {
  const textOf = (name: keyof Given) => String(given[name] ?? "").trim();
  const mode = given.MODE === "local" ? "local" : "hosted";
  const problems: string[] = [];
  let isUsable = true;

  const entries = VARIABLE_NAMES.map((name) => {
    const { kind, isContained, [mode]: fallback }: Variable<unknown> = VARIABLES[name];
    const value = textOf(name) === "" ? fallback : kind.read(textOf(name));
    if (value !== undefined) return [name, value];
    problems.push(`${prefix}${name} must be ${kind.wanted}.`);
    isUsable &&= isContained === true;
    return [name, fallback];
  });
  if (!textOf("ACCESS_TEAM_URL") !== !textOf("ACCESS_AUD")) {
    problems.push(`${prefix}ACCESS_TEAM_URL and ${prefix}ACCESS_AUD must be set together.`);
    isUsable = false;
  }
  return { config: isUsable ? configFrom({ ...Object.fromEntries(entries), MODE: mode }) : null, problems };
}
