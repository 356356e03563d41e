import { useSearchParams } from "@solidjs/router";
import type { Accessor } from "solid-js";
import { useRemembered } from "../endpoints/remembered.tsx";
import { createDataMemo } from "../ui/data-memo.ts";

export const RULES = ["previous", "type", "object"] as const;

/** How the baseline is found: the previous request, of any kind, of the same event type or about the same object. */
export type Rule = (typeof RULES)[number];

/** A rule, or one request, which may be another endpoint's. */
export type Choice = Rule | { slug?: string; seq: number };

export interface BaselineChoice {
  choice: Accessor<Choice>;
  choose(choice: Choice): void;
}

/** Kept in the URL as `?compare=type`, `?compare=7` or `?compare=slug:7`. A rule is also remembered for the endpoint. */
export function createBaselineChoice(slug: string): BaselineChoice {
  const [params, setParams] = useSearchParams();
  const remembered = useRemembered();

  const choice = createDataMemo((): Choice => {
    const [, other, seq] = /^(?:([a-z0-9-]+):)?([1-9]\d{0,14})$/.exec(String(params.compare)) ?? [];
    if (seq) return { slug: other, seq: Number(seq) };
    return RULES.find((rule) => rule === (params.compare ?? remembered.find(slug)?.baseline)) ?? "previous";
  });

  function choose(next: Choice): void {
    if (typeof next === "string") remembered.remember({ slug, baseline: next });
    const prefix = typeof next === "string" || !next.slug || next.slug === slug ? "" : `${next.slug}:`;
    setParams({ compare: typeof next === "string" ? next : prefix + next.seq });
  }

  return { choice, choose };
}
