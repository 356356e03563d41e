/** Drizzle wraps a database error in one whose message holds every bound value. */
export function rootCause(error: Error): Error {
  return error.cause instanceof Error ? rootCause(error.cause) : error;
}

/** Any message may quote a body or a header, so the log gets only the kind of failure and where it was thrown. */
export function logFailure(during: string, error: unknown): void {
  const { name, message, stack } = rootCause(error as Error);
  const reason = /\bSQLITE_[A-Z_]+|\bD1_[A-Z_]+|overloaded|Network connection lost|exceeded/.exec(message)?.[0];
  const frames = String(stack)
    .replace(message, "")
    .match(/(?<=^ {4}at ).*/gm);
  console.error(JSON.stringify({ during, error: name, reason, frames }));
}
