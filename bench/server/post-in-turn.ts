// Usage: node post-in-turn.ts URL COUNT. The baseline of `forward`: one connection, and nothing to fetch or record.
import { openSender } from "../rig/traffic.ts";

await using sender = openSender(process.argv[2] as string);
await sender.sendMany(Number(process.argv[3]));
