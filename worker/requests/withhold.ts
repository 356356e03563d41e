import type { RequestRow } from "../db/schema.ts";
import type { Role } from "../endpoints/access.ts";

/** GitLab sends its secret as it is, and Asana hands its own over in a handshake. */
const SECRET_HEADERS = ["x-gitlab-token", "x-hook-secret"];
const MAY_NAME_ONE = new RegExp(SECRET_HEADERS.join("|"), "i");

type Withheld = Pick<RequestRow, "signature_reason"> & Partial<Pick<RequestRow, "headers" | "reply_detail">>;

export function mayHoldSecret(json: string | null | undefined): json is string {
  return MAY_NAME_ONE.test(String(json));
}

function withoutSecrets(headers: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !SECRET_HEADERS.includes(name.toLowerCase())));
}

/** Every row passes through here before it is shown or searched. With nothing to withhold, it is the same object. */
export function visibleTo<Row extends Withheld>(role: Role, row: Row): Row {
  if (role === "owner") return row;
  let visible = row.signature_reason === null ? row : { ...row, signature_reason: null };
  if (mayHoldSecret(row.headers)) {
    visible = { ...visible, headers: JSON.stringify(withoutSecrets(JSON.parse(row.headers))) };
  }
  // An app answers Asana by repeating the header.
  if (mayHoldSecret(row.reply_detail)) {
    const detail = JSON.parse(row.reply_detail);
    visible = { ...visible, reply_detail: JSON.stringify({ ...detail, headers: withoutSecrets(detail.headers) }) };
  }
  return visible;
}
