// Usage: node test/fuzz/main.ts [SECONDS] [SEED] [PARSER]… Gives each parser that long, and exits 1 on a find.
import { inspect } from "node:util";
import fc from "fast-check";
import { readRun } from "../support/run-arguments.ts";
import { forms, multipart, xml } from "./bodies.ts";
import { imports } from "./imports.ts";
import { json } from "./json.ts";
import { filters, paths } from "./paths.ts";
import { signatures } from "./signatures.ts";
import { growsInStep, survivesDamage } from "./trials.ts";

/**
 * Each has `valid`, an arbitrary of its texts; `tokens`, which mean something to it; `read`, which takes any text and
 * throws only on a fault; and `laws`, further properties by name.
 */
const PARSERS = { json, multipart, forms, xml, paths, filters, signatures, imports };

const { seconds, seed, rest: asked } = readRun(15);
const unknown = asked.find((name) => !Object.hasOwn(PARSERS, name));
if (unknown !== undefined) {
  console.error(`There is no parser named "${unknown}". Choose from: ${Object.keys(PARSERS).join(", ")}.`);
  process.exit(2);
}

console.log(`Fuzzing each parser for ${seconds} s with seed ${seed}.`);
for (const name of asked.length > 0 ? asked : Object.keys(PARSERS)) {
  const parser = PARSERS[name];
  const trials = { "survives damage": survivesDamage(parser), ...parser.laws, "grows in step": growsInStep(parser) };
  const shareMs = (seconds * 1000) / Object.keys(trials).length;
  for (const [trial, property] of Object.entries(trials)) {
    const settings = { seed, numRuns: Number.POSITIVE_INFINITY, interruptAfterTimeLimit: shareMs };
    const { numRuns, counterexample, errorInstance } = await fc.check(property, settings);
    console.log(`${counterexample ? "FAILED" : "ok    "}  ${name}: ${trial} (${numRuns} cases)`);
    if (!counterexample) continue;
    console.log(
      inspect(counterexample, { depth: 5, maxStringLength: 2000 }),
      String(errorInstance?.stack).slice(0, 1500),
    );
    process.exitCode = 1;
  }
}
