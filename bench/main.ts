// Usage: node bench/main.ts [rivals] [growth]. Runs all when none is named, and exits 1 if a target is missed.
import { availableParallelism, cpus } from "node:os";
import { measureGrowth } from "./growth.ts";
import { raceRivals } from "./rivals.ts";

const SUITES: Record<string, () => Promise<string[]>> = { rivals: raceRivals, growth: measureGrowth };
const asked = process.argv.slice(2);

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of asked.length > 0 ? asked : Object.keys(SUITES)) {
  const suite = SUITES[name];
  if (!suite) {
    console.error(`There is no benchmark named "${name}". Choose from: ${Object.keys(SUITES).join(", ")}.`);
    process.exit(2);
  }
  console.log();
  for (const missed of await suite()) {
    console.error(`Missed its target: ${missed}`);
    process.exitCode = 1;
  }
}
