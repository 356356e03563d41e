/**
 * Runs the steps that this object's storage has not seen, all or none. A release may add steps to the end of a list,
 * and may never change or remove one. A step can hold several statements.
 */
export function migrateTables(storage: DurableObjectStorage, name: string, steps: string[]): void {
  const key = `tables:${name}`;
  const version = storage.kv.get<number>(key) ?? 0;
  if (version >= steps.length) return;
  storage.transactionSync(() => {
    for (const step of steps.slice(version)) storage.sql.exec(step);
    storage.kv.put(key, steps.length);
  });
}

/** False until the first `migrateTables`, and again after `deleteAll`. */
export function hasTables(storage: DurableObjectStorage, name: string): boolean {
  return storage.kv.get(`tables:${name}`) !== undefined;
}
