import { randomInt } from "node:crypto";

/** The `[SECONDS] [SEED]` that open a long run's arguments, and what follows them. */
export function readRun(defaultSeconds) {
  const [seconds = defaultSeconds, seed = randomInt(1, 1_000_000), ...rest] = process.argv.slice(2);
  if (![seconds, seed].every((given) => /^[1-9]\d{0,8}$/.test(given))) {
    console.error("Give the seconds and then the seed, each as a whole number above 0.");
    process.exit(2);
  }
  return { seconds: Number(seconds), seed: Number(seed), rest };
}
