import { generate } from "selfsigned";

/** A key and a certificate that nobody trusts. */
export async function selfSigned() {
  const { private: key, cert } = await generate([{ name: "commonName", value: "localhost" }], {
    keyType: "ec",
    algorithm: "sha256",
  });
  return { key, cert };
}
