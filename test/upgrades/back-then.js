// The built Worker, with its clock put back to when a release's data was written, so that nothing in it has aged out.
import worker, * as built from "../../dist/worker/index.js";

export * from "../../dist/worker/index.js";
export default worker;

const RealDate = Date;
const now = () => RealDate.now() - BEHIND_MS;
globalThis.Date = new Proxy(RealDate, {
  construct: (_, given) => new RealDate(...(given.length > 0 ? given : [now()])),
  get: (_, name) => (name === "now" ? now : RealDate[name]),
});

/** The runtime keeps its own time. */
const withShiftedAlarms = (Base) =>
  class extends Base {
    constructor(state, env) {
      const { storage } = state;
      const [getAlarm, setAlarm] = [storage.getAlarm.bind(storage), storage.setAlarm.bind(storage)];
      storage.setAlarm = (time) => setAlarm(time + BEHIND_MS);
      storage.getAlarm = () => getAlarm().then((time) => time && time - BEHIND_MS);
      super(state, env);
    }
  };

export const EndpointHub = withShiftedAlarms(built.EndpointHub);
export const Courier = withShiftedAlarms(built.Courier);
export const AccountHub = withShiftedAlarms(built.AccountHub);
