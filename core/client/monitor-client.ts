import type {
  Alert,
  AlertChanges,
  Channel,
  CreatedChannel,
  NewAlert,
  NewChannel,
  NoticeResult,
} from "../wire/alert.ts";
import type { Incident, IncidentsQuery } from "../wire/incident.ts";
import type { Stats, StatsWindow } from "../wire/stats.ts";
import { type Connection, callsUnder, type Page, read, readPage, search, segment } from "./call.ts";

/** All of it needs the key. */
export interface MonitorClient {
  incidents(query: Partial<IncidentsQuery>): Promise<Page<Incident>>;
  resolveIncident(id: string): Promise<Incident>;
  alerts(): Promise<Alert[]>;
  addAlert(settings: NewAlert): Promise<Alert>;
  changeAlert(id: string, changes: AlertChanges): Promise<Alert>;
  deleteAlert(id: string): Promise<void>;
  channels(): Promise<Channel[]>;
  addChannel(settings: NewChannel): Promise<CreatedChannel>;
  deleteChannel(id: string): Promise<void>;
  /** A notice that did not get through is a result, and no error. */
  testChannel(id: string): Promise<NoticeResult>;
  stats(window: StatsWindow): Promise<Stats>;
}

export function monitorClient(connection: Connection, slug: string): MonitorClient {
  const ask = callsUnder(connection, `/api/endpoints/${segment(slug)}/`);
  return {
    incidents: (query) => readPage(ask("GET", `incidents/${search(query)}`)),
    resolveIncident: (id) => read(ask("POST", `incidents/${segment(id)}/resolve/`)),
    alerts: () => read(ask("GET", "alerts/")),
    addAlert: (settings) => read(ask("POST", "alerts/", settings)),
    changeAlert: (id, changes) => read(ask("PATCH", `alerts/${segment(id)}/`, changes)),
    deleteAlert: async (id) => void (await ask("DELETE", `alerts/${segment(id)}/`)),
    channels: () => read(ask("GET", "channels/")),
    addChannel: (settings) => read(ask("POST", "channels/", settings)),
    deleteChannel: async (id) => void (await ask("DELETE", `channels/${segment(id)}/`)),
    testChannel: (id) => read(ask("POST", `channels/${segment(id)}/test/`)),
    stats: (window) => read(ask("GET", `stats/${search({ window })}`)),
  };
}
