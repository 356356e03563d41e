import { MAX_BODY_BYTES, MAX_REQUESTS } from "../wire/limits.ts";
import { count, type Kind, listOf, matching, oneOf, origin, orNone, yesOrNo } from "./kinds.ts";

export interface Variable<T> {
  kind: Kind<T>;
  /** What an unset or empty variable stands for, in each mode. */
  hosted: T;
  local: T;
  /** Kept out of wrangler.toml. */
  isSecret?: true;
  /** A wrong value is reported, and stops only what needs it. Any other stops every request, rather than be guessed at. */
  isContained?: true;
}

function setting<T>(kind: Kind<T>, hosted: NoInfer<T>, local: NoInfer<T> = hosted): Variable<T> {
  return { kind, hosted, local };
}

function optional<T>(kind: Kind<T>): Variable<T | null> {
  return setting<T | null>(kind, null);
}

const contained = <T>(variable: Variable<T>): Variable<T> => ({ ...variable, isContained: true });
const secret = (kind: Kind<string>): Variable<string | null> => ({ ...contained(optional(kind)), isSecret: true });

const MAX_DAYS = 3650;

/** Every variable of a deployment. docs/deploy.md says what each is for, and a test holds it to this table. */
export const VARIABLES = {
  MODE: contained(setting(oneOf("hosted", "local"), "hosted", "local")),
  PUBLIC_BASE_URL: optional(origin),
  HOOKS_BASE_URL: optional(origin),
  SIGN_UP: setting(oneOf("invitation", "open"), "invitation", "open"),
  ANONYMOUS: setting(yesOrNo, true),
  ANONYMOUS_SENDING: setting(yesOrNo, false, true),
  ANONYMOUS_IDLE_DAYS: setting(orNone(count(MAX_DAYS)), 7, null),
  ENDPOINTS_PER_HOUR: setting(orNone(count(1_000_000)), 30, null),
  MAX_RETENTION_DAYS: setting(count(MAX_DAYS), 90, MAX_DAYS),
  MAX_REQUESTS: setting(count(MAX_REQUESTS), MAX_REQUESTS),
  MAX_RATE_PER_MINUTE: setting(orNone(count(1_000_000)), 6000, null),
  MAX_STORED_BYTES: setting(orNone(count(10_000_000_000)), 100 * 1024 * 1024, null),
  MAX_BODY_BYTES: setting(count(MAX_BODY_BYTES), MAX_BODY_BYTES),
  DROP_HEADERS: setting(listOf(matching(/^[\w!#$%&'+.^`|~-]+\*?$/, "a header's name, which may end in *")), []),
  ALLOWED_ORIGINS: setting(listOf(origin), []),
  ACCESS_TEAM_URL: optional({ ...origin, wanted: "an address such as https://your-team.cloudflareaccess.com" }),
  ACCESS_AUD: optional(listOf(matching(/^[\da-f]{64}$/, "an application's audience tag, of 64 hex digits"))),
  EMAIL_FROM: contained(optional(matching(/^[^\r\n]+@[^\r\n]+$/, "an e-mail address, with or without a name"))),
  RESEND_BASE_URL: contained(optional(origin)),
  RESEND_API_KEY: secret(matching(/^[!-~]+$/, "a key from Resend, with no spaces")),
  DEPLOYMENT_KEY: secret(matching(/^.{32,}$/s, "32 or more random characters")),
  SETUP_TOKEN: secret(matching(/^[\w-]{20,200}$/, "20 to 200 random letters, digits, - and _")),
};

type VariableName = keyof typeof VARIABLES;
export type Values = { [Name in VariableName]: (typeof VARIABLES)[Name]["hosted"] };

/** As a host gives them. wrangler.toml may hold a number or a boolean. */
export type Given = { [Name in VariableName]?: unknown };

export const VARIABLE_NAMES = Object.keys(VARIABLES) as VariableName[];
