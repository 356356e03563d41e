// Usage: node bench/main.ts [SUITE]… Runs all when none is named, and exits 1 if a target is missed.
import { availableParallelism, cpus } from "node:os";
import { measureDashboard } from "./dashboard/first-sight.ts";
import { measureGrowth } from "./diff/growth.ts";
import { raceRivals } from "./diff/rivals.ts";
import { measureCapture } from "./server/capture.ts";
import { measureFanOut } from "./server/fan-out.ts";
import { measureForward } from "./server/forward.ts";
import { measureLargeBodies } from "./server/large-bodies.ts";
import { measureScale } from "./server/scale.ts";

const SUITES: Record<string, () => Promise<void>> = {
  rivals: raceRivals,
  growth: measureGrowth,
  capture: measureCapture,
  "fan-out": measureFanOut,
  "large-bodies": measureLargeBodies,
  forward: measureForward,
  dashboard: measureDashboard,
  scale: measureScale,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark named "${unknown}". Choose from: ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of asked.length > 0 ? asked : Object.keys(SUITES)) {
  console.log();
  await SUITES[name]?.();
}
