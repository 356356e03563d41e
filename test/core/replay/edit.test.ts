import { expect, test } from "vitest";
import { editedHeaders } from "../../../core/replay/edit.ts";

const typeOf = (type, edits) => editedHeaders({ "content-type": type }, edits)["content-type"];

test("an edited body is UTF-8, and its type says so unless that is edited too", () => {
  const type = 'application/json; Charset="utf-16le"; v=1';
  expect(typeOf(type, { body: "{}" })).toBe("application/json; Charset=utf-8; v=1");
  expect(typeOf(type, {})).toBe(type);
  expect(typeOf(type, { body: "{}", headers: { "Content-Type": type } })).toBe(type);
  expect(typeOf("text/plain", { body: "" })).toBe("text/plain");
});
