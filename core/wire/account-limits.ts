export const MIN_PASSWORD_LENGTH = 10;
export const MAX_PASSWORD_LENGTH = 128;

export const MAX_TEAMS = 50;
export const MAX_MEMBERS = 100;
/** Unused ones, for each account. */
export const MAX_INVITATIONS = 100;
export const MAX_TOKENS = 100;
/** For each endpoint. */
export const MAX_LINKS = 50;
