/** An object has one alarm, so each job may bring it forward but never put it off. */
export async function wakeBy(storage: DurableObjectStorage, time: number): Promise<void> {
  const planned = await storage.getAlarm();
  if (planned === null || time < planned) await storage.setAlarm(time);
}
