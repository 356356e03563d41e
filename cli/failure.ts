/** Trouble that the user can put right. Its message names the cause and the fix, and is printed without a stack. */
export class Failure extends Error {}

export const EXIT_TROUBLE = 2;
