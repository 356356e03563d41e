import { expect, onTestFinished, test, vi } from "vitest";
import { fromBase64, toBase64 } from "../../../core/body/base64.ts";

test.each([0, 1, 2, 3, 20_000])("%i bytes go to base64 and back", (length) => {
  const bytes = Uint8Array.from({ length }, (_, at) => 255 - at);
  expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString("base64"));
  expect(fromBase64(toBase64(bytes))).toEqual(bytes);
});

test("a runtime's own methods are preferred", () => {
  const native = Uint8Array.of(1);
  class Modern extends Uint8Array {
    static fromBase64 = () => native;
    toBase64 = () => "native";
  }
  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal("Uint8Array", Modern);
  expect(toBase64(new Modern(1))).toBe("native");
  expect(fromBase64("AQ==")).toBe(native);
});
