// Usage: fork("listener.ts", [URL]). The listener that `hookdiff serve` puts in front of a Worker. It sends its port.
import { listen } from "../../cli/serve/listener.ts";

const worker = new URL(process.argv[2] as string);
process.send?.(await listen({ host: "127.0.0.1", port: 0, hooksOnly: false, workerUrl: async () => worker }));
process.on("disconnect", () => process.exit());
