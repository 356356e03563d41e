import * as z from "zod";

export const errorSchema = z
  .object({
    error: z.string().describe("A sentence naming the cause."),
    code: z.string().describe("A stable snake_case name for the cause."),
  })
  .meta({ id: "Error" });

export type ErrorBody = z.infer<typeof errorSchema>;
