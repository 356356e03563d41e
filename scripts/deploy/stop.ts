/** Ends the deploy. Its message names the cause and the fix, and is printed without a stack. */
export class Stop extends Error {}
