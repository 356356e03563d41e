import { expect, test } from "vitest";
import { isPublicTarget } from "../../../core/replay/public-target.ts";

// The guard reads a host's spelling, so nothing here is resolved or contacted.
const isPublic = (host) => isPublicTarget(new URL(`http://${host}/`));

test.each(
  `localhost LOCALHOST. a.localhost intranet db.internal printer.local. 127.0.0.1 127.1 2130706433 0x7f.1 0177.0.0.1 0
  ①②⑦.0.0.1 127.0.0.1. 127.0.0.1.. %31%32%37.0.0.1 app.example@127.0.0.1 10.255.255.255 100.64.0.0 169.254.1.1
  172.31.0.1 192.168.0.1 198.19.0.1 224.0.0.1 255.255.255.255 [::] [::1] [::ffff:127.0.0.1] [::127.0.0.1]
  [64:ff9b::7f00:1] [2002:7f00:1::] [2001::1] [2001:db8::1] [fd00::1] [fe80::1] [ff02::1]`.split(/\s+/),
)("%s is not public", (host) => expect(isPublic(host)).toBe(false));

test.each(
  `app.example app.example.:8443 localhost.example 10.example 11.0.0.0 100.128.0.0 172.32.0.0 223.255.255.255
  [2001:200::1] [2600::1]`.split(/\s+/),
)("%s may be public", (host) => expect(isPublic(host)).toBe(true));
