import type { Meter } from "./meter.ts";

/** One call of a built-in function. */
export interface Call {
  meter: Meter;
  /** With its dollar sign. */
  name: string;
  /** Runs JSONata's own, with the call's arguments unless others are given. */
  original(...args: unknown[]): unknown;
}

/** Stands in for a built-in function. It gets arguments that its signature has checked, the first of them present. */
export type BuiltIn = (call: Call, ...args: never[]) => unknown;

/** A function that an expression passes to another. JSONata gives it as many arguments as its arity says. */
export type Callback = ((...args: unknown[]) => Promise<unknown>) & { arity: number };
