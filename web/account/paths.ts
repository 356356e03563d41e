/** The server keeps these from being slugs. */
export const ACCOUNT_PATHS = [
  "/sign-in",
  "/sign-up",
  "/invite",
  "/reset",
  "/device",
  "/endpoints",
  "/teams",
  "/tokens",
  "/account",
  "/admin",
] as const;

export type AccountPath = (typeof ACCOUNT_PATHS)[number];
