/** The runtime answers this exact text without waking the Durable Object, so it must not vary by a byte. */
export const PING = '{"type":"ping"}';
export const PONG = '{"type":"pong"}';
