/** SQL that deletes up to `limit` rows whose `time`, which has an index, is no later than the value that it takes. */
export const deleteRunOut = (table: string, time: string, limit = 1000): string =>
  `DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} WHERE ${time} <= ? LIMIT ${limit})`;
