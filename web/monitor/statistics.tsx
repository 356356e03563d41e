import { useSearchParams } from "@solidjs/router";
import type { JSX } from "solid-js";
import type { Figures, StatsWindow } from "../../core/wire/stats.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { figure, milliseconds } from "../ui/format.ts";
import { Loaded } from "../ui/load.tsx";
import { Part } from "../ui/page.tsx";
import { Tabs } from "../ui/tabs.tsx";
import { BarChart } from "./bar-chart.tsx";

const WINDOWS: StatsWindow[] = ["1h", "24h", "7d", "30d"];
const NONE = "–";

/** Rounded down, so that 100% means that none failed. */
function successRate({ attempts_succeeded, attempts_failed }: Figures): string {
  const all = attempts_succeeded + attempts_failed;
  return all === 0 ? NONE : `${Math.floor((attempts_succeeded * 1000) / all) / 10}%`;
}

export function Statistics(): JSX.Element {
  const { monitor, news } = useEndpoint();
  const [params, setParams] = useSearchParams();
  const window = () => WINDOWS.find((each) => each === params.window) ?? "24h";
  const load = news.load(["request.received", "delivery.updated"], window, monitor.stats);
  return (
    <Part
      name="Statistics"
      about="Counted as requests arrive, so deleting them changes nothing here."
      actions={<Tabs label="Window" options={WINDOWS} value={window()} onChange={(window) => setParams({ window })} />}
    >
      <Loaded load={load} doing="load the statistics">
        {(stats) => (
          <div role="tabpanel" aria-label={window()} class="grid gap-4 sm:grid-cols-2">
            <BarChart
              stats={stats()}
              class="sm:col-span-2"
              title="Requests"
              headline={figure(stats().totals.requests)}
              series={[{ field: "requests", name: "stored", colour: "ink" }]}
            />
            <BarChart
              stats={stats()}
              title="Signature failures"
              headline={figure(stats().totals.signature_failures)}
              series={[{ field: "signature_failures", name: "failed", colour: "red" }]}
            />
            <BarChart
              stats={stats()}
              title="Refusals"
              headline={figure(stats().totals.too_large + stats().totals.rate_limited)}
              series={[
                { field: "too_large", name: "too large (413)", colour: "ink" },
                { field: "rate_limited", name: "too fast (429)", colour: "grey" },
              ]}
            />
            <BarChart
              stats={stats()}
              title="Delivery success"
              headline={successRate(stats().totals)}
              series={[
                { field: "attempts_succeeded", name: "succeeded", colour: "ink" },
                { field: "attempts_failed", name: "failed", colour: "red" },
              ]}
            />
            <BarChart
              stats={stats()}
              title="Delivery latency, p95"
              headline={
                stats().totals.latency_p95_ms === null ? NONE : milliseconds(stats().totals.latency_p95_ms as number)
              }
              overlaid
              format={milliseconds}
              series={[
                { field: "latency_p50_ms", name: "median", colour: "ink" },
                { field: "latency_p95_ms", name: "p95", colour: "grey" },
              ]}
            />
          </div>
        )}
      </Loaded>
    </Part>
  );
}
