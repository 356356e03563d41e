// The built Worker, under a clock that a test can put forward. Its alarms are the runtime's own.
import worker, { EndpointHub as Hub } from "./index.js";

export * from "./index.js";

const realNow = Date.now;
let aheadMs = 0;
let areAlarmsShifted = false;
Date.now = () => realNow() + aheadMs;

function shiftAlarms(storage) {
  const { getAlarm, setAlarm } = storage;
  areAlarmsShifted = true;
  Object.assign(Object.getPrototypeOf(storage), {
    setAlarm(time) {
      return setAlarm.call(this, Math.max(time - aheadMs, 1));
    },
    async getAlarm() {
      const time = await getAlarm.call(this);
      return time && time + aheadMs;
    },
  });
}

export class EndpointHub extends Hub {
  constructor(state, env) {
    if (!areAlarmsShifted) shiftAlarms(state.storage);
    super(state, env);
  }

  /** Puts the clock forward, and keeps this hub's alarm at the time that it was set for. */
  async skip(ms) {
    const time = await this.ctx.storage.getAlarm();
    aheadMs += ms;
    if (time) await this.ctx.storage.setAlarm(time);
    return Date.now();
  }
}

export default {
  async fetch(request, env, context) {
    if (new URL(request.url).pathname !== "/skip") return worker.fetch(request, env, context);
    const { id, ms } = await request.json();
    return Response.json(await env.HUBS.getByName(id).skip(ms));
  },
};
