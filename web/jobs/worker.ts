import { doJob } from "../../core/view/jobs.ts";

addEventListener("message", async ({ data }) => postMessage(await doJob(data)), { once: true });
