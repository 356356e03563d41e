/** What the system says of a file, without its code and call. Undefined for any other error. */
export function systemReason(error: unknown): string | undefined {
  const { syscall, message } = error as NodeJS.ErrnoException;
  return syscall && message.replace(/^\w+: /, "").split(", ")[0];
}
