import type { Rules } from "./hook-statements.ts";

export const DEFAULT_RULES: Rules = {
  id: "",
  signature: null,
  response: null,
  deduplicate: null,
  handshakes: 1,
  is_failing: 0,
  storage: "server",
};

export const MAX_REMEMBERED = 100;

/** By slug, the most recently learned last. Only a guess: every commit checks the rules that it is given. */
const remembered = new Map<string, Rules>();

export function likelyRules(slug: string): Rules {
  return remembered.get(slug) ?? DEFAULT_RULES;
}

export function rememberRules(slug: string, rules: Rules): void {
  remembered.delete(slug);
  // Under these a hook can be refused before any commit, so nothing would check the guess.
  if (rules.storage === "browser") return;
  remembered.set(slug, rules);
  if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value as string);
}
