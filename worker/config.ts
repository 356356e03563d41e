import { type Config, type Reading, readConfig } from "../core/config/config.ts";
import type { Env } from "./env.ts";
import { Refusal } from "./http/refusal.ts";

export type { Config };

const readings = new WeakMap<Env, Reading>();

function readingOf(env: Env): Reading {
  const reading = readings.get(env) ?? readConfig(env);
  readings.set(env, reading);
  return reading;
}

function misconfigured(problems: string[]): Refusal {
  return new Refusal(503, "misconfigured", problems.join(" "));
}

/** Refuses with 503 while a rule is misspelt, so that senders retry and nothing runs under rules nobody chose. */
export function configOf(env: Env): Config {
  const { config, problems } = readingOf(env);
  if (!config) throw misconfigured(problems);
  return config;
}

/** Also refuses for what would stop only one feature. */
export function requireSoundConfig(env: Env): void {
  const missing = env.DEPLOYMENT_KEY ? [] : ["DEPLOYMENT_KEY must be set, to 32 or more random characters."];
  const problems = [...readingOf(env).problems, ...missing];
  if (problems.length > 0) throw misconfigured(problems);
}

export function bodyLimit(env: Env): number {
  return configOf(env).maxBodyBytes;
}
